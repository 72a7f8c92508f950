using SparrowSdp.Cli;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;
using SparrowSdp.Sdp;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>What a second thread gains on large problems and on batches, and what it costs small solves.</summary>
internal static class ThreadSpeed
{
    private const double Gain = 1.6;

    // Two medians of the very same code differ by a few percent.
    private const double NoLoss = 0.95;
    private const int LargestProblems = 6, Frames = 400;

    // The runtime compiles on a core of its own, which costs one thread nothing and two threads much.
    private const double LongestWarmUp = 30;

    public static void Run(Findings findings, List<Reference> problems)
    {
        Findings.Section("Two threads", "Medians of five or more runs on one and on two threads in turns, after warm-up. The "
            + "batch is a .npy file that goes through `sparrow estimate`. The largest problems take CSDP longest.");
        var table = new MarkdownTable("work", "one thread", "two threads", "gain");
        List<(string Name, double Gain, double Target)> results = [];

        foreach (int sensors in (int[])[6, 16, 32])
        {
            var workload = new Workload(sensors, 50);
            Compare($"one solve, M = {sensors}", NoLoss, threads => workload.Estimate(Method.Gridless, threads));
        }

        using var folder = new ScratchFolder();
        var scene = new Workload(16, 50).Scene;
        MatrixWriter.Write(folder["batch.npy"], Enumerable.Range(0, Frames).Select(frame => scene.Simulate(1, frame)), Frames);
        Compare($"{Frames} frames, M = 16", Gain, threads => EstimateBatch(folder["batch.npy"], threads));

        var sdplib = problems.FindAll(problem => problem.Collection == "sdplib");
        ProblemSuite.WarmUp(sdplib, new SolverOptions());
        foreach (var problem in sdplib.OrderByDescending(problem => problem.CsdpSeconds).Take(LargestProblems))
        {
            var program = ProblemFile.Read(problem.Path).Program;
            Compare(problem.Name, Gain, threads => program.Solve(new SolverOptions { Threads = threads }), warmUp: false);
        }

        table.Print();
        results.ForEach(result =>
            findings.Check(result.Gain >= result.Target, $"{result.Name} gains {result.Gain:F2}; the floor is {result.Target}"));

        void Compare(string name, double target, Action<int> run, bool warmUp = true)
        {
            if (warmUp)
            {
                Timing.WarmUp(() => Array.ForEach([1, 2], run), LongestWarmUp);
            }

            var (one, two) = Timing.InTurns(() => run(1), () => run(2), budget: 5, fewest: 5);
            table.Add(name, Findings.Time(one), Findings.Time(two), $"{one / two:F2}");
            results.Add((name, one / two, target));
        }
    }

    private static void EstimateBatch(string path, int threads)
    {
        using var errors = new StringWriter();
        if (Tool.Run(["estimate", path, "--json", "--threads", $"{threads}"], new Terminal(TextWriter.Null, errors)) != 0)
        {
            throw new IOException($"The batch failed: {errors}");
        }
    }
}
