using SparrowSdp.Sdp;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>Solves public problems, and judges the answers by their reference values.</summary>
internal static class ProblemSuite
{
    private const double AccurateError = 1e-6;

    /// <summary>With a bench, CSDP is timed beside us.</summary>
    public static void Run(Findings findings, List<Reference> problems, int threads, PeerBench? bench, TimeSpan? timeLimit = null)
    {
        Findings.Section("Public problems", $"Tolerance {Peer.Tolerance:0e0}, threads: {threads}. " + (bench is null
            ? "Times are of one solve, and the first ones include compilation."
            : "Times are medians. Ours run from data in memory, after warm-up. CSDP's are less its start-up and include "
                + "reading the file, which for a complex problem is the real twin that we export."));
        var options = new SolverOptions { Threads = threads, Tolerance = Peer.Tolerance, TimeLimit = timeLimit };
        if (bench is not null)
        {
            WarmUp(problems, options);
        }

        string[] csdpHeadings = bench is null ? [] : ["CSDP error", "CSDP time", "ours / CSDP"];
        var table = new MarkdownTable(
            ["problem", "status", "objective", "off by", "DIMACS error", "iterations", "time", .. csdpHeadings, "right"]);
        var results = problems.ConvertAll(problem =>
        {
            var result = ProblemResult.Of(problem, options, bench);
            table.Add([.. Cells(result), .. bench is null ? [] : CsdpCells(result), Cell(result.Verdict)]);
            return result;
        });
        table.Print();
        ProblemTally.Print(results);

        foreach (var collection in results.GroupBy(result => result.Reference.Collection))
        {
            Judge(findings, collection.Key, [.. collection]);
        }

        if (bench is not null)
        {
            CsdpRace.Judge(findings, results);
        }
    }

    /// <summary>Warms up on the quickest problems of each collection. A slow solve compiles the rest while it runs.</summary>
    public static void WarmUp(List<Reference> problems, SolverOptions options)
    {
        var programs = problems.Where(problem => problem.Optimum is not null)
            .Where(problem => problem.CsdpSeconds is not null || CsdpRace.IsSparse(problem))
            .GroupBy(problem => problem.Collection)
            .SelectMany(set => set.OrderBy(problem => (problem.CsdpSeconds, new FileInfo(problem.Path).Length)).Take(3))
            .Select(problem => ProblemReader.Read(problem.Path).Program)
            .ToList();
        Timing.WarmUp(() => programs.ForEach(program => program.Solve(options with { TimeLimit = TimeSpan.FromSeconds(0.2) })));
    }

    private static string[] Cells(ProblemResult result) =>
    [
        result.Reference.Name, result.Status, Cell(result.Objective, "G10"), Cell(result.ObjectiveError, "0.0e0"),
        Cell(result.WorstError, "0.0e0"), $"{result.Iterations}", Findings.Time(result.Seconds),
    ];

    private static string[] CsdpCells(ProblemResult result) => result.Csdp is { } csdp
        ?
        [
            Cell(Peer.Numbers("DIMACS error measures:", csdp.Output).Select(Math.Abs).DefaultIfEmpty(double.NaN).Max(), "0.0e0"),
            Findings.Time(csdp.Seconds), Cell(result.TimeOverCsdp, "F2"),
        ]
        : ["", "", ""];

    private static string Cell(Verdict verdict) => verdict switch
    {
        Verdict.Right => "yes",
        Verdict.Wrong => "**NO**",
        _ => "",
    };

    private static string Cell(double value, string format) =>
        double.IsFinite(value) ? value.ToString(format, System.Globalization.CultureInfo.InvariantCulture) : "";

    private static void Judge(Findings findings, string collection, List<ProblemResult> results)
    {
        var solvable = results.FindAll(result => result.Reference.Optimum is not null);
        var open = results.FindAll(result => result.Reference.Expected.Length == 0);
        Count(solvable, result => result.IsRight, $"optima within a relative {ProblemResult.ObjectiveTolerance:0e0}");

        // SDPLIB holds problems with no interior, on which CSDP too stops short: 50 of its 52 are asked for.
        Count(solvable, result => result.WorstError <= AccurateError, $"with all DIMACS errors at most {AccurateError:0e0}",
            spare: collection == "sdplib" ? 2 : 0);
        Count([.. results.Except(solvable).Except(open)], result => result.IsRight, "certificates and refusals as expected");
        Count(open, result => result.IsRight, "without a reference value are called optimal only if they meet the tolerance");

        void Count(List<ProblemResult> among, Predicate<ProblemResult> good, string what, int spare = 0)
        {
            var bad = among.FindAll(result => !good(result)).ConvertAll(result => Path.GetFileName(result.Reference.Name));
            if (among.Count > 0)
            {
                findings.Check(bad.Count <= spare, $"{collection}, {among.Count - bad.Count} of {among.Count} {what}"
                    + (bad.Count > 0 ? $" (not {string.Join(", ", bad)})" : ""));
            }
        }
    }
}
