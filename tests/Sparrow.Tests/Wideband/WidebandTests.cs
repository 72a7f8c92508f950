using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Numerics;
using SparrowSdp.Sparrow.Decomposition;
using SparrowSdp.Sparrow.Manifolds;
using SparrowSdp.Sparrow.Tests.Manifolds;
using SparrowSdp.Sparrow.Wideband;
using static SparrowSdp.Sparrow.Tests.Samples;

namespace SparrowSdp.Sparrow.Tests.Wideband;

public class WidebandTests
{
    private static readonly Position[] Small = Position.Circle(4, 0.045);

    [Fact]
    public void TheBinsShareOneOptimumThatNoDirectionBeats()
    {
        double[] scales = [0.4, 0.7, 1];
        Position[] At(double scale) => Position.Circle(6, 1.4 * scale);
        var factors = scales.Select((scale, f) => Arrays.Record(At(scale), 10, f, (40, 30), (100, 0)) / Math.Sqrt(300)).ToList();
        var array = new SpatialArray(Arrays.Places(At(1)), new Disc(0, Math.Tau), scales);
        Measurements[] bins = [.. factors.Select((b, f) => new Measurements(array.Bin(f), ComplexMatrix.From(b), 100, 1, []))];
        var problem = Problem.For(bins[0].On(array), 0.1, new(), default) with { Bins = bins };
        var (atoms, certificate, _) = GridlessOptimum.Solve(problem);

        // The mean of the bins' terms, and the conditions for its minimum, by other arithmetic.
        (double, double)[] found =
            [.. atoms.Locations.Select(at => (double.RadiansToDegrees(at.X), double.RadiansToDegrees(Math.Acos(at.Y))))];
        var s = Matrix<Complex>.Build.DenseOfDiagonalArray([.. atoms.Magnitudes.Select(magnitude => (Complex)magnitude)]);
        var duals = scales.Select(scale => Arrays.Steering(At(scale), found))
            .Select((a, f) =>
                ((a * s * a.ConjugateTranspose()) + (problem.Lambda * Matrix<Complex>.Build.DenseIdentity(6))).Solve(factors[f]))
            .ToList();
        var outers = duals.ConvertAll(w => w.ConjugateTransposeAndMultiply(w));
        double Dual((double, double) direction) => scales.Select(scale => Arrays.Steering(At(scale), direction))
            .Zip(outers, (a, outer) => a.ConjugateTransposeThisAndMultiply(outer * a)[0, 0].Real).Sum();
        double misfit = factors.Zip(duals, (b, w) => b.ConjugateTransposeThisAndMultiply(w).Trace().Real).Sum();

        AssertRelative(misfit + atoms.Magnitudes.Sum(), certificate!.Objective, 1e-10);
        Assert.All(found, direction => Assert.Equal(1, Dual(direction), 1e-8));
        Assert.InRange(Enumerable.Range(0, 72 * 19).Max(i => Dual((5.0 * (i % 72), 5.0 * (i / 72)))), 0.9, 1 + 1e-8);
        Assert.InRange(certificate.Gap, 0, 1e-9);
    }

