using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Tests.Presolve;

public class VectorReductionTests
{
    /// <summary>
    /// Minimises Σ exp(xᵢ) over Σ xᵢ ≥ N, which is Ne, with each cone in standard form: three variables of its own, each
    /// tied by an equality. A bound on the sum below that makes it infeasible.
    /// </summary>
    [Theory]
    [InlineData(3.0, SolveStatus.Optimal)]
    [InlineData(2.5, SolveStatus.PrimalInfeasible)]
    public void SlackVariablesLeaveTheNewtonSystem(double boundOnMean, SolveStatus expected)
    {
        const int N = 6;
        var cones = Enumerable.Repeat(new Cone(ConeKind.Exponential, 3), N);
        var program = new ConicProgram(5 * N, [new(ConeKind.Zero, 3 * N), new(ConeKind.Nonnegative, 2), .. cones]);
        program.AddConstant(1, 0, -N);
        program.AddConstant(1, 1, boundOnMean * N);
        for (int i = 0; i < N; i++)
        {
            // The cone holds 2u, v and w, with 6u = 3x, v = 1 and w = t + 1. Half of the cost is on w.
            var (x, t, u, v, w) = (5 * i, 5 * i + 1, 5 * i + 2, 5 * i + 3, 5 * i + 4);
            (int Cone, int Variable, int Row, double Value)[] terms =
            [
                (0, u, 3 * i, 6), (0, x, 3 * i, -3), (0, v, 3 * i + 1, 1), (0, w, 3 * i + 2, -1), (0, t, 3 * i + 2, 1),
                (1, x, 0, 1), (1, t, 1, -1), (2 + i, u, 0, 2), (2 + i, v, 1, 1), (2 + i, w, 2, 1),
            ];
            Array.ForEach(terms, term => program.AddCoefficient(term.Cone, term.Variable, term.Row, term.Value));
            program.AddConstant(0, 3 * i + 1, -1);
            program.AddConstant(0, 3 * i + 2, 1);
            program.AddConstant(1, 1, -1);
            program.SetCost(t, 0.5);
            program.SetCost(w, 0.5);
        }

        var solution = program.Solve();

        Assert.Equal((expected, 2 * N), (solution.Status, solution.SystemOrder));
        double optimum = expected == SolveStatus.Optimal ? N * (Math.E - 0.5) : double.PositiveInfinity;
        Assert.Equal(optimum, solution.PrimalObjective, 1e-6);
    }

    [Theory]
    [InlineData(-1.0, true)]
    [InlineData(1.0, false)]
    public void TwoRowsIsolateAPairUnlessTheyAreParallel(double ratio, bool expected)
    {
        ConeBlock Row(double first, double second) =>
            new(new Cone(ConeKind.Nonnegative, 1), [], [new Entry(0, 0, 0, first), new Entry(1, 0, 0, second)], []);
        bool[] isolated = new bool[2], used = new bool[2];

        IsolatedVariables.Mark([Row(1, 1), Row(3 * ratio, 3)], isolated, used);

        Assert.Equal([expected, expected], isolated);
    }
}
