using System.Diagnostics;
using SparrowSdp.Sparrow;
using static SparrowSdp.Validation.Accuracy.AccuracyCommand;

namespace SparrowSdp.Validation.Accuracy;

/// <summary>How the time and memory of the method atoms grow with the array: ten sources at 10 dB, ten snapshots.</summary>
internal static class LongArrays
{
    public static bool Print()
    {
        Head("M", "optimum (s)", "told nothing (s)", "irregular, told nothing (s)", "sources", "largest gap", "peak memory (MB)");
        bool met = true;
        foreach (int m in new[] { 400, 1264, 4096, 12_649, 40_000 })
        {
            var scene = new Scene
            {
                Positions = Uniform(m),
                Frequencies = [.. Enumerable.Range(0, 10).Select(l => Math.Sin(0.3 + (2.4 * l)) * 0.95)],
                Snapshots = 10,
            };
            (double Seconds, DirectionEstimate Estimate)[] runs =
            [
                Time(scene, new() { NoisePower = scene.NoisePower, Refine = false }),
                Time(scene, new()),
                Time(scene with { Positions = [.. scene.Positions.Select(position =>
                    position + (0.3 * Math.Sin(position * position)))] }, new()),
            ];
            double gap = runs.Max(run => run.Estimate.Optimum!.Gap), megabytes = Process.GetCurrentProcess()
                .PeakWorkingSet64 / 1e6;
            met &= Row(gap <= 1e-9 && (m != 4096 || (runs[1].Seconds < 2 && megabytes < 200)),
                [$"{m}", .. runs.Select(run => $"{run.Seconds:G2}"), $"{runs[1].Estimate.Sources.Count}",
                    $"{gap:E0}", $"{megabytes:F0}"]);
        }

        return met;
    }

    /// <summary>The quickest of the runs that start within 0.7 s, so that compiling the code is not counted.</summary>
    private static (double Seconds, DirectionEstimate Estimate) Time(Scene scene, DirectionOptions options)
    {
        var (snapshots, total, best) = (scene.Simulate(1), Stopwatch.StartNew(), double.PositiveInfinity);
        while (true)
        {
            long start = Stopwatch.GetTimestamp();
            var estimate = Directions.Estimate(snapshots, options with { Positions = scene.Positions, Method = Method.Atoms });
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
            if (total.Elapsed.TotalSeconds > 0.7)
            {
                return (best, estimate);
            }
        }
    }
}
