using SparrowSdp.Cli;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Cli.Study;
using SparrowSdp.Sparrow;
using SparrowSdp.Sparrow.Studies;

namespace SparrowSdp.Validation.Paper;

/// <summary>All trials of one of the paper's scenarios.</summary>
internal sealed record Run(Scenario Scenario, TrialTable Trials)
{
    /// <summary>
    /// Runs the scenario as a user would, by <c>sparrow study</c>, which reuses what it left in the folder before.
    /// </summary>
    public static Run Of(string name, string folder, int? trials, int? threads)
    {
        Console.Error.WriteLine($"{name}:");
        var scenario = Path.Join(AppContext.BaseDirectory, "Paper", "scenarios", name + ".json");
        string[] arguments =
        [
            "study", scenario, "--shard", "1/1", "--output", folder,
            .. trials is null ? [] : new[] { "--trials", $"{trials}" },
            .. threads is null ? [] : new[] { "--threads", $"{threads}" },
        ];
        if (Tool.Run(arguments, new Terminal(Console.Out, Console.Error, ShowsProgress: !Console.IsErrorRedirected)) != 0)
        {
            throw new InvalidOperationException($"The study {name} failed.");
        }

        var path = Path.Join(folder, $"{name}.shard-1-of-1.jsonl");
        var file = ShardFile.Open(path);
        var table = new Study(file.Scenario).NewTable();
        foreach (var trial in file.ReadTrials(path))
        {
            table.Add(trial);
        }

        return new(file.Scenario, table);
    }
}
