using System.CommandLine;
using System.Text.RegularExpressions;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>The options that pick some of a folder's problems.</summary>
internal sealed class ProblemChoice
{
    private readonly Option<string> match = new("--match")
    {
        Description = "Only problems whose path in reference.csv matches this regular expression.",
        HelpName = "REGEX",
    };

    private readonly Option<double?> maxSeconds = new("--max-seconds")
    {
        Description = "Leave out problems that take CSDP longer than this, by reference.csv.",
    };

    public ProblemChoice(Command command)
    {
        command.Options.Add(match);
        command.Options.Add(maxSeconds);
    }

    public List<Reference> From(DirectoryInfo folder, ParseResult arguments)
    {
        var pattern = new Regex(arguments.GetValue(match) ?? "");
        var chosen = Reference.ReadAll(folder)
            .FindAll(problem => pattern.IsMatch(problem.Name) && !(problem.CsdpSeconds > arguments.GetValue(maxSeconds)));
        return chosen.Count > 0 ? chosen : throw new ArgumentException("No problem in reference.csv is left to run.");
    }
}
