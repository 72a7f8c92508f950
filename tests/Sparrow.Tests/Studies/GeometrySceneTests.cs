using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sparrow.Simulation;
using SparrowSdp.Sparrow.Studies;
using static SparrowSdp.Sparrow.Tests.Manifolds.Arrays;
using static SparrowSdp.Sparrow.Tests.Samples;

namespace SparrowSdp.Sparrow.Tests.Studies;

/// <summary>The simulator, the bound and studies off a line.</summary>
public class GeometrySceneTests
{
    private static readonly Scene Pair =
        new() { Geometry = Position.Circle(7, 1), Directions = [(40, 30), (100, 55)], Powers = [1, 0.5], SnrDecibels = 6 };

    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    public void ALineGivenAsAGeometryHasTheLinesSnapshotsBoundAndErrors(double turn)
    {
        var line = Scene(Uniform(6), 10, 20, -0.5, 0) with { Imperfections = new() { Coupling = 0.1, GainError = 1 } };
        var same = line with
        {
            Positions = [],
            Frequencies = [],
            Geometry = Turned(Grid(6, 1), turn),
            Directions = [(turn, 60), (turn + 90, 10)],
        };
        double Rmse(Scene scene) => Row(scene, trials: 3).Rmse;

        AssertClose(line.Simulate(1), same.Simulate(1));
        Assert.Equal(CramerRaoBound.Of(line), CramerRaoBound.Of(same), (a, b) => Math.Abs(a - b) < 1e-9 * a);
        AssertRelative(Rmse(line), Rmse(same), 1e-5);
    }

    [Fact]
    public void TheCovarianceFollowsTheConventionAndTheNoisesCorrelation()
    {
        Position[] cloud = Cloud(5, 1, height: 1);
        var scene = Pair with { Geometry = cloud, Snapshots = 20_000, Imperfections = new() { NoiseCorrelation = 0.6 } };
        var y = scene.Simulate(1);
        var (a, places) = (Steering(cloud, (40, 30), (100, 55)), Places(cloud));
        var noise = Matrix<Complex>.Build.Dense(5, 5, (i, j) => Pair.NoisePower * Math.Pow(0.6, (places[i] - places[j]).Length));

        AssertClose(
            (a * Powers(Pair)).ConjugateTransposeAndMultiply(a) + noise, y.ConjugateTransposeAndMultiply(y) / 20_000, 0.02);
    }

    [Fact]
    public void OnAGridNeighboursShareASideAndTheNextACorner()
    {
        var grid = new SpaceNeighbourhood(Places(Turned(Grid(3, 2), 20)));

        Assert.Equal([(0, 1), (0, 3), (1, 2), (1, 4), (2, 5), (3, 4), (4, 5)], grid.Pairs(1).Order());
        Assert.Equal([(0, 4), (1, 3), (1, 5), (2, 4)], grid.Pairs(2).Order());
    }

