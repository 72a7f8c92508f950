using System.Numerics;
using SparrowSdp.Numerics;
using SparrowSdp.Sdp;
using SparrowSdp.Sparrow.Decomposition;
using SparrowSdp.Sparrow.Simulation;
using static SparrowSdp.Sparrow.Tests.Manifolds.Arrays;
using static SparrowSdp.Sparrow.Tests.Samples;

namespace SparrowSdp.Sparrow.Tests.Manifolds;

/// <summary>The semidefinite program of a rectangular lattice, and the grid of directions.</summary>
public class LatticeTests
{
    private static readonly (double, double)[] Truth = [(40, 30), (250, 55)];

    [Theory]
    [InlineData(4, 5, 3)]
    [InlineData(6, 3, 8)]
    public void ThePencilsPairTheFrequenciesEvenWhereAtomsShareOne(int m, int n, int count)
    {
        var random = new RandomStream(5, 0);
        var truth = Array.ConvertAll(Reals.Range(count), k => (X: random.Uniform(-3, 3), Y: random.Uniform(-3, 3), S: 1.0 + k));
        (truth[1].X, truth[2].Y) = (truth[0].X, truth[0].Y);
        var t = new ComplexMatrix(m * n, count, (row, k) =>
            Complex.FromPolarCoordinates(Math.Sqrt(truth[k].S), (row % m * truth[k].X) + (row / m * truth[k].Y))).OuterGram();

        Assert.Equal(truth, PairedPencils.Decompose(t, m, 0).OrderBy(atom => atom.Magnitude), (a, b) =>
            Math.Abs(a.Item1 - b.Item1) + Math.Abs(a.Item2 - b.Item2) + Math.Abs(a.Item3 - b.Item3) < 1e-7);
    }

    [Theory]
    [InlineData("grid", Method.Gridless)]
    [InlineData("turned", Method.Gridless)]
    [InlineData("holed", Method.Gridless)]
    [InlineData("wall", Method.Gridless)]
    [InlineData("grid", Method.GridlessM)]
    public void WhereItIsTightTheProgramHasTheOptimumOfAtoms(string shape, Method method)
    {
        var geometry = shape switch
        {
            "turned" => Turned([.. Grid(4, 3).Select(p => p with { Y = 0.8 * p.Y }).Reverse()], 25),
            "holed" => [.. Grid(4, 4).Where((_, m) => m is not (5 or 14))],
            "wall" => [.. Grid(4, 3).Select(p => new Position(p.X, 0, p.Y))],
            _ => Grid(4, 3),
        };
        var y = Record(geometry, 10, 1, Truth);
        var options = new DirectionOptions { Geometry = geometry, NoisePower = 0.2, Refine = false, Threads = 1 };
        var atoms = Directions.Estimate(y, options).Optimum!;
        var program = Directions.Estimate(y, options with { Method = method });

        Assert.Equal(SolveStatus.Optimal, program.Optimum!.SolverStatus);
        AssertRelative(atoms.Objective, program.Optimum.Relaxation!.Value, 1e-7);
        AssertRelative(atoms.Objective, program.Optimum.Objective, 1e-10);
        Assert.InRange(program.Optimum.PolishSteps, 0, 4);
        Assert.DoesNotContain(WarningKind.NotTight, program.Kinds());
    }

    [Fact]
    public void AWaveThatNoDirectionMakesIsNamedAsNotTight()
    {
        // On a grid at half a wavelength, this one has uₓ = u_y = 0.9.
        var y = Record(Grid(4, 4, 0.9 * Math.Sqrt(2)), 10, 1, (45, 0));
        var estimate = Directions.Estimate(y, new() { Geometry = Grid(4, 4), Method = Method.Gridless, NoisePower = 0.1 });

        Assert.Contains(WarningKind.NotTight, estimate.Kinds());
        Assert.InRange(estimate.Optimum!.Relaxation!.Value, 0, 0.99 * estimate.Optimum.Objective);
        Assert.True(estimate.Optimum.IsCertified);
    }

    [Fact]
    public void TheProgramIsNeverAboveAtomsAndTheGridNeverBelow()
    {
        var kinds = Enumerable.Range(0, 8).Select(seed =>
        {
            var random = new RandomStream(seed, 0, purpose: 1);
            var geometry = Grid((int)random.Uniform(2, 5), (int)random.Uniform(2, 5), 0.5 + (0.1 * seed));
            double snr = random.Uniform(-5, 25);
            var truth = Array.ConvertAll(Reals.Range(seed % 4), _ => (random.Uniform(0, 360), random.Uniform(0, 90)));
            var y = Record(geometry, snr, seed, [(0, 90), .. truth]);

            // With too small a λ the noise gets atoms too, and some of those are no directions.
            double noise = Math.Pow(10, -snr / 10) / (seed % 3 == 0 ? 30 : 1);
            var options = new DirectionOptions { Geometry = geometry, NoisePower = noise, Refine = false };
            DirectionEstimate By(Method method) => Directions.Estimate(y, options with { Method = method, GridSize = 400 });
            var (program, atoms, grid) = (By(Method.Gridless), By(Method.Atoms).Optimum!, By(Method.CoordinateDescent).Optimum!);
            double slack = 1 - (program.Optimum!.Relaxation!.Value / atoms.Objective);

            Assert.InRange(slack, -1e-8, 1);
            Assert.Equal(slack > 1e-6, program.Kinds().Contains(WarningKind.NotTight));
            AssertRelative(atoms.Objective, program.Optimum.Objective, 1e-8);
            Assert.InRange(grid.Objective / atoms.Objective, 1 - 1e-9, 1.3);
            Assert.True(grid.IsCertified);
            return slack > 1e-6;
        });

        Assert.Equal(2, kinds.Distinct().Count());
    }

    [Theory]
    [InlineData(0, null)]
    [InlineData(1, null)]
    [InlineData(0, 30.0)]
    public void CoordinateDescentFindsTheSourcesOnAnyGeometry(double height, double? elevation)
    {
        (double, double)[] truth = [(40, 30), (250, elevation ?? 55)];
        var geometry = Cloud(10, 1.5, height);
        var options = new DirectionOptions { Geometry = geometry, Elevation = elevation, Method = Method.CoordinateDescent };
        Directions.Estimate(Record(geometry, 10, 1, truth), options).Finds(1.5, truth);
    }

    [Fact]
    public void AnArrayOffEveryLatticeIsRefused() => Assert.All([Position.Circle(7, 1), Cloud(7, 1, 1)], array => Assert.Contains(
        "rectangular lattice",
        Assert.Throws<ArgumentException>(() =>
            Directions.Estimate(Record(array, 10, 1, Truth), new() { Geometry = array, Method = Method.Gridless })).Message,
        StringComparison.Ordinal));
}