    [Theory]
    [InlineData(64)]
    [InlineData(50)]
    public void ACellIsTheWindowedSumAndABinKnowsWhereItsToneLies(int window)
    {
        double spacing = Sound.Rate / window;
        var plan =
            new BinPlan(new(Sound.Rate) { Band = (9 * spacing, 11 * spacing), Window = window }, [default, new(1e-4)], 999, []);
        var transform = new ShortTimeTransform(plan, 1);
        var tone = new ComplexMatrix(1, 999, (_, t) => double.CosPi((2 * 10.3 * t / window) + 0.2));
        var second = transform.Add(tone).ToList()[1];
        var sum = Enumerable.Range(0, window).Select(t => tone[0, t + (window / 2)]
            * Complex.FromPolarCoordinates(2.0 / window * (1 - double.CosPi(2.0 * t / window)), -Math.Tau * 10 * t / window));

        Assert.InRange((second[1] - sum.Aggregate(Complex.Add)).Magnitude, 0, 1e-12);
        Assert.Equal([1.3, 0.3, -0.7], Reals.Range(3).Select(transform.Offset), (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Fact]
    public void SteadySourcesAreFoundWithTheirPowersAndHonestErrors()
    {
        var estimates = Enumerable.Range(0, 12).Select(
            seed => new Sound(Small, seed, 4096).Hiss((40, 30)).Hiss((110, 45), 0.25).Estimate(0.1)).ToList();
        Assert.All(estimates, estimate =>
        {
            estimate.Finds(4, (40, 30), (110, 45));
            Assert.True(estimate.Optimum!.IsCertified && estimate.Warnings.Count == 0 && !estimate.Model!.OneSourceInEachCell);
        });

        // A power is twice the mean square in the band, whose 41 bins are 41/64 of all frequencies.
        AssertRelative(2 * 41 / 64.0, estimates.Average(estimate => estimate.Sources[0].Power), 0.05);
        AssertRelative(0.5 * 41 / 64.0, estimates.Average(estimate => estimate.Sources[1].Power), 0.1);
        var scores = estimates.SelectMany(
            estimate => estimate.Sources.Zip([40, 110], (s, truth) => (s.Azimuth - truth) / s.AzimuthStandardError));
        Assert.InRange(Math.Sqrt(scores.Average(z => z * z)!.Value), 0.6, 1.4);
    }

    [Fact]
    public void MoreTalkersThanSensorsAreToldApartByTheirCells()
    {
        (double, double)[] truth = [(0, 20), (70, 30), (150, 25), (215, 35), (290, 20)];
        var estimate = truth.Index().Aggregate(
            new Sound(Small, 1, 16384), (sound, each) => sound.Talker(each.Item, each.Index, 6)).Estimate(0.01);

        estimate.Finds(4, truth);
        Assert.True(estimate.Model!.OneSourceInEachCell);
    }

    [Fact]
    public void NoiseIsNoSourceWhetherWhiteDiffuseOrSilent()
    {
        Assert.Empty(new Sound(Small).Estimate(1).Sources);
        Assert.Empty(new Sound(Small).Estimate(0).Sources);
        var estimate = new Sound(Small, 1, 4096).Diffuse(1).Hiss((200, 30)).Estimate(0.01);

        estimate.Finds(3, (200, 30));
        Assert.True(estimate.Model!.CorrelatedNoise);
    }

    [Fact]
    public void ACleanToneBetweenBinsIsOneSourceOfItsAmplitude()
    {
        var estimate = new Sound(Small).Tone((250, 40), cycles: 1050).Estimate(1e-10);

        estimate.Finds(0.01, (250, 40));
        AssertRelative(1, estimate.Sources[0].Power, 0.05);
    }

    [Fact]
    public void ABandResolvesTheAliasesThatAToneHas()
    {
        var sparse = Arrays.Grid(5, 1, 0.3);
        var options = new DirectionOptions { Positions = [.. sparse.Select(at => at.X)], Speed = Sound.Speed };
        var (band, tone) = (new Sound(sparse).Hiss((50, 0)).Estimate(0.1, options), new Sound(sparse).Tone((50, 0), 2048));

        Assert.Equal(40, Assert.Single(band.Sources).Angle, 0.1);
        Assert.Empty(band.Warnings);
        Assert.Contains(WarningKind.Ambiguous, tone.Estimate(1e-4, options).Kinds());
        Assert.Equal(40, Assert.Single(tone.Estimate(1e-4, options with { Sector = new(30, 50) }).Sources).Angle, 0.1);
    }

    [Fact]
    public void BlocksUnitsAndTurnsOfTheArrayChangeNothingElse()
    {
        var sound = new Sound(Small).Hiss((40, 30));
        var y = sound.Record(0.1);
        var whole = Directions.EstimateWideband([y], new(Sound.Rate), sound.Options);
        var parts = Directions.EstimateWideband(
            Enumerable.Range(0, 82).Select(i => 1e-9 * y.SubMatrix(0, 4, 100 * i, Math.Min(100, y.ColumnCount - (100 * i)))),
            new(Sound.Rate), new() { Geometry = Arrays.Turned(Position.Circle(4, 45), 100), Speed = 1000 * Sound.Speed });

        AssertRelative(1e-9 * whole.Optimum!.Objective, parts.Optimum!.Objective, 1e-9);
        parts.Finds(1e-3, (whole.Sources[0].Azimuth!.Value + 100, whole.Sources[0].Elevation!.Value));
        Assert.Equal(whole.Band, parts.Band);
    }

    [Fact]
    public void TheSteeredResponseHeedsOnlyPhases()
    {
        var sound = new Sound(Small).Hiss((40, 30));
        var (y, options) = (sound.Record(0.1), sound.Options with { Method = Method.SteeredResponse });
        var gains = Matrix<Complex>.Build.DenseOfDiagonalArray([1, 30, 0.1, 2]);
        var estimate = Directions.EstimateWideband([gains * y], new(Sound.Rate), options);

        estimate.Finds(1, (40, 30));
        Assert.Null(estimate.Optimum);
        var narrow = gains * Scene(Uniform(4), 20, 50, 0.3).Simulate(1, 0);
        Assert.Equal(0.3,
            Directions.Estimate(narrow, new() { Method = Method.SteeredResponse, SourceCount = 1 }).Sources[0].Frequency, 0.01);
    }

    [Fact]
    public void ADeadChannelIsLeftOut()
    {
        var sound = new Sound(Position.Circle(5, 0.05)).Hiss((40, 30));
        var y = sound.Record(0.1);
        y.ClearRow(2);
        var estimate = Directions.EstimateWideband([y], new(Sound.Rate), sound.Options);

        estimate.Finds(1, (40, 30));
        Assert.Equal([WarningKind.DeadChannel], estimate.Kinds());
    }

    [Fact]
    public void BadBandsAreRefused()
    {
        var sound = new Sound(Small);
        var (y, plain) = (sound.Record(1), new Waveforms(Sound.Rate));
        void Refused(string words, Waveforms waveforms, DirectionOptions? options = null, params Matrix<Complex>[] more)
        {
            void Run() => Directions.EstimateWideband([y, .. more], waveforms, options ?? sound.Options);
            Assert.Contains(words, Assert.Throws<ArgumentException>(Run).Message, StringComparison.Ordinal);
        }

        Refused("half the rate is 4000", plain with { Band = (100, 4001) });
        Refused("empty", plain with { Band = (900, 900) });
        Refused("window of 9000", plain with { Window = 9000 });
        Refused("sample rate", new(0));
        Refused("speed", plain, new() { Geometry = Small });
        Refused("one frequency", plain, sound.Options with { Method = Method.Gridless });
        Refused("complex", plain, null, Gaussian(4, 10, 1));
        Refused("3 rows", plain, null, y.SubMatrix(0, 3, 0, 10));
        Refused("column 8193", plain, null, double.NaN * y.SubMatrix(0, 4, 0, 10));
    }
}
