using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Numerics;
using SparrowSdp.Sparrow.Decomposition;
using SparrowSdp.Sparrow.Manifolds;
using SparrowSdp.Sparrow.Simulation;
using SparrowSdp.Sparrow.Solvers;
using SparrowSdp.Sparrow.Statistics;
using SparrowSdp.Sparrow.Tests.Rivals;
using static SparrowSdp.Sparrow.Tests.Samples;

namespace SparrowSdp.Sparrow.Tests.Manifolds;

/// <summary>What every <see cref="Manifold"/> must do. A new one needs only a row in the table.</summary>
public class ConformanceTests
{
    private const double H = 1e-5;

    private static readonly Position[] Cube =
        [.. Arrays.Grid(3, 9, 0.8).Select((p, m) => new Position(p.X, m / 3 % 3 * 0.8, m / 9 * 0.8))];

    private static readonly Dictionary<string, Manifold> All = new()
    {
        ["uniform"] = LinearArray.Uniform(9),
        ["dense"] = LinearArray.Uniform(10, 0.7),
        ["aliased"] = LinearArray.Uniform(8, 2),
        ["long"] = LinearArray.Uniform(70),
        ["gapped"] = new LinearArray([4, 0, 9, 7, 1, 2]),
        ["irregular"] = new LinearArray(Textbook.Irregular),
        ["complex series"] = new TimeSeries(Uniform(24), isReal: false),
        ["real series with a gap"] = new TimeSeries([.. Uniform(30).Where(time => time != 7)], isReal: true),
        ["weighted"] = new WeightedManifold(new(Textbook.Irregular), [.. Textbook.Irregular.Select((_, m) => 1 + (m % 3 / 4.0))]),
        ["circle"] = new SpatialArray(Arrays.Places(Position.Circle(11, 1.7)), new Disc(0, Math.Tau)),
        ["circle in a sector"] = new SpatialArray(Arrays.Places(Position.Circle(11, 1.7)), new Disc(0.5, 3)),
        ["circle at one elevation"] = new SpatialArray(Arrays.Places(Position.Circle(11, 1.7)), new Ring(0, Math.Tau, 0.3)),
        ["grid"] = new SpatialArray(Arrays.Places(Arrays.Grid(4, 4, 0.9)), new Disc(0, Math.Tau)),
        ["cube"] = new SpatialArray(Arrays.Places(Cube), new Sphere(0, Math.Tau)),
        ["cube in a sector"] = new SpatialArray(Arrays.Places(Cube), new Sphere(0.5, 4.5)),
        ["line in a sector"] = new SpatialArray(LinearArray.Uniform(9).Places, new Segment(-0.3, 0.9)),
    };

    public static TheoryData<string> Names => [.. All.Keys];

