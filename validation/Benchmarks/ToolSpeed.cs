using MathNet.Numerics.Statistics;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>Times the installed tool as a user meets it: the whole process, with its start-up, reading and compilation.</summary>
internal static class ToolSpeed
{
    private const double MostStartUpSeconds = 0.1;

    /// <summary>The most that our time over CSDP's may be in geometric mean, on problems that take it so many seconds.</summary>
    private const double MostOverCsdp = 0.5, Slow = 0.5;

    /// <summary>
    /// A problem is left out if CSDP's time in reference.csv is too short for it to be slow on any likely machine.
    /// </summary>
    private const double SurelyQuick = 0.1;

    public static void StartUp(Findings findings, string tool, string example)
    {
        Findings.Section("Start-up", $"The median time of the process `sparrow estimate {example}`, from its start to its exit.");
        var child = new Child(tool, "estimate", example);
        double seconds = Timing.Median(() => child.Output(), budget: 3);
        findings.Check(seconds < MostStartUpSeconds, $"the tool answers in {seconds:F3} s; the most is {MostStartUpSeconds}");
    }

    public static void BesideCsdp(Findings findings, string tool, List<Reference> problems, PeerBench bench)
    {
        Findings.Section("The tool beside CSDP", "`sparrow solve FILE --threads 1` and CSDP in turns, each as a whole process.");
        var table = new MarkdownTable(["problem", "ours", "CSDP", "ours / CSDP"]);
        List<double> ratios = [];
        foreach (var problem in problems.Where(problem => problem is { Collection: "sdplib", CsdpSeconds: > SurelyQuick }))
        {
            Child our = new(tool, "solve", problem.Path, "--threads", "1"), their = bench.Command(Peer.Csdp, problem.Path);
            var (ours, csdp) = Timing.InTurns(() => our.Run(), () => their.Run(), budget: 1);
            table.Add([problem.Name, Findings.Time(ours), Findings.Time(csdp), $"{ours / csdp:F2}"]);
            ratios.AddRange(csdp > Slow ? [ours / csdp] : []);
        }

        table.Print();
        findings.Check(ratios.GeometricMean() <= MostOverCsdp, $"the {ratios.Count} that take CSDP over {Slow} s: ours / CSDP is "
            + $"{ratios.GeometricMean():F2} in geometric mean and {ratios.Maximum():F2} at worst; the target is {MostOverCsdp}");
    }
}
