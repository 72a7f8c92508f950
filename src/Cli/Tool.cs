using System.CommandLine;
using System.CommandLine.Help;
using SparrowSdp.Cli.Calibrate;
using SparrowSdp.Cli.Estimate;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Cli.Simulate;
using SparrowSdp.Cli.Solve;
using SparrowSdp.Cli.Spectra;
using SparrowSdp.Cli.Study;

namespace SparrowSdp.Cli;

/// <summary>The <c>sparrow</c> tool as a function: arguments in, text and an exit code out.</summary>
internal static class Tool
{
    /// <summary>Runs one command line. Every failure becomes one message and an exit code.</summary>
    public static int Run(IReadOnlyList<string> args, Terminal terminal, CancellationToken cancellationToken = default)
    {
        try
        {
            return Dispatch(args, terminal, cancellationToken);
        }
        catch (Exception exception)
        {
            var failure = Failure.From(exception);
            terminal.Fail(failure.Message);
            return failure.ExitCode;
        }
    }

    /// <summary>All commands, in the order that the help lists them.</summary>
    public static RootCommand CreateRoot()
    {
        var root = new RootCommand("Directions of arrival, line spectra and semidefinite programs.")
        {
            new EstimateCommand(),
            new CalibrateCommand(),
            new SpectrumCommand(),
            new SolveCommand(),
            new SimulateCommand(),
            new StudyCommand(),
            new MergeCommand(),
        };
        root.Directives.Clear();
        root.Options.OfType<HelpOption>().Single().Action = new HelpWithExamples();
        root.Options.OfType<VersionOption>().Single().Action = new VersionWithKernels();
        return root;
    }

    /// <summary>Without response files and bundling, "@data.csv" is a file and "-1,0,1" a list.</summary>
    public static ParseResult Parse(Command command, IReadOnlyList<string> args) =>
        command.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });

    private static int Dispatch(IReadOnlyList<string> args, Terminal terminal, CancellationToken cancellationToken)
    {
        var parsed = Parse(CreateRoot(), args.Count == 0 ? ["--help"] : args);
        if (parsed.Action is { ClearsParseErrors: true } && parsed.Errors.Count == 0)
        {
            return parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }

        return UsageCheck.CommandOf(parsed).Run(parsed, terminal, cancellationToken);
    }
}
