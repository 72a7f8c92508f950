using MathNet.Numerics;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>How the interior point's time and memory grow with the sensors M and with the snapshots N.</summary>
internal static class Growth
{
    private const int FixedSnapshots = 10, FixedSensors = 32;
    private const double MostMegabytes = 300;

    // An exponent this small is a rise of a quarter over a tenfold range, which one or two more iterations explain.
    private const double Flat = 0.1;

    public static void Run(Findings findings, int[] sensors, int[] snapshots)
    {
        Findings.Section("Growth", "`gridless` on one thread, each size in a process of its own. Peak memory is that whole "
            + "process's after one estimate. Exponents are least-squares slopes on logarithmic axes.");
        var table = new MarkdownTable("M", "N", "iterations", "time", "time given R", "peak memory", "bytes an iteration");
        var byM = Array.ConvertAll(sensors, m => Probe(m, FixedSnapshots));
        var byN = Array.ConvertAll(snapshots, n => Probe(FixedSensors, n));
        table.Print();

        double inM = Exponent(sensors, byM, probe => probe.Seconds), inN = Exponent(snapshots, byN, probe => probe.Seconds);
        double givenR = Exponent(snapshots, byN, probe => probe.SecondsFromCovariance);
        double peak = byM.Max(Megabytes);
        long allocated = byM.Concat(byN).Max(probe => probe.IterationBytes);
        findings.Check(inM <= 3, $"time grows as M^{inM:F2}, and peak memory as M^{Exponent(sensors, byM, Megabytes):F2}; "
            + "the most for time is M^3");
        findings.Check(inN <= 1 && givenR <= Flat, $"time grows as N^{inN:F2}, but as N^{givenR:F2} once R is formed, "
            + $"and peak memory as N^{Exponent(snapshots, byN, Megabytes):F2}");
        findings.Check(peak < MostMegabytes, $"up to M = {sensors.Max()} the peak is {peak:F0} MB; the most is {MostMegabytes}");
        findings.Check(allocated == 0, $"an iteration after the first allocates up to {allocated} managed bytes");

        GrowthProbe Probe(int m, int n)
        {
            var probe = GrowthProbe.Of(m, n);
            table.Add($"{m}", $"{n}", $"{probe.Iterations}", Findings.Time(probe.Seconds),
                Findings.Time(probe.SecondsFromCovariance), $"{Megabytes(probe):F0} MB", $"{probe.IterationBytes}");
            return probe;
        }
    }

    private static double Megabytes(GrowthProbe probe) => probe.PeakBytes / 1e6;

    private static double Exponent(int[] sizes, GrowthProbe[] probes, Func<GrowthProbe, double> figure) =>
        Fit.Line([.. sizes.Select(size => Math.Log(size))], [.. probes.Select(probe => Math.Log(figure(probe)))]).B;
}