    [Fact]
    public void EveryManifoldOfTheLibraryIsInTheTable() => Assert.All(
        typeof(Manifold).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Manifold)) && !type.IsAbstract),
        type => Assert.Contains(All.Values, manifold => manifold.GetType() == type));

    [Theory]
    [MemberData(nameof(Names))]
    public void SteeringVectorsHaveTheirLengthAndABeamOfTheirWidth(string name)
    {
        var (manifold, at) = (All[name], Scatter(All[name], 20));
        var a = manifold.Steering(at);
        Assert.All(a.ColumnNorms(), norm => AssertRelative(manifold.Sensors, norm * norm, 1e-13));

        Location[] beside = [manifold.Step(at[0], manifold.Beamwidth / 8), manifold.Step(at[0], manifold.Beamwidth)];
        double[] gains = manifold.Response(a.SelectColumns(0, 1), beside, 1.0 / manifold.Sensors / manifold.Sensors);
        Assert.InRange(gains[0], 0.85, 0.99);
        Assert.InRange(gains[1], 0, 0.2);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void DerivativesAreThoseOfDifferences(string name)
    {
        var (manifold, at) = (All[name], Scatter(All[name], 3));
        ComplexMatrix Orders(Location[] locations, int first, int last) =>
            manifold.Derivatives(locations, manifold.Steering(locations), first, last);

        Matrix<Complex> After(Location step) => manifold.Steering([.. at.Select(x => manifold.Step(x, step))]).ToMathNet();

        // The last location is on the edge of the range, if there is one.
        at[^1] = manifold.Move(at[^1], Location.Along(manifold.Dimension - 1, 2.1));
        var all = Orders(at, 0, 2);
        int d = manifold.Dimension, k = at.Length;
        Assert.Equal((1 + d + (d * d)) * k, all.Columns);
        AssertClose(manifold.Steering(at).ToMathNet(), all.SelectColumns(0, k).ToMathNet());
        AssertClose(all.SelectColumns(k, d * k).ToMathNet(), Orders(at, 1, 1).ToMathNet());
        for (int axis = 0; axis < d; axis++)
        {
            var move = Location.Along(axis, H * manifold.Beamwidth);
            AssertClose(
                (After(move) - After(-1 * move)) / (2 * move.Length), all.SelectColumns((1 + axis) * k, k).ToMathNet(), 1e-8);
            for (int other = 0; other < d; other++)
            {
                Location a = 20 * move, b = Location.Along(other, a.Length);
                var bend = (After(a + b) - After(a - b) - After(b - a) + After(-1 * (a + b))) / (4 * a.Length * a.Length);
                AssertClose(bend, all.SelectColumns((1 + d + (axis * d) + other) * k, k).ToMathNet(), 1e-6);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ConfiningGivesALocationInRangeAndChangesNoOtherOne(string name)
    {
        var manifold = All[name];
        Assert.All(Scatter(manifold, 50), inside =>
        {
            var (far, confined, source) = (5 * inside, manifold.Confine(5 * inside), manifold.ConfineSource(5 * inside));
            Assert.Equal(inside, manifold.Confine(inside));
            Assert.InRange(manifold.Direction(confined).Length, 0, Math.Min(manifold.Limit, 1) * (1 + 1e-15));
            Assert.Equal((source, source), (manifold.Confine(source), manifold.ConfineSource(source)));
            Assert.Equal(manifold.Distance(inside, confined), manifold.Distance(confined, inside), 1e-14);
            if (manifold.Wraps)
            {
                double gain = manifold.Response(manifold.Steering([far]), [confined], 1)[0];
                AssertRelative(manifold.Sensors * manifold.Sensors, gain, 1e-12);
            }
            else
            {
                // A step is undone by the edges that the manifold names, and by no others. The tip of a sector has no sides.
                Assert.All(from axis in Reals.Range(manifold.Dimension) from sign in (int[])[-1, 1] select (axis, sign), way =>
                {
                    double moved = manifold.Distance(manifold.Move(confined, Location.Along(way.axis, way.sign * H)), confined);
                    Assert.True(manifold.IsHeld(confined, 0) || (manifold.Edge(confined, way.axis) == way.sign) == moved < H / 2);
                });
            }
        });
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void NeighboursJoinEachLocationToItsNearest(string name)
    {
        var (manifold, at) = (All[name], Scatter(All[name], 12));
        var pairs = manifold.Neighbours(at);
        Assert.All(Reals.Range(at.Length), k =>
        {
            int nearest = Reals.Range(at.Length).Where(j => j != k).MinBy(j => manifold.Distance(at[j], at[k]));
            Assert.True(pairs.Contains((k, nearest)) || pairs.Contains((nearest, k)));
        });
        Assert.Empty(manifold.Neighbours(at[..1]));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AScanSamplesTheResponseAndBoundsItEverywhere(string name)
    {
        var manifold = All[name];
        var w = ComplexMatrix.From(Gaussian(manifold.Sensors, 2, seed: 5));
        w.Scale(Math.Sqrt(1.01 / manifold.Response(w, Scatter(manifold, 20_000), 1).Max()));
        var pattern = manifold.Scan(w);
        Location[] grid = [.. Reals.Range(pattern.Samples.Length).Select(pattern.LocationOf)];
        Assert.Equal(manifold.Response(w, grid, 1), pattern.Samples, (a, b) => Math.Abs(a - b) < 1e-9);

        var (bound, peaks) = pattern.FindViolations();
        Assert.InRange(bound, 1.01 * (1 - 1e-13), 1.03);
        Assert.NotEmpty(peaks);
        Assert.All(peaks, peak => Assert.Equal(manifold.Response(w, [peak.Location], 1)[0], peak.Height, 1e-3));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void NewtonsMethodDoublesItsDigitsNearACertifiedOptimum(string name)
    {
        var (manifold, problem) = (All[name], Problem.For(Observe(All[name]), 0.01, new(), default));
        var optimum = GridlessOptimum.Solve(problem);
        Assert.InRange(optimum.Certificate!.Gap, 0, 1e-9);

        // Only with the right gradient and Hessian does a hundredth of the error leave a ten-thousandth after a step.
        double ResidualAfterAStep(double error)
        {
            Location Slant(Location at) =>
                Location.Of(manifold.Dimension, axis => manifold.IsPinned(at, axis, 0) ? 0 : 1 - (2 * axis));
            Location Moved(Location at) => manifold.Step(at, error * manifold.Beamwidth * Slant(at));
            var atoms = optimum.Atoms with { Locations = Array.ConvertAll(optimum.Atoms.Locations, Moved) };
            var model = new NewtonModel(Candidate.At(problem, atoms)!, mayRaiseFloor: false);
            return new NewtonModel(Candidate.At(problem, model.After(model.Step(0)!, 1))!, mayRaiseFloor: false).Residual;
        }

        Assert.InRange(ResidualAfterAStep(1e-6) / ResidualAfterAStep(1e-4), 0, 2e-4);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheLikelihoodsHaveTheGradientsOfDifferences(string name)
    {
        var manifold = All[name];
        var model = new SourceModel(Observe(manifold), NoiseModel.White, 0, default);
        var independent = new IndependentLikelihood(model);
        AtomSet At(int coordinate, double change) => new(
            [.. Truth(manifold).Select((x, k) => manifold.Step(manifold.Step(x, 0.01 * manifold.Beamwidth),
                Location.Along(coordinate / 2, k == coordinate % 2 ? change * manifold.Beamwidth : 0)))], [0.4, 0.5], 0.1);

        double[] free = Likelihood.At(model, At(0, 0).Locations)!.Derivatives().Gradient;
        double[] uncorrelated = independent.Derivatives(At(0, 0)).Gradient[2..^1];
        Assert.Equal([2 * manifold.Dimension, 2 * manifold.Dimension], [free.Length, uncorrelated.Length]);
        for (int i = 0; i < free.Length; i++)
        {
            double Slope(Func<AtomSet, double> cost) => (cost(At(i, H)) - cost(At(i, -H))) / (2 * H * manifold.Beamwidth);
            AssertRelative(Slope(sources => Likelihood.At(model, sources.Locations)!.Cost), free[i], 1e-5);
            AssertRelative(Slope(sources => independent.Cost(sources)!.Value), uncorrelated[i], 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheSearchFindsTheSourcesAndTheirStandardErrorsAreTheirSpread(string name)
    {
        var manifold = All[name];
        var fits = Enumerable.Range(0, 60)
            .Select(trial => new SourceModel(Observe(manifold, trial), NoiseModel.White, 0, default))
            .Select(model => FinalFit.Of(new SourceSearch(model, wanted: null, reach: 0).Best))
            .Where(fit => fit.Sources.Count == 2).ToList();
        var scores =
            from fit in fits
            from k in Reals.Range(2)
            let error = Truth(manifold).Select(x => manifold.Difference(x, fit.Sources.Locations[k])).MinBy(e => e.Length)
            from axis in Reals.Range(manifold.Dimension)
            select error[axis] / fit.StandardError(k, axis);

        Assert.InRange(fits.Count, 54, 60);
        Assert.InRange(Math.Sqrt(scores.Average(z => z * z)), 0.75, 1.3);
    }

    private static Location[] Scatter(Manifold manifold, int count)
    {
        var random = new RandomStream(1, 0);
        Location Draw() => manifold is SpatialArray { Region: { Bounds: var range } region }
            ? region.At(random.Uniform(range.From, range.To), random.Uniform(range.Lowest, range.Highest))
            : random.Uniform(-manifold.Limit, manifold.Limit);
        return [.. Enumerable.Range(0, count).Select(_ => Draw())];
    }

    private static Location[] Truth(Manifold manifold) => manifold.Dimension == 1
        ? [0.21 * manifold.Limit, 0.73 * manifold.Limit]
        : [new(0.8, 0.7), new(2.6, 0.5)];

    /// <summary>Two sources 20 dB above the noise. The samples are real where the manifold says that they are.</summary>
    private static Measurements Observe(Manifold manifold, int trial = 0)
    {
        const int Snapshots = 20;
        var signal = manifold.Steering(Truth(manifold)).ToMathNet() * Gaussian(2, Snapshots, 2 * trial);
        var y = signal + (0.1 * Gaussian(manifold.Sensors, Snapshots, (2 * trial) + 1));
        return Measurements.FromSnapshots(manifold, ComplexMatrix.From(manifold.IsMirrored ? y + y.Conjugate() : y), 1, []);
    }
}