    [Theory]
    [InlineData("flat", false)]
    [InlineData("flat", true)]
    [InlineData("tilted", false)]
    [InlineData("solid", false)]
    [InlineData("solid", true)]
    public void TheBoundInvertsTheFullFisherInformation(string shape, bool known)
    {
        var geometry = shape == "tilted"
            ? Array.ConvertAll(Cloud(7, 2), p => p with { Z = (0.3 * p.X) - (0.2 * p.Y) })
            : Cloud(7, 2, shape == "solid" ? 1 : 0);

        // The sources' correlation is that at the first sensor.
        geometry = Array.ConvertAll(geometry, p => new Position(p.X - geometry[0].X, p.Y - geometry[0].Y, p.Z - geometry[0].Z));
        (double, double)[] truth = [(40, 30), (100, known ? 30 : 55)];
        var scene = Pair with { Geometry = geometry, Directions = truth, ElevationKnown = known, Correlation = 0.6 };

        // Slepian and Bangs: Fᵢⱼ = N tr(R⁻¹ ∂ᵢR R⁻¹ ∂ⱼR), over the angles, every entry of P and the noise power.
        const double Step = 1e-4;
        var identity = Matrix<Complex>.Build.DenseIdentity(7);
        Matrix<Complex> Seen(Matrix<Complex> p, int angle = 0, double by = 0)
        {
            var a = Steering(geometry, [.. truth.Select((d, l) =>
                (d.Item1 + (angle == l ? by : 0), d.Item2 + (angle == l + 2 ? by : 0)))]);
            return (a * p).ConjugateTransposeAndMultiply(a);
        }

        Complex[][] entries = [[1, 0, 0, 0], [0, 0, 0, 1], [0, 1, 1, 0], [0, new(0, 1), new(0, -1), 0]];
        var inverse = (Seen(Powers(scene)) + (scene.NoisePower * identity)).Inverse();
        Matrix<Complex>[] slopes =
        [
            .. Enumerable.Range(0, known ? 2 : 4)
                .Select(i => (Seen(Powers(scene), i, Step) - Seen(Powers(scene), i, -Step)) / (2 * Step)),
            .. entries.Select(entry => Seen(Matrix<Complex>.Build.Dense(2, 2, entry))),
            identity,
        ];
        var expected = Matrix<double>.Build.Dense(slopes.Length, slopes.Length, (i, j) =>
            scene.Snapshots * (inverse * slopes[i] * inverse * slopes[j]).Trace().Real).Inverse().Diagonal().PointwiseSqrt();

        Assert.All(CramerRaoBound.OfDirections(scene), (bound, l) =>
        {
            AssertRelative(expected[l], bound.Azimuth, 1e-6);
            AssertRelative(known ? 0 : expected[l + 2], bound.Elevation, 1e-6);
        });
    }

    [Fact]
    public void OnlyTheAngleThatAFlatArrayCannotTellHasNoBound()
    {
        var scene = Pair with { Directions = [(40, 0), (0, 90)] };
        var bounds = CramerRaoBound.OfDirections(scene);

        Assert.Equal((double.PositiveInfinity, double.PositiveInfinity), (bounds[0].Elevation, bounds[1].Azimuth));
        Assert.All(
            [bounds[0].Azimuth, bounds[1].Elevation, .. CramerRaoBound.Of(scene)], bound => Assert.InRange(bound, 1e-3, 2));
    }

    [Fact]
    public void AStudysErrorsAreOnTheScaleOfItsBound()
    {
        var row = Row(Pair with { Directions = [(359.9, 30), (0, 90)], Snapshots = 100 }, trials: 20);

        Assert.InRange(row.Rmse / row.Bound, 0.75, 1.25);
        AssertRelative(row.Rmse, double.Hypot(row.Bias, row.Deviation), 1e-9);
        Assert.Equal((20, 1), (row.Trials, row.Resolved));
    }

    [Fact]
    public void ThePairingIsTheCheapestOfAll()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var (costs, random) = (Gaussian(4, 4, seed).Real(), new Random(seed));
            double Total(int[] rows) => rows.Select((row, column) => costs[row, column]).Sum();
            double least = Enumerable.Range(0, 400).Min(_ => Total(Combinatorics.GeneratePermutation(4, random)));

            Assert.Equal(least, Total(Assignment.Cheapest(4, (row, column) => costs[row, column])), 1e-12);
        }
    }

    [Fact]
    public void TheKeysOfALineAndOfAGeometryDoNotMix()
    {
        Scene[] mixed = [Pair with { Frequencies = [0.1] }, Pair with { Geometry = null, Positions = Uniform(7) }];
        Assert.All(mixed, scene => Assert.Contains(
            "either positions", Assert.Throws<ArgumentException>(() => scene.Simulate(1)).Message, StringComparison.Ordinal));
    }

    private static StudyRow Row(Scene scene, int trials) => new Study(new()
    {
        Scene = scene,
        Sweep = SweptQuantity.Snr,
        Values = [10],
        Methods = [Method.Atoms],
        Trials = trials,
        Refine = true,
    }).Run(threads: 1)[0];

    private static Matrix<Complex> Powers(Scene scene) => Matrix<Complex>.Build.Dense(
        2, 2, (i, j) => Math.Sqrt(scene.Powers![i] * scene.Powers[j]) * (i == j ? 1 : scene.Correlation));
}
