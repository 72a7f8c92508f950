using SparrowSdp.Sdp;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>Times gridless SPARROW beside general solvers that are given the same program.</summary>
internal static class GridlessSpeed
{
    // The peers print eight digits, and stop at a gap relative to 1 + |objective|.
    private const double Agreement = 1e-6;

    /// <summary>The most that the typed model's time over the builder's may be.</summary>
    private const double MostTyped = 1.3;

    // The least that the fastest peer's time over ours may be. For atoms, the peers are those that read SDPA files.
    private static readonly Dictionary<(int M, int N), (double Gridless, double Atoms)> Floors = new()
    {
        [(6, 50)] = (11, 50),
        [(32, 50)] = (30, 500),
        [(64, 100)] = (27, 2000),
        [(128, 10)] = (23, 2000),
    };

    public static IEnumerable<(int M, int N)> Sizes => Floors.Keys;

    public static void Run(Findings findings, GridlessPeers peers, IEnumerable<(int M, int N)> sizes)
    {
        Findings.Section("Gridless SPARROW", $"Two sources at 10 dB, tolerance {Peer.Tolerance:0e0}, one thread, medians. "
            + "Our times run from snapshots in memory to the answer, after warm-up; in brackets is the fastest peer's time over "
            + "ours. The peers get the program's smallest form in real arithmetic, but SCS in its complex cones. Their times are "
            + "less their start-up, and a peer is stopped once it is slower than the fastest.");
        var table = new MarkdownTable(["M, N", .. peers.Names, "`gridless`", "`atoms`", "typed by hand"]);
        List<(bool Met, string Claim)> checks = [];
        foreach (var (m, n) in sizes)
        {
            var workload = new Workload(m, n);
            var ours = TimeOurs(workload);
            var theirs = peers.Time(workload);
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
        (string Name, Func<double> Solve)[] ways =
        [
            ("`gridless`", () => Certified(workload.Estimate(Method.Gridless))),
            ("`atoms`", () => Certified(workload.Estimate(Method.Atoms))),
            ("the typed model", () => workload.Typed().Solve(options) is { Status: SolveStatus.Optimal } solution
                ? solution.Objective
                : double.NaN),
        ];
        double atoms = Timing.WarmMedian(() => ways[1].Solve());

        // These two are compared with each other, so they take turns.
        Timing.WarmUp(() => _ = ways[0].Solve() + ways[2].Solve());
        var (builder, typed) = Timing.InTurns(() => ways[0].Solve(), () => ways[2].Solve(), budget: 3);
        return [.. ways.Zip([builder, atoms, typed], (way, seconds) => new Entrant(way.Name, seconds, way.Solve()))];

        static double Certified(Optimum optimum) =>
            optimum is { Gap: <= Peer.Tolerance, SolverStatus: null or SolveStatus.Optimal } ? optimum.Objective : double.NaN;
    }

    private static IEnumerable<(bool, string)> Checks((int M, int N) size, Entrant[] ours, List<Entrant> peers)
    {
        var differences = ours.Skip(1).Concat(peers)
            .Select(other => (other.Name, Value: Math.Abs(other.Objective / ours[0].Objective - 1)))
            .ToList();
        yield return (differences.TrueForAll(difference => difference.Value <= Agreement),
            $"{size}, objectives within {Agreement:0e0} of {ours[0].Name}: "
                + string.Join(", ", differences.Select(difference => $"{difference.Name} {difference.Value:0e0}")));

        double typed = ours[2].Seconds / ours[0].Seconds;
        yield return (typed <= MostTyped, $"{size}, {ours[2].Name} takes {typed:F2} times as long; the most is {MostTyped}");
        if (Floors.TryGetValue(size, out var floors))
        {
            yield return Lead(ours[0], peers, floors.Gridless);
            if (peers.FindAll(peer => Peer.All.Any(reader => reader.Name == peer.Name)) is [_, ..] readers)
            {
                yield return Lead(ours[1], readers, floors.Atoms);
            }
        }

        (bool, string) Lead(Entrant our, List<Entrant> among, double floor)
        {
            var fastest = among.MinBy(peer => peer.Seconds)!;
            double ratio = fastest.Seconds / our.Seconds;
            return (ratio >= floor,
                $"{size}, {our.Name} is {Ratio(ratio)} times as fast as {fastest.Name}; the floor is {floor}");
        }
    }

    private static string Ratio(double ratio) => ratio < 20 ? $"{ratio:F1}" : $"{ratio:F0}";
}
