using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace SparrowSdp.Cli.Shell;

/// <summary>The standard help, followed by the command's examples, or by the first of each command.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction().Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var examples = (command as Subcommand)?.Examples ?? command.Subcommands.Cast<Subcommand>().Select(c => c.Examples[0]);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (var example in examples)
        {
            output.WriteLine($"  {example}");
        }

        return ExitCode.Answer;
    }
}
