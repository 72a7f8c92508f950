using System.Diagnostics;
using System.Runtime;
using MathNet.Numerics.Statistics;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>Every time is a median, ours and the peers' alike: a best time would hide our garbage collections.</summary>
internal static class Timing
{
    // Longer than the 100 ms of calm for which the runtime waits before it counts calls.
    private const double CalmSeconds = 0.3;
    private const double LongestWarmUp = 5;

    /// <summary>Repeats the action until the runtime has stopped recompiling it at higher tiers.</summary>
    public static void WarmUp(Action action)
    {
        var clock = Stopwatch.StartNew();
        long compiled;
        do
        {
            compiled = JitInfo.GetCompiledMethodCount();
            Median(action, CalmSeconds);
        }
        while (JitInfo.GetCompiledMethodCount() > compiled && clock.Elapsed.TotalSeconds < LongestWarmUp);
    }

    /// <summary>The median seconds of as many runs as begin within the budget: at least one.</summary>
    public static double Median(Action action, double budget) => Repeat(() => Once(action), budget).Median();

    public static double WarmMedian(Action action)
    {
        WarmUp(action);
        return Median(action, budget: 1);
    }

    /// <summary>The medians of two actions that take turns, so that a change in the machine's speed meets both.</summary>
    public static (double First, double Second) InTurns(Action first, Action second, double budget, int fewest = 1)
    {
        double[] medians = InTurns([first, second], budget, fewest);
        return (medians[0], medians[1]);
    }

    /// <summary>The same for any number of actions.</summary>
    public static double[] InTurns(Action[] actions, double budget, int fewest)
    {
        var turns = Repeat(() => Array.ConvertAll(actions, Once), budget, fewest);
        return [.. actions.Select((_, i) => turns.Select(turn => turn[i]).Median())];
    }

    private static double Once(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
    }

    private static List<T> Repeat<T>(Func<T> measure, double budget, int fewest = 1)
    {
        var clock = Stopwatch.StartNew();
        List<T> results = [];
        do
        {
            results.Add(measure());
        }
        while (clock.Elapsed.TotalSeconds < budget || results.Count < fewest);

        return results;
    }
}
