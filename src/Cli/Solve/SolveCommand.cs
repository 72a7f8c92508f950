using System.CommandLine;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;
using SparrowSdp.Sdp;

namespace SparrowSdp.Cli.Solve;

/// <summary><c>sparrow solve</c>: a conic program from an SDPA, SeDuMi or CBF file.</summary>
internal sealed class SolveCommand : Subcommand
{
    private readonly Argument<string> file =
        new("FILE") { Description = "SDPA (.dat-s, .dat, .dat-c), SeDuMi (.mat) or CBF (.cbf)." };

    private readonly Option<double?> tolerance = Define.Parsed<double?>(
        "--tolerance", "E", "The bound on the six DIMACS errors. Default: 1e-8.", text =>
            Typed.Number(text) is > 0 and < 1 and var value ? value : throw new FormatException("it must lie between 0 and 1."));

    private readonly Option<int?> maxIterations =
        Define.Count("--max-iterations", "N", "Stop after so many iterations. Default: 200.", least: 0);

    private readonly Option<double?> timeLimit =
        Define.Positive("--time-limit", "SECONDS", "Stop after so long. Default: never.");

    private readonly Option<long?> memoryLimit = Define.Parsed<long?>(
        "--memory-limit", "SIZE", "Refuse a problem that needs more, such as 500MB. Default: the machine's.", ParseSize);

    private readonly Option<int?> threads = Define.Threads();
    private readonly Option<bool> verbose = Define.Flag("--verbose", "Log each iteration on standard error.");
    private readonly Option<string?> solution = Define.Text("--solution", "FILE", "Write the solution in CSDP's format.");
    private readonly Option<bool> json = Define.Json();

    public SolveCommand()
        : base("solve", "Solve a conic program, in the sign convention of its file's format.")
    {
        Add(file);
        this.AddAll(tolerance, maxIterations, timeLimit, memoryLimit, threads, verbose, solution, json);
    }

    /// <summary>Gives the problem for FILE. The C interface builds it from arrays instead.</summary>
    public Func<string, ProblemFile> Read { get; init; } = ProblemFile.Read;

    /// <summary>Is handed the solution, whose vectors the report leaves out.</summary>
    public Action<ProblemFile, ConicSolution>? Solved { get; init; }

    public override IReadOnlyList<string> Examples =>
    [
        "sparrow solve examples/pentagon.dat-s",
        "sparrow solve problem.mat --verbose --time-limit 60 --solution problem.sol",
    ];

    public override int Run(ParseResult arguments, Terminal terminal, CancellationToken cancellationToken)
    {
        var path = arguments.GetRequiredValue(file);
        var solutionPath = arguments.GetValue(solution);
        if (solutionPath is not null)
        {
            OutputFile.Check(solutionPath, path);
        }

        var problem = terminal.QuitIfCancelled(() => Read(path), cancellationToken);
        var options = ReadOptions(arguments) with
        {
            Progress = arguments.GetValue(verbose) ? new IterationLog(terminal.Error, problem).Write : null,
        };
        var result = Failure.About(path, () => problem.Program.Solve(options, cancellationToken));
        Solved?.Invoke(problem, result);
        var report = new SolveReport(problem, result);
        terminal.Warn(report.Warnings);
        terminal.Print(arguments.GetValue(json), report.WriteFields, report.WriteTable);
        if (solutionPath is not null)
        {
            OutputFile.WriteText(solutionPath, writer => SdpaFile.WriteSolution(writer, result), path);
        }

        return report.IsAnswer ? ExitCode.Answer : ExitCode.NoAnswer;
    }

    private SolverOptions ReadOptions(ParseResult arguments)
    {
        const double Century = 100 * 365.25 * 24 * 3600;
        var defaults = new SolverOptions();
        return defaults with
        {
            Tolerance = arguments.GetValue(tolerance) ?? defaults.Tolerance,
            MaxIterations = arguments.GetValue(maxIterations) ?? defaults.MaxIterations,
            TimeLimit = arguments.GetValue(timeLimit) is < Century and var seconds ? TimeSpan.FromSeconds(seconds) : null,
            MemoryLimit = arguments.GetValue(memoryLimit),
            Threads = arguments.GetValue(threads) ?? defaults.Threads,
        };
    }

    private static long? ParseSize(string text)
    {
        var size = text.ToUpperInvariant().TrimEnd('B');
        int thousands = size.Length > 1 ? "KMGT".IndexOf(size[^1], StringComparison.Ordinal) + 1 : 0;
        return thousands > 0 && Typed.Number(size[..^1]) * Math.Pow(1000, thousands) is >= 1 and var bytes
            ? long.CreateSaturating(bytes)
            : throw new FormatException("write a size with its unit, such as 500MB or 2GB.");
    }
}
