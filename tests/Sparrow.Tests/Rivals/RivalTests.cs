using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static SparrowSdp.Sparrow.Tests.Rivals.Textbook;

namespace SparrowSdp.Sparrow.Tests.Rivals;

/// <summary>What holds for SPICE, GLS and MUSIC alike.</summary>
public class RivalTests
{
    private static readonly Scene Scene = new()
    {
        Positions = Uniform,
        Frequencies = [-0.3, 0.42],
        Powers = [2, 0.5],
        SnrDecibels = 20,
        Snapshots = 100,
    };

    public static TheoryData<Method> Rivals { get; } =
    [
        Method.SpiceUndersampled, Method.SpiceOversampled, Method.GlsUndersampled, Method.GlsOversampled,
        Method.Music, Method.RootMusic,
    ];

    [Theory]
    [MemberData(nameof(Rivals))]
    public void TheTrueCovarianceGivesTheTrueSources(Method method)
    {
        // In any order, with gaps, at a quarter wavelength, and at a whole one, where frequencies 1 apart are the same.
        double[][] arrays = [Uniform, [3, 0, 5, 1, 4, 2], [0, 1, 4, 6], [0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5], [0, 2, 4, 6, 8, 10]];
        bool needsWrapping = method is Method.GlsUndersampled or Method.GlsOversampled;
        foreach (double[] positions in arrays.Where(array => array[1] != 0.5 || !needsWrapping))
        {
            var scene = Scene with { Positions = positions };
            var options =
                new DirectionOptions { Method = method, Positions = positions, SourceCount = 2, NoisePower = scene.NoisePower };
            var estimate = Directions.EstimateFromCovariance(Covariance(scene), 1000, options);
            AssertFrequencies(scene.Frequencies, estimate, 1e-5);
            Assert.Equal(scene.Powers!, estimate.Sources.Select(source => source.Power), (a, b) => Math.Abs(a - b) < 0.02 * a);
        }
    }

    [Theory]
    [MemberData(nameof(Rivals))]
    public void ToldNothingTheyFindTheSourcesInAnyUnit(Method method)
    {
        var y = Scene.Simulate(5);
        var estimate = Directions.Estimate(y, new() { Method = method });
        AssertFrequencies(Scene.Frequencies, estimate, 0.01);
        foreach (double unit in (double[])[1e-9, 1e9])
        {
            AssertFrequencies(
                estimate.Sources.Select(s => s.Frequency), Directions.Estimate(y * unit, new() { Method = method }), 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Rivals))]
    public void ZerosGiveNoSources(Method method)
    {
        Assert.Empty(Directions.Estimate(Matrix<Complex>.Build.Dense(6, 20), new() { Method = method }).Sources);
        Assert.Empty(Directions.Estimate(Matrix<Complex>.Build.Dense(6, 20), new() { Method = method, SourceCount = 2 }).Sources);
    }

    [Theory]
    [MemberData(nameof(Rivals))]
    public void ASingularCovarianceGivesAnAnswerOrAPlainMessage(Method method)
    {
        var repeated = Scene.Simulate(6);
        repeated.SetRow(5, repeated.Row(4));
        Scene[] scenes = [Scene with { Snapshots = 4 }, Scene with { SnrDecibels = double.PositiveInfinity }];
        foreach (var y in scenes.Select(scene => scene.Simulate(6)).Append(repeated))
        {
            DirectionEstimate Estimate() => Directions.Estimate(y, new() { Method = method, SourceCount = 2 });
            if (method is Method.SpiceOversampled or Method.GlsOversampled)
            {
                Assert.EndsWith($"Use {method.Name()[..^3]}-us.", Assert.Throws<ArgumentException>(Estimate).Message);
            }
            else if (ReferenceEquals(y, repeated))
            {
                // The copy is wrong data, so nothing can be asked of the directions.
                Assert.Equal(2, Estimate().Sources.Count);
                Assert.Contains(Estimate().Warnings, warning => warning.Kind == WarningKind.DuplicateChannel);
            }
            else
            {
                AssertFrequencies(Scene.Frequencies, Estimate(), 0.02);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Rivals))]
    public void AnIrregularArrayIsSolvedOnTheGridAndOtherwiseRefused(Method method)
    {
        var y = (Scene with { Positions = Irregular }).Simulate(7);
        DirectionEstimate Estimate() => Directions.Estimate(y, new() { Method = method, Positions = Irregular, SourceCount = 2 });
        if (method is Method.Music or Method.SpiceUndersampled or Method.SpiceOversampled)
        {
            AssertFrequencies(Scene.Frequencies, Estimate(), 0.01);
        }
        else
        {
            Assert.Contains("spacing", Assert.Throws<ArgumentException>(Estimate).Message);
        }
    }

    [Theory]
    [MemberData(nameof(Rivals))]
    public void ASourceAtTheEndOfTheRangeIsFoundOnce(Method method)
    {
        var scene = Scene with { Frequencies = [-1, 0.2] };
        var estimate = Directions.EstimateFromCovariance(Covariance(scene), 1000, new() { Method = method, SourceCount = 2 });
        Assert.Equal([1, 0.2], estimate.Sources.Select(source => Math.Abs(source.Frequency)), (a, b) => Math.Abs(a - b) < 1e-5);
    }
}
