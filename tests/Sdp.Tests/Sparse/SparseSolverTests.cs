using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Kkt;
using SparrowSdp.Sdp.Kkt.Sparse;
using SparrowSdp.Sdp.Presolve;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Sdp.Tests.Sparse;

public class SparseSolverTests
{
    // A dense system of these orders would need gigabytes.
    private static readonly SolverOptions Small = new() { MemoryLimit = 200_000_000, Threads = 1 };

    /// <summary>
    /// Refinement would hide a wrong system, so the factor is checked by itself, against the maps and the cones.
    /// </summary>
    [Theory]
    [InlineData(300, 0, false)]
    [InlineData(0, 300, false)]
    [InlineData(300, 200, false)]
    [InlineData(300, 200, true)]
    public void TheFactorAloneSolvesTheSystem(int variables, int multipliers, bool isExtended)
    {
        var random = new Random(variables + multipliers);
        var program = EveryKindOfPart(variables, multipliers, random);
        using var workspace = new Workspace(1);
        var (embedding, sizes) = (new Embedding(program, workspace), new NaturalSizes(program, hasUnitSizes: true));
        Point point = embedding.Start(sizes), direction = embedding.NewPoint();
        embedding.AddImage([.. program.Cost.Select(_ => 0.02 * random.NextDouble())], 0, point.Affine);
        Assert.All(embedding.Cones, cone => Assert.True(cone.TryLinearize(point)));
        var plan = new SparsePlan(embedding);
        NewtonSolver solver = isExtended ? new ExtendedSolver(embedding, plan, sizes) : new SparseSolver(embedding, plan, sizes);

        Assert.True(solver.TryFactor());
        program.Cost.CopyTo(direction.Unknowns.Span);
        solver.Solve(direction);

        double[] error = [.. program.Cost];
        embedding.AddEquations(direction, error);
        Assert.InRange(Vectors.MaxAbs(error), 0, 1e-10);
        Assert.Contains(plan.Parts, part => part is LongRowsPart);
    }

    [Fact]
    public void BoundsAndOneEquationNeedNoDenseSystem()
    {
        const int N = 20_000, Chosen = 5000;
        double[] cost = [.. Enumerable.Range(0, N).Select(i => Math.Sin((double)i * i))];
        var model = new Model();
        var x = model.Real(N);
        model.AtLeast(x, 0);
        model.AtMost(x, 1);
        model.Equal(x.Sum(), Chosen);
        model.Minimize(x.PointwiseMultiply(cost).Sum());

        var solution = model.Solve(Small);

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Equal(1, solution.Objective / cost.Order().Take(Chosen).Sum(), 1e-7);
    }

    [Fact]
    public void TheShortestChainIsStraight()
    {
        const int N = 20_000;
        var model = new Model();
        var x = model.Real(N + 1);
        model.Equal(x[0], 0);
        model.Equal(x[^1], N);
        model.Minimize(Norm(x[1..] - x[..^1]));

        var solution = model.Solve(Small);

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Equal(1, solution.Objective / Math.Sqrt(N), 1e-7);
    }

    /// <summary>The balances of a ring's nodes add up to zero, so one is implied, or contradicts the others.</summary>
    [Theory]
    [InlineData(0, SolveStatus.Optimal)]
    [InlineData(0.5, SolveStatus.PrimalInfeasible)]
    public void DependentEquationsAreFoundInALargeNetwork(double leak, SolveStatus expected)
    {
        const int N = 10_000, Sink = 3000;
        var supply = new double[N];
        (supply[0], supply[Sink]) = (1 + leak, -1);
        var model = new Model();
        var flow = model.Real(N);
        model.Equal(flow - Block([flow[^1]], [flow[..^1]]), supply);
        model.Minimize(Norm(flow, 1));

        var solution = model.Solve(Small);

        Assert.Equal(expected, solution.Status);
        Assert.Equal(leak > 0 ? double.PositiveInfinity : Sink, solution.Objective, 1e-3);
    }

    private static MixedProgram EveryKindOfPart(int variables, int multipliers, Random random)
    {
        List<MixedBlock> blocks = [];
        foreach (var (first, count) in new[] { (0, variables), (variables, multipliers) }.Where(side => side.Item2 > 0))
        {
            void Add(Cone cone, Func<int, IEnumerable<int>> inRow)
            {
                var terms = from row in Enumerable.Range(0, cone.Size)
                            from unknown in inRow(row)
                            select Entry.At(first + unknown, cone.IsMatrix ? row / 2 : row, row, random.NextDouble());
                blocks.Add(new MixedBlock(ConeBlock.From(cone, [], [.. terms]), first > 0 && cone.IsSelfDual ? cone.Size : 0));
            }

            IEnumerable<int> Some(int length) => Enumerable.Range(random.Next(count - length), length);

            Add(new Cone(ConeKind.Nonnegative, count), row => [row]);
            Add(new Cone(ConeKind.Nonnegative, 30), row => Some(row < 10 ? count - 1 - row : 3));
            Add(new Cone(ConeKind.SecondOrder, 3), _ => Some(2));
            Add(new Cone(ConeKind.SecondOrder, count), row => [row]);
            Add(new Cone(ConeKind.SecondOrder, 8), _ => Some(count - 5));
            Add(new Cone(ConeKind.Exponential, 3), _ => Some(2));
            Add(new Cone(ConeKind.Power, 3) { Exponent = 0.4 }, _ => Some(count - 5));
            Add(new Cone(ConeKind.Hermitian, 4), _ => Some(3));
        }

        Entry[] equalities =
        [
            .. from row in Enumerable.Range(variables, variables > 0 ? multipliers : 0)
               select new Entry(random.Next(variables), row, row, random.NextDouble()),
        ];
        double[] cost = [.. Enumerable.Range(0, variables + multipliers).Select(_ => random.NextDouble())];
        return new(cost, variables, equalities, [.. blocks], 0);
    }
}
