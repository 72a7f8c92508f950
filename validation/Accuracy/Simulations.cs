using SparrowSdp.Sparrow;
using static SparrowSdp.Validation.Accuracy.AccuracyCommand;

namespace SparrowSdp.Validation.Accuracy;

/// <summary>Monte Carlo trials of the default answer, told nothing, beside rivals that are told the number of sources.</summary>
internal static class Simulations
{
    private const long Seed = 2024;

    private static readonly Scene Pair = new() { Positions = Uniform(6), Frequencies = [0.35, 0.5] };

    /// <summary>Each with its target, if it has one: the largest RMSE, as a multiple of the bound.</summary>
    private static readonly (string Name, Scene Scene, double? Target)[] Scenes =
    [
        ("3 dB, N = 30", Pair with { SnrDecibels = 3, Snapshots = 30 }, 1.2),
        ("3 dB, N = 1000", Pair with { SnrDecibels = 3, Snapshots = 1000 }, 1.1),
        ("40 dB, N = 50", Pair with { SnrDecibels = 40 }, 1.15),
        ("3 dB, N = 10", Pair with { SnrDecibels = 3, Snapshots = 10 }, null),
        ("correlation 0.5", Pair with { Correlation = 0.5 }, null),
        ("coherent", Pair with { Correlation = 1 }, null),
        ("20 dB and 0 dB", Pair with { SnrDecibels = 20, Powers = [1, 0.01] }, null),
        ("one snapshot, M = 32, 30 dB",
            new() { Positions = Uniform(32), Frequencies = [-0.6, 0.1, 0.3], SnrDecibels = 30, Snapshots = 1 }, null),
        ("irregular, M = 8, N = 20", new() { Positions = [0, 0.83, 2.1, 2.9, 4.45, 5.2, 7.05, 8.3],
            Frequencies = [-0.8, 0.35, 0.5], Snapshots = 20 }, null),
        ("8 sources, 6 nested sensors, N = 500", new()
        {
            Positions = [0, 1, 2, 3, 7, 11], Frequencies = [-0.85, -0.6, -0.35, -0.1, 0.15, 0.4, 0.62, 0.85], Snapshots = 500,
        }, null),
    ];

    public static bool PrintScenes(int trials)
    {
        Head("scene", "count right", "RMSE", "× bound", "within 2 SE", "root-MUSIC", "GLS");
        bool met = true;
        foreach (var (name, scene, target) in Scenes)
        {
            var answers = Run(scene, new(), trials);
            var right = answers.Where(sources => sources.Count == scene.Frequencies.Count).ToList();
            var pairs = right.SelectMany(sources => Errors(scene, sources)).ToList();
            double rmse = Rms(pairs.Select(pair => pair.Error)), bound = Rms(CramerRaoBound.Of(scene));
            double share = (double)right.Count / trials,
                covered = pairs.Average(pair => pair.Error <= 2 * pair.Source.StandardError ? 1.0 : 0);
            var gls = scene.Snapshots < scene.Positions.Count ? Method.GlsUndersampled : Method.GlsOversampled;
            met &= Row(
                covered is >= 0.9 and <= 0.99 && (target is null || (share >= 0.95 && rmse <= target * bound)),
                name, $"{100 * share:F1}%", $"{rmse:G3}", double.IsFinite(bound)
                    ? $"{rmse / bound:F2}"
                    : "none", $"{100 * covered:F1}%",
                Rival(scene, Method.RootMusic, trials), Rival(scene, gls, trials));
        }

        return met;
    }

    public static bool PrintNoise(int trials)
    {
        Head("noise alone: M, N", "trials with a source");
        bool met = true;
        foreach (var (m, n) in new[] { (2, 20), (6, 1), (6, 30), (6, 1000), (16, 10), (32, 1), (200, 1) })
        {
            var scene = new Scene { Positions = Uniform(m), Frequencies = [], Snapshots = n };
            double share = Run(scene, new(), trials).Average(sources => sources.Count > 0 ? 1.0 : 0);
            met &= Row(share <= 0.05, $"{m}, {n}", $"{100 * share:F1}%");
        }

        return met;
    }

    private static List<IReadOnlyList<Source>> Run(Scene scene, DirectionOptions options, int trials) =>
        [.. ParallelEnumerable.Range(0, trials).AsOrdered().Select(trial =>
            Directions.Estimate(scene.Simulate(Seed, trial), options with { Positions = scene.Positions, Threads = 1 }).Sources)];

    private static string Rival(Scene scene, Method method, int trials)
    {
        try
        {
            var options =
                new DirectionOptions { Method = method, SourceCount = scene.Frequencies.Count, NoisePower = scene.NoisePower };
            var errors = Run(scene, options, trials).SelectMany(sources => Errors(scene, sources));
            return $"{Rms(errors.Select(pair => pair.Error)):G3}";
        }
        catch (AggregateException exception) when (exception.InnerException is ArgumentException)
        {
            return "does not apply";
        }
    }

    /// <summary>Each true frequency's distance from the nearest source found.</summary>
    private static IEnumerable<(Source Source, double Error)> Errors(Scene scene, IReadOnlyList<Source> sources) =>
        scene.Frequencies.Where(_ => sources.Count > 0).Select(truth => sources
            .Select(source => (source, Error: Math.Abs(Math.IEEERemainder(source.Frequency - truth, 2))))
            .MinBy(pair => pair.Error));

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
