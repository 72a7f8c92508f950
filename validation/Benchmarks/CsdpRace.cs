using MathNet.Numerics.Statistics;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>Sums up our times over CSDP's on the public problems.</summary>
internal static class CsdpRace
{
    private const double Noticeable = 0.1, LeastSparseGain = 3;

    // The most that our time over CSDP's may be: in geometric mean, and on any one problem.
    private static readonly Dictionary<string, (double Mean, double? Worst)> Targets = new()
    {
        ["sdplib"] = (1, 3),
        ["complex"] = (0.5, null),
    };

    /// <summary>CSDP is stopped after this, and the problem is then in no mean.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(5);

    public static bool IsSparse(Reference problem) => problem.Collection is "sparse-sdp" or "opf";

    public static void Judge(Findings findings, List<ProblemResult> results)
    {
        var raced = results.FindAll(result => result.TimeOverCsdp > 0);
        if (raced.FindAll(result => IsSparse(result.Reference)) is [_, ..] sparse)
        {
            findings.Check(Mean(sparse) <= 1 / LeastSparseGain,
                $"the {sparse.Count} sparse ones that CSDP finishes: {Summary(sparse)}; the target is 1/{LeastSparseGain}");
        }

        foreach (var collection in raced.GroupBy(result => result.Reference.Collection))
        {
            List<ProblemResult> slow = [.. collection.Where(result => result.Csdp!.Seconds > Noticeable)];
            var slowBefore = collection.Except(slow).Where(result => result.Reference.CsdpSeconds > Noticeable).ToList();
            if (slow.Count > 0 && Targets.TryGetValue(collection.Key, out var target))
            {
                findings.Check(
                    Mean(slow) <= target.Mean && !(slow.Max(result => result.TimeOverCsdp) > target.Worst),
                    $"{collection.Key}, the {slow.Count} that take CSDP over {Noticeable} s: {Summary(slow)}; "
                        + $"the target is {target.Mean}{(target.Worst is { } worst ? $", and {worst} at worst" : "")}");
            }

            if (slowBefore.Count > 0)
            {
                Console.WriteLine($"- {collection.Key}, over {Noticeable} s in reference.csv alone "
                    + $"({string.Join(", ", slowBefore.Select(Name))}): {Summary(slowBefore)}");
            }

            Console.WriteLine($"- {collection.Key}, all {collection.Count()} that were timed: {Summary([.. collection])}");
        }
    }

    private static double Mean(List<ProblemResult> results) => results.Select(result => result.TimeOverCsdp).GeometricMean();

    private static string Name(ProblemResult result) => Path.GetFileNameWithoutExtension(result.Reference.Name);

    private static string Summary(List<ProblemResult> results)
    {
        var worst = results.MaxBy(result => result.TimeOverCsdp)!;
        return $"ours / CSDP is {Mean(results):F2} in geometric mean and {worst.TimeOverCsdp:F2} at worst ({Name(worst)})";
    }
}
