using SparrowSdp.Formats;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>One solver's time and optimum.</summary>
internal sealed record Entrant(string Name, double Seconds, double Objective);

/// <summary>Times the other solvers on gridless SPARROW. Each is stopped once it is slower than the fastest before it.</summary>
/// <param name="bench">Runs those that read SDPA files.</param>
/// <param name="peers">Which of those.</param>
/// <param name="python">One with SCS and Clarabel, or null to leave both out.</param>
internal sealed class GridlessPeers(PeerBench bench, IReadOnlyList<Peer> peers, string? python)
{
    private const double Budget = 2;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    // Clarabel's memory grows as M⁴, so it is not given more sensors than it has already lost at.
    private int tooManyForClarabel = int.MaxValue;

    public IEnumerable<string> Names => peers.Select(peer => peer.Name).Concat(python is null ? [] : ["SCS", "Clarabel"]);

    /// <summary>An entrant for each of the <see cref="Names"/>, or null if it was stopped or failed.</summary>
    public List<Entrant?> Time(Workload workload)
    {
        string path = bench.Export(workload.Compact().ToConicProgram());
        List<Entrant?> entrants = [];
        foreach (var peer in peers)
        {
            var result = bench.Time(peer, path, Budget, Limit());
            entrants.Add(result is null ? null : new(peer.Name, result.Seconds, peer.Objective(result.Output)));
        }

        if (python is not null)
        {
            int m = workload.Y.RowCount;
            var scs = ScsPeer.Time(python, workload.Factor(), m, workload.Lambda, Peer.Tolerance, Limit());
            entrants.Add(scs.Status == "solved" ? new("SCS", scs.Seconds, scs.Objective) : null);
            entrants.Add(m < tooManyForClarabel ? Clarabel(python, path, Limit()) : null);
            tooManyForClarabel = entrants[^1] is null ? Math.Min(m, tooManyForClarabel) : tooManyForClarabel;
        }

        return entrants;

        // The extra second is far more than any start-up, so no peer that would have won is stopped.
        TimeSpan Limit() => entrants.Min(other => other?.Seconds) is { } fastest ? TimeSpan.FromSeconds(fastest + 1) : Patience;
    }

    private static Entrant? Clarabel(string python, string path, TimeSpan limit)
    {
        using var clarabel = new ClarabelPeer(python);
        var result = clarabel.Time(new Reference("gridless", path, "", null), ProblemFile.Read(path), Budget, limit)[0].Result;
        return result.Status is "solved" or "almostSolved" ? new("Clarabel", result.Seconds, result.Objective) : null;
    }
}
