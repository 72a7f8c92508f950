using SparrowSdp.Cli.Output;

namespace SparrowSdp.Cli.Shell;

/// <summary>Where a command writes.</summary>
/// <param name="Out">Results.</param>
/// <param name="Error">Progress, warnings and errors.</param>
/// <param name="ShowsProgress">Whether a person watches <paramref name="Error"/>, so that it may be redrawn.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool ShowsProgress = false)
{
    public void Warn(string message) => Error.WriteLine($"warning: {Names.Printable(message)}");

    public void Fail(string message) => Error.WriteLine($"error: {Names.Printable(message)}");
}
