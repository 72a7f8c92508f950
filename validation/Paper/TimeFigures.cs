using MathNet.Numerics.Statistics;
using SparrowSdp.Cli.Plots;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Validation.Paper;

/// <summary>The paper's two figures of computing time. Its machine and solver were others, so only the shapes compare.</summary>
internal static class TimeFigures
{
    private const double MostSeconds = 1;

    /// <summary>Draws the figures and prints a table. Returns whether every solve was certified within a second.</summary>
    public static bool Report(Func<string, Run> run, string output)
    {
        var runs = Array.ConvertAll(["grid", "gridless"], kind => (kind, run($"seconds-{kind}")));
        Console.WriteLine("| method | ms at N = 1 | ms at N = 50 | slowest solve, ms | published at N = 50, ms |");
        Console.WriteLine("| --- | --- | --- | --- | --- |");
        bool fast = true;
        foreach (var (kind, (scenario, trials)) in runs)
        {
            var published = new Published($"seconds-vs-snapshots-{kind}");
            var curves = Curve.All(scenario, published, (point, method) => new(trials.Seconds(point, method).Median(), 0));
            Overlay.Draw($"Time of the {kind} formulations", "Time (s)", logarithmic: true, scenario, curves)
                .Save(Path.Join(output, $"seconds-vs-snapshots-{kind}.svg"));
            foreach (var (method, (name, points)) in curves.Index())
            {
                double slowest = scenario.Values.SelectMany((_, point) => trials.Seconds(point, method)).Max();
                Console.WriteLine($"| `{name.Name()}` | {1e3 * points[0].Ours.Value:F1} | {1e3 * points[^1].Ours.Value:F1} | " +
                    $"{1e3 * slowest:F0} | {1e3 * points[^1].Published:F0} |");
                fast &= slowest < MostSeconds;
            }

            fast &= trials.Rows().All(row => row.Problems == 0);
        }

        return fast;
    }
}
