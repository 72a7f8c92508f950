using SparrowSdp.Cli.Calibrate;
using SparrowSdp.Cli.Estimate;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Cli.Solve;
using SparrowSdp.Cli.Spectra;
using SparrowSdp.Formats;
using SparrowSdp.Native.Abi;
using SparrowSdp.Native.Arguments;
using SparrowSdp.Native.Problems;

namespace SparrowSdp.Native.Calls;

/// <summary>One run of a command of the tool, with its files in memory and what it prints kept.</summary>
/// <param name="log">Gets what the tool would print on standard error, other than warnings and errors.</param>
internal sealed class Call(Action<string> log)
{
    private const string WarningMark = "warning: ", ErrorMark = "error: ", FrameMark = "{\"frame\":";

    private static readonly string ProblemPath = CommandLine.PathOf("problem");
    private static readonly string[] Commands = ["estimate", "calibrate", "spectrum", "solve", "solve_conic"];

    private readonly MemoryFiles files = new();
    private readonly List<string> printed = [], warnings = [];
    private readonly List<OutputArray> arrays = [];

    /// <summary>The outcome of a call that ended in an exception.</summary>
    public static Outcome Failed(Exception exception)
    {
        var failure = Failure.From(exception);
        var status = failure.ExitCode == ExitCode.BadInput ? Status.BadInput
            : exception.GetBaseException() is OperationCanceledException ? Status.Cancelled
            : Status.Failed;
        return new Outcome(status, "", "", Spelling.Respell(failure.Message), []);
    }

    public Outcome Run(string name, List<Value> values, CancellationToken cancellationToken)
    {
        var (command, options) = name switch
        {
            "estimate" => (new EstimateCommand(), values),
            "calibrate" => (new CalibrateCommand(), values),
            "spectrum" => (new SpectrumCommand(), SeriesTable.Join(values)),
            "solve" => Solve(new SeDuMiForm(), values),
            "solve_conic" => Solve(new ConicForm(), values),
            _ => throw new UsageException($"The command {Suggestion.Unknown(name, Commands)}"),
        };
        var arguments = new CommandLine(command, files).Parse(options);
        using Lines output = new(printed.Add), error = new(Sort);
        int exitCode = files.Mount(() => command.Run(arguments, new Terminal(output, error), cancellationToken));
        foreach (var (path, matrix) in files.Outputs)
        {
            if (matrix is not null)
            {
                arrays.Add(new(CommandLine.NameOf(path), matrix.RowCount, matrix.ColumnCount, matrix.ToColumnMajorArray(), true));
            }
        }

        var status = exitCode == ExitCode.Answer ? Status.Answer
            : cancellationToken.IsCancellationRequested ? Status.Cancelled
            : Status.Doubtful;

        // A batch prints a line for each frame, and is a list even if it has only one.
        string json = printed is [var only] && !only.StartsWith(FrameMark, StringComparison.Ordinal)
            ? only
            : $"[{string.Join(',', printed)}]";
        return new Outcome(status, Spelling.Respell(json), Spelling.Respell(string.Join('\n', warnings)), "", arrays);
    }

    /// <summary>The solve command, which reads a file only if no part of the problem is among the arguments.</summary>
    private (Subcommand Command, List<Value> Options) Solve(Problem form, List<Value> values)
    {
        var parts = values.FindAll(form.Takes);
        if (parts.GroupBy(part => part.Name).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new UsageException($"'{repeated.Key}' is given more than once.");
        }

        var command = new SolveCommand
        {
            Read = parts.Count == 0 ? ProblemFile.Read : path => Refusal.Guard(path, () => form.Build(parts)),
            Solved = (problem, solution) => arrays.AddRange(form.Vectors(problem, solution)),
        };
        var standIn = new Value(Value.Data) { Text = ProblemPath };
        return (command, parts.Count == 0 ? values : [.. values.Where(value => !form.Takes(value)), standIn]);
    }

    /// <summary>An error that does not end the command concerns one frame of a batch, so it counts as a warning.</summary>
    private void Sort(string line)
    {
        if (line.StartsWith(WarningMark, StringComparison.Ordinal) || line.StartsWith(ErrorMark, StringComparison.Ordinal))
        {
            warnings.Add(line[(line.IndexOf(' ', StringComparison.Ordinal) + 1)..]);
        }
        else
        {
            log(line);
        }
    }
}
