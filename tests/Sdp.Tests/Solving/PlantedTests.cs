using SparrowSdp.Sdp.Tests.Dense;

namespace SparrowSdp.Sdp.Tests.Solving;

/// <summary>Each problem is solved as conic data and as a model, and each answer is checked on the data as given.</summary>
public class PlantedTests
{
    [KernelProperty(150)]
    public void StrictlyFeasibleProblemsMeetTheOptimalityConditions(int seed) => Check(Plant.Interior, seed);

    [KernelProperty(150)]
    public void PlantedOptimaAreFound(int seed) => Check(Plant.Optimum, seed);

    [KernelProperty(150)]
    public void InfeasibleProblemsAreCertified(int seed) => Check(Plant.Infeasible, seed);

    [KernelProperty(150)]
    public void UnboundedProblemsAreCertified(int seed) => Check(Plant.Unbounded, seed);

    [Theory]
    [InlineData(Plant.Interior)]
    [InlineData(Plant.Infeasible)]
    [InlineData(Plant.Unbounded)]
    public void TheCheckRefusesASlightlyWrongAnswer(Plant plant)
    {
        var problem = new PlantedProblem(1, plant, Traits.ComplexData);
        var right = problem.SolveModel();
        var wrong = right with { X = [.. right.X.Select(x => 1.0001 * x)], Z = [.. right.Z.Select(z => 1.0001 * z)] };

        Assert.Null(problem.Fault(right));
        Assert.NotNull(problem.Fault(wrong));
    }

    // The low bits of the seed choose the traits.
    private static void Check(Plant plant, int seed)
    {
        var problem = new PlantedProblem(seed, plant, (Traits)(seed & 127));

        Assert.Null(problem.Fault(problem.Data.Solve()));
        Assert.Null(problem.Fault(problem.SolveModel()));
    }
}
