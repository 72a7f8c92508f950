using System.Text.Json;
using SparrowSdp.Cli.Shell;

namespace SparrowSdp.Cli.Tests;

/// <summary>What a user sees of one run of the tool.</summary>
internal sealed record ToolRun(int ExitCode, string Out, string Error)
{
    public static ToolRun Of(params string[] args) => Of(args, CancellationToken.None);

    public static ToolRun Of(string[] args, CancellationToken cancellationToken)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var exitCode = Tool.Run(args, new Terminal(output, error), cancellationToken);
        return new ToolRun(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>Each line of the output as JSON.</summary>
    public JsonElement[] JsonLines() =>
        [.. Out.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    /// <summary>Asserts exit code 0 and returns the one JSON object that was printed.</summary>
    public JsonElement Answer() => Assert.Single(Succeeded().JsonLines());

    public ToolRun Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts exit code 2, no results, and a single line of error that holds all of <paramref name="words"/>.</summary>
    public void Refused(params string[] words)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Out}{Error}");
        Assert.Empty(Out);
        var message = Assert.Single(Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.StartsWith("error: ", message, StringComparison.Ordinal);
        Assert.DoesNotContain("(Parameter", message, StringComparison.Ordinal);
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.OrdinalIgnoreCase));
    }
}
