using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using SparrowSdp.Sdp;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>One size of gridless SPARROW, measured in a process of its own so that the peak memory is that size's.</summary>
/// <param name="Seconds">From snapshots to the answer.</param>
/// <param name="SecondsFromCovariance">From R to the answer.</param>
/// <param name="Iterations">Of the interior-point method.</param>
/// <param name="PeakBytes">The whole process's, runtime and snapshots included, after its first estimate.</param>
/// <param name="IterationBytes">The most that any iteration after the first allocated on the managed heap.</param>
internal sealed record GrowthProbe(
    double Seconds, double SecondsFromCovariance, int Iterations, long PeakBytes, long IterationBytes)
{
    private const string CommandName = "growth-probe";

    public static GrowthProbe Of(int sensors, int snapshots) =>
        JsonSerializer.Deserialize<GrowthProbe>(Child.Self(CommandName, $"{sensors}", $"{snapshots}").Output())!;

    /// <summary>The child's side of <see cref="Of"/>.</summary>
    public static Command CreateCommand()
    {
        Argument<int> sensors = new("M"), snapshots = new("N");
        var command = new Command(CommandName) { sensors, snapshots };
        command.Hidden = true;
        command.SetAction(arguments => Findings.Of(_ => Console.WriteLine(
            JsonSerializer.Serialize(Measure(new Workload(arguments.GetValue(sensors), arguments.GetValue(snapshots)))))));
        return command;
    }

    private static GrowthProbe Measure(Workload workload)
    {
        int iterations = workload.Estimate(Method.Gridless).Iterations;
        using var process = Process.GetCurrentProcess();
        long peak = process.PeakWorkingSet64;

        var (covariance, options) = (workload.Covariance(), workload.Options(Method.Gridless));
        void FromSnapshots() => Directions.Estimate(workload.Y, options);
        void FromCovariance() => Directions.EstimateFromCovariance(covariance, workload.Y.ColumnCount, options);
        Timing.WarmUp((Action)FromSnapshots + FromCovariance);
        var (whole, given) = Timing.InTurns(FromSnapshots, FromCovariance, budget: 1.5);
        return new(whole, given, iterations, peak, MostAllocatedInAnIteration(workload.Compact()));
    }

    private static long MostAllocatedInAnIteration(Model model)
    {
        var options = new SolverOptions { Threads = 1 };
        var totals = new List<long>(capacity: options.MaxIterations + 1);
        model.Solve(options with { Progress = _ => totals.Add(GC.GetAllocatedBytesForCurrentThread()) });
        return totals.Zip(totals.Skip(1), (before, after) => after - before).Skip(1).Max();
    }
}
