using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sparrow.Tests.Rivals;
using static SparrowSdp.Sparrow.Tests.Samples;

namespace SparrowSdp.Sparrow.Tests;

/// <summary>Input that has tripped up the users of other tools, and input that must be refused.</summary>
public class PitfallTests
{
    private static readonly Matrix<Complex> Y = Scene(Uniform(8), 15, 40, -0.4, 0.3).Simulate(1);

    private static readonly Dictionary<string, Action> Refusals = new()
    {
        ["no samples"] = () => Directions.Estimate(Matrix<Complex>.Build.Dense(4, 0)),
        ["only one sensor"] = () => Directions.Estimate(Y.SubMatrix(0, 1, 0, 9)),
        ["Fewer than two sensors work"] = () => Directions.Estimate(Y.MapIndexed((m, _, y) => m == 0 ? y : 0)),
        ["row 3, column 2"] = () => Directions.Estimate(Y.MapIndexed((m, n, y) => (m, n) == (2, 1) ? double.NaN : y)),
        ["Change their unit"] = () => Directions.Estimate(Y * 1e200),
        ["λ must be a positive"] = () => Directions.Estimate(Y, new() { Lambda = 0 }),
        ["noise power must be a positive"] = () => Directions.Estimate(Y, new() { NoisePower = double.NaN }),
        ["not both"] = () => Directions.Estimate(Y, new() { NoisePower = 1, Lambda = 1 }),
        ["3 positions for 8 sensors"] = () => Directions.Estimate(Y, new() { Positions = [0, 1, 2] }),
        ["position 2 is repeated"] = () => Directions.Estimate(Y, new() { Positions = [0, 1, 2, 3, 4, 5, 6, 2] }),
        ["position must be a finite"] = () => Directions.Estimate(Y, new() { Positions = [0, 1, 2, 3, 4, 5, 6, double.NaN] }),
        ["Check the positions' unit"] = () => Directions.Estimate(Y, new() { Positions = Uniform(8, 1e9) }),
        ["number of sources"] = () => Directions.Estimate(Y, new() { SourceCount = -1 }),
        ["grid points"] = () => Directions.Estimate(Y, new() { GridSize = 1 }),
        ["atoms takes any positions"] = () =>
            Directions.Estimate(Y, new() { Method = Method.Gridless, Positions = Uniform(8, 0.7) }),
        ["atoms takes longer"] = () => Directions.Estimate(Gaussian(600, 1, 1), new() { Method = Method.Gridless }),
        ["up to 1000 snapshots"] = () => Directions.Estimate(Gaussian(3, 1001, 1), new() { Method = Method.GridlessN }),
        ["past the limits"] = () => Directions.Estimate(Matrix<Complex>.Build.Sparse(2000, 2000)),
        ["must be square"] = () => Directions.EstimateFromCovariance(Y, 40),
        ["not Hermitian"] = () => Directions.EstimateFromCovariance(Y.SubMatrix(0, 8, 0, 8), 40),
        ["negative eigenvalue"] = () => Directions.EstimateFromCovariance(Textbook.Covariance(Y) - Textbook.Identity(8), 40),
        ["from -1 to 1"] = () => Scene(Uniform(4), 0, 5, 1.5).Simulate(1),
        ["number of samples"] = () => Spectrum.Estimate([1.0, 2]),
        ["Sample 2 is infinite"] = () => Spectrum.Estimate([1, double.PositiveInfinity, 3, 4, 5]),
        ["number of lines"] = () => Spectrum.Estimate([1.0, 2, 3, 4, 5, 1], new() { LineCount = 3 }),
    };

    public static TheoryData<string> Messages => [.. Refusals.Keys];

    public static TheoryData<Method> Methods =>
        [Method.Gridless, Method.GridlessN, Method.GridlessM, Method.AtomicNorm, Method.Atoms, Method.CoordinateDescent];

    [Theory]
    [MemberData(nameof(Messages))]
    public void BadInputIsRefusedInPlainWords(string words) =>
        Assert.Contains(words, Assert.Throws<ArgumentException>(Refusals[words]).Message, StringComparison.Ordinal);

    [Fact]
    public void APositiveAngleIsTowardsTheLastSensor()
    {
        // A wave from that side reaches later sensors first, so their phase leads.
        double[] metres = Uniform(8, 0.04);
        var y = Matrix<Complex>.Build.Dense(8, 1, (m, _) =>
            Complex.FromPolarCoordinates(1, Math.Tau * metres[m] * double.SinPi(7 / 180.0) / 0.1));
        var estimate = Directions.Estimate(y, new() { Positions = Units.HalfWavelengths(metres, Units.Wavelength(3430, 343)) });
        Assert.Equal(7, Assert.Single(estimate.Sources).Angle, 1e-6);
        Assert.Equal(1, estimate.Beamformer([Units.Frequency(7)])[0], 1e-12);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(1e-3)]
    public void ASpacingOfOneWavelengthNamesBothDirections(double jitter)
    {
        var estimate = Scene([.. Uniform(8, 2).Select(x => x + (jitter * Math.Sin(x * x)))], 60, 50, Units.Frequency(40))
            .Estimate();
        var warning = Assert.Single(estimate.Warnings, warning => warning.Kind == WarningKind.Ambiguous);
        Assert.Contains("40.0°", warning.Message, StringComparison.Ordinal);
        Assert.Contains("-20.9°", warning.Message, StringComparison.Ordinal);
        Assert.Single(estimate.Sources);
    }

