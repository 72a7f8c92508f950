using System.CommandLine;

namespace SparrowSdp.Cli.Shell;

/// <summary>One command of the tool. Its constructor adds its arguments and options.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    /// <summary>Whole command lines for the help, the commonest use first.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>Does the work and returns the <see cref="ExitCode"/>. Bad input throws: see <see cref="Failure"/>.</summary>
    public abstract int Run(ParseResult arguments, Terminal terminal, CancellationToken cancellationToken);
}
