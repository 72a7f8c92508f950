using SparrowSdp.Sdp;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>Times gridless SPARROW beside general solvers that are given the same program.</summary>
internal static class GridlessSpeed
{
    // The peers print eight digits, and stop at a gap relative to 1 + |objective|.
    private const double Agreement = 1e-6;
    private const double PeerBudget = 2;

    // The least that the fastest peer's time over ours may be.
    private static readonly Dictionary<(int M, int N), (double Gridless, double Atoms, double? Typed)> Floors = new()
    {
        [(6, 50)] = (4, 50, null),
        [(32, 50)] = (20, 500, null),
        [(64, 100)] = (60, 2000, 20),
        [(128, 10)] = (30, 2000, null),
    };

    public static IEnumerable<(int M, int N)> Sizes => Floors.Keys;

    public static void Run(Findings findings, PeerBench bench, IReadOnlyList<Peer> peers, IEnumerable<(int M, int N)> sizes)
    {
        Findings.Section("Gridless SPARROW", $"Two sources at 10 dB, tolerance {Peer.Tolerance:0e0}, one thread, medians. "
            + "Our times run from snapshots in memory to the answer, after warm-up; in brackets is the fastest peer's time over "
            + "ours. The peers get the program's smallest form as a real SDPA file. Their times are less their start-up, and "
            + "a peer is stopped once it is slower than the fastest.");
        var table = new MarkdownTable(["M, N", .. peers.Select(peer => peer.Name), "`gridless`", "`atoms`", "typed by hand"]);
        List<(bool Met, string Claim)> checks = [];
        foreach (var (m, n) in sizes)
        {
            var workload = new Workload(m, n);
            var ours = TimeOurs(workload);
            var theirs = TimePeers(bench, peers, bench.Export(workload.Compact().ToConicProgram()));
            var finished = theirs.OfType<Entrant>().ToList();
            double fastest = finished.Min(peer => peer.Seconds);
            table.Add(
            [
                $"{m}, {n}", .. theirs.Select(peer => peer is null ? "slower" : Findings.Time(peer.Seconds)),
                .. ours.Select(our => $"{Findings.Time(our.Seconds)} ({Ratio(fastest / our.Seconds)}×)"),
            ]);
            checks.AddRange(Checks((m, n), ours, finished));
        }

        table.Print();
        checks.ForEach(check => findings.Check(check.Met, check.Claim));
    }

    private static Entrant[] TimeOurs(Workload workload)
    {
        var options = new SolverOptions { Threads = 1, Tolerance = Peer.Tolerance };
        return
        [
            Time("`gridless`", () => Certified(workload.Estimate(Method.Gridless))),
            Time("`atoms`", () => Certified(workload.Estimate(Method.Atoms))),
            Time("the typed model", () => workload.Typed().Solve(options).Objective),
        ];

        static Entrant Time(string name, Func<double> solve) => new(name, Timing.WarmMedian(() => solve()), solve());
        static double Certified(Optimum optimum) => optimum.Gap <= Peer.Tolerance ? optimum.Objective : double.NaN;
    }

    private static List<Entrant?> TimePeers(PeerBench bench, IReadOnlyList<Peer> peers, string path)
    {
        List<Entrant?> entrants = [];
        foreach (var peer in peers)
        {
            // The extra second is far more than any start-up, so no peer that would have won is stopped.
            TimeSpan? limit = entrants.Min(other => other?.Seconds) is { } fastest ? TimeSpan.FromSeconds(fastest + 1) : null;
            var result = bench.Time(peer, path, PeerBudget, limit);
            entrants.Add(result is null ? null : new(peer.Name, result.Seconds, peer.Objective(result.Output)));
        }

        return entrants;
    }

    private static IEnumerable<(bool, string)> Checks((int M, int N) size, Entrant[] ours, List<Entrant> peers)
    {
        var differences = ours.Skip(1).Concat(peers)
            .Select(other => (other.Name, Value: Math.Abs(other.Objective / ours[0].Objective - 1)))
            .ToList();
        yield return (differences.TrueForAll(difference => difference.Value <= Agreement),
            $"{size}, objectives within {Agreement:0e0} of {ours[0].Name}: "
                + string.Join(", ", differences.Select(difference => $"{difference.Name} {difference.Value:0e0}")));

        if (Floors.TryGetValue(size, out var floors))
        {
            foreach (var (our, floor) in ours.Zip([floors.Gridless, floors.Atoms, floors.Typed]).Where(pair => pair.Second > 0))
            {
                double ratio = peers.Min(peer => peer.Seconds) / our.Seconds;
                yield return (ratio >= floor, $"{size}, {our.Name} is {Ratio(ratio)} times as fast; the floor is {floor}");
            }
        }
    }

    private static string Ratio(double ratio) => ratio < 20 ? $"{ratio:F1}" : $"{ratio:F0}";

    private sealed record Entrant(string Name, double Seconds, double Objective);
}
