using System.CommandLine;
using SparrowSdp.Cli.Shell;

namespace SparrowSdp.Cli.Study;

/// <summary><c>sparrow merge</c>: joins the shards of a study into its table and plot.</summary>
internal sealed class MergeCommand : Subcommand
{
    private readonly Argument<string[]> files = new("SHARDS")
    {
        Description = "Every file that sparrow study --shard wrote, in any order.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> output = Define.Text(
        "--output", "NAME", "Write NAME.csv and NAME.svg, or into the folder NAME. Default: the shards' name, in this folder.");
    private readonly Option<bool> json = Define.Json();

    public MergeCommand()
        : base("merge", "Join the shards of a study into the table and plot that a single run gives.")
    {
        Add(files);
        this.AddAll(output, json);
    }

    public override IReadOnlyList<string> Examples => ["sparrow merge snr.shard-*.jsonl"];

    public override int Run(ParseResult arguments, Terminal terminal, CancellationToken cancellationToken)
    {
        string[] paths = [.. arguments.GetRequiredValue(files).SelectMany(Expand)];
        var shards = Array.ConvertAll(paths, path => (Path: path, File: ShardFile.Open(path)));
        CheckSet(shards);

        var stem = Path.GetFileNameWithoutExtension(paths[0]);
        var suffix = stem.LastIndexOf(".shard-", StringComparison.Ordinal);
        var report =
            new StudyReport(StudyReport.OutputName(arguments.GetValue(output), suffix > 0 ? stem[..suffix] : stem), paths);
        var study = Failure.About(paths[0], () => new Sparrow.Study(shards[0].File.Scenario));
        var current = paths[0];
        var trials = shards.SelectMany(shard =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            return shard.File.ReadTrials(current = shard.Path);
        });
        try
        {
            return report.Write(study.Scenario, study.Summarize(trials), terminal, arguments.GetValue(json));
        }
        catch (ArgumentException exception)
        {
            throw new UsageException($"{current}: {Failure.From(exception).Message} Delete the file and run that shard again.");
        }
    }

    // Windows shells leave wildcards to the program.
    private static IEnumerable<string> Expand(string pattern)
    {
        var folder = Path.GetDirectoryName(pattern) is { Length: > 0 } given ? given : ".";
        var matches = pattern.Contains('*', StringComparison.Ordinal) && Directory.Exists(folder)
            ? Directory.GetFiles(folder, Path.GetFileName(pattern))
            : [];
        return matches.DefaultIfEmpty(pattern).Order(StringComparer.Ordinal);
    }

    private static void CheckSet((string Path, ShardFile File)[] shards)
    {
        var (firstPath, first) = shards[0];
        var seen = new Dictionary<int, string>();
        foreach (var (path, file) in shards)
        {
            if (Mismatch(file, first) is { } mismatch)
            {
                throw new UsageException(
                    $"{path} belongs to another study than {firstPath}: {mismatch}. Merge the shards of one run.");
            }

            if (!seen.TryAdd(file.Shard.Index, path))
            {
                throw new UsageException(
                    $"Shard {file.Shard} is repeated: {seen[file.Shard.Index]} and {path}. Give each shard once.");
            }
        }

        Shard[] missing =
            [.. Enumerable.Range(1, first.Shard.Count).Except(seen.Keys).Select(i => first.Shard with { Index = i })];
        if (missing.Length > 0)
        {
            var list = string.Join(", ", missing.Take(10)) + (missing.Length > 10 ? $" and {missing.Length - 10} more" : "");
            throw new UsageException(missing.Length == 1
                ? $"Shard {list} is missing. Run sparrow study with --shard {list}, and merge all the files."
                : $"Shards {list} are missing. Run sparrow study with --shard for each, and merge all the files.");
        }
    }

    private static string? Mismatch(ShardFile a, ShardFile b) => ScenarioFile.Difference(a.Scenario, b.Scenario) switch
    {
        { } key => $"the scenarios differ in '{key}'",
        _ when a.Shard.Count != b.Shard.Count => $"it is one of {a.Shard.Count} shards, not of {b.Shard.Count}",
        _ when a.Release != b.Release => $"it was run by sparrow {a.Release}, not {b.Release}",
        _ => null,
    };
}