    [Fact]
    public void ATallMatrixIsSuspectedOfBeingTransposed()
    {
        var y = Scene(Uniform(4), 10, 500, 0.3).Simulate(1).Transpose();
        Assert.Contains(WarningKind.Transposed, Directions.Estimate(y).Kinds());
        Assert.DoesNotContain(WarningKind.Transposed, Directions.Estimate(y, new() { Positions = Uniform(500) }).Kinds());
    }

    [Fact]
    public void RealSamplesAreNeverSilentlyMirrored() => Assert.Contains(WarningKind.RealValued,
        Directions.Estimate(Scene(Uniform(8), 20, 50, Units.Frequency(20)).Simulate(1).Map(y => (Complex)y.Real)).Kinds());

    [Fact]
    public void ADeadChannelIsNamedAndLeftOut()
    {
        var estimate = Directions.Estimate(Y.MapIndexed((m, _, y) => m == 2 ? 0 : y),
            new() { ChannelNumbers = [.. Enumerable.Range(11, 8)] });
        Assert.StartsWith("Channel 13 ", Assert.Single(estimate.Warnings).Message, StringComparison.Ordinal);
        Assert.Equal(Directions.Estimate(Y.RemoveRow(2), new() { Positions = [0, 1, 3, 4, 5, 6, 7] }).Sources, estimate.Sources);
        Assert.Equal(7, estimate.Sensors);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void ADuplicatedChannelIsNamedAndStillGivesTheSources(Method method)
    {
        var estimate = Directions.Estimate(Y.MapIndexed((m, n, y) => m == 7 ? Y[6, n] : y), new() { Method = method });
        Assert.Contains(estimate.Warnings, warning => warning.Message.StartsWith("Channels 7 and 8", StringComparison.Ordinal));
        Assert.Equal([-0.4, 0.3], estimate.Sources.Take(2).Select(s => s.Frequency).Order(), (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void NothingThereGivesNoSources(Method method)
    {
        var options = new DirectionOptions { Method = method };
        Assert.All(
            [
                Directions.Estimate(Y * 0, options), Directions.Estimate(Y * 0, options with { NoisePower = 1 }),
                Directions.Estimate(Y, options with { Lambda = 1e12 }),
                    Directions.Estimate(Y, options with { Lambda = 1e12, Refine = false }),
                Directions.EstimateFromCovariance(Textbook.Identity(5) * 0, 10, options),
            ],
            estimate => Assert.True(estimate is { Sources.Count: 0, Optimum: { IsCertified: true, Atoms.Count: 0, Floor: 0 } }));
    }

    [Fact]
    public void FewerSourcesThanAskedForAreExplained() =>
        Assert.Equal([WarningKind.SourceCount], Directions.Estimate(Y * 0, new() { SourceCount = 2 }).Kinds());

    [Fact]
    public void OnAGridASourceBetweenTwoPointsIsOneSource()
    {
        var scene = Scene(Uniform(8), 10, 200, -0.405, 0.305) with { Powers = [9, 1] };
        var estimate = scene.Estimate(0, scene.Unrefined(Method.CoordinateDescent) with { GridSize = 200, SourceCount = 2 });
        Assert.True(estimate.Optimum!.Atoms.Count > 2);
        Textbook.AssertFrequencies(scene.Frequencies, estimate, 0.005);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void ACancelledCallThrows(Method method) => Assert.Throws<OperationCanceledException>(
        () => Directions.Estimate(Y, new() { Method = method, NoisePower = 0.1, Refine = false },
            new CancellationToken(canceled: true)));

    [Fact]
    public void EveryMethodHasANameThatReadsBack() => Assert.All(Enum.GetValues<Method>(), method =>
        Assert.True(MethodNames.TryParse(method.Name().ToUpperInvariant(), out var read) && read == method));

    [Fact]
    public void TheSimulatorHasTheScenesCovarianceAndDependsOnSeedAndTrialAlone()
    {
        var scene = Scene(Textbook.Irregular, 3, 40_000, -0.3, 0.5) with { Powers = [2, 0.5], Correlation = 0.6 };
        AssertClose(Textbook.Covariance(scene), Textbook.Covariance(scene.Simulate(4, 9)), 0.02);
        scene = scene with { Snapshots = 2 };
        Assert.Equal(scene.Simulate(4, 9), scene.Simulate(4, 9));
        Assert.NotEqual(scene.Simulate(4, 9), scene.Simulate(9, 4));
    }
}
