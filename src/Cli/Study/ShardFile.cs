using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Study;

/// <summary>
/// The trials of one shard as JSON Lines: a header with the whole scenario, then one line for each trial. Numbers are written
/// with all their digits, so that statistics taken from the file are those of the run. docs/studies.md describes the format.
/// </summary>
/// <param name="Scenario">The whole study.</param>
/// <param name="Shard">The part that the file holds.</param>
/// <param name="Release">The release of sparrow that began it: another may round differently.</param>
internal sealed partial record ShardFile(Scenario Scenario, Shard Shard, string Release)
{
    /// <summary>Version 2 adds azimuths and elevations to the outcomes. A study of a line is still written as 1.</summary>
    private const int LineVersion = 1, Version = 2;

    private const string Format = "sparrow-shard";

    /// <summary>Longer than any header, and keeps a file without line feeds from being read whole.</summary>
    private const int LongestLine = 1 << 24;

    private static readonly JsonSerializerOptions TrialFormat = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowDuplicateProperties = false,
    };

    public static string ThisRelease { get; } = typeof(ShardFile).Assembly.GetName().Version!.ToString(3);

    public string HeaderLine => JsonSerializer.Serialize(new
    {
        format = Format,
        version = ScenarioFile.IsLine(Scenario) ? LineVersion : Version,
        release = Release,
        shard = Shard.Index,
        shards = Shard.Count,
        scenario = ScenarioFile.Canonical(Scenario),
    });

    public static string Line(Trial trial) => JsonSerializer.Serialize(trial, TrialFormat);

    /// <summary>Reads the header alone.</summary>
    public static ShardFile Open(string path) => Failure.About(path, () =>
    {
        using var stream = File.Exists(path) ? File.OpenRead(path) : throw new FormatException("there is no such file.");
        var header = Header(Lines(stream).FirstOrDefault().Text ?? "");
        JsonFields.CheckVersion(header, Version);
        var fields = new JsonFields(header, "the header", "format", "version", "release", "shard", "shards", "scenario");
        var count = fields.Whole("shards", 1, Shard.MostShards);
        return new ShardFile(
            ScenarioFile.From(fields["scenario"]), new(fields.Whole("shard", 1, count), count), fields.Text("release"));
    });

    /// <summary>
    /// The lines that end in a line feed, each with the offset after it. One that a kill cut short is left out.
    /// </summary>
    public static IEnumerable<(string Text, long End)> Lines(Stream stream)
    {
        using var line = new MemoryStream();
        for (var next = stream.ReadByte(); next >= 0 && line.Length < LongestLine; next = stream.ReadByte())
        {
            line.WriteByte((byte)next);
            if (next == '\n')
            {
                var text = Encoding.UTF8.GetString(line.GetBuffer(), 0, (int)line.Length);
                yield return (text.TrimStart('\uFEFF').TrimEnd(), stream.Position);
                line.SetLength(0);
            }
        }
    }

    /// <summary>Whether a line is this header, but for the release that it names.</summary>
    public bool IsHeaderInAnyRelease(string line) =>
        line == (this with { Release = ReleaseField().Match(line).Groups[1].Value }).HeaderLine;

    /// <summary>The trials of a finished file with this header. A file that is damaged or cut short is refused.</summary>
    public IEnumerable<Trial> ReadTrials(string path)
    {
        using var stream = File.OpenRead(path);
        long line = 1, count = 0;
        foreach (var (text, _) in Lines(stream).Skip(1))
        {
            line++;
            if (text.Length > 0)
            {
                count++;
                yield return ParseTrial(text)
                    ?? throw new UsageException($"{path}, line {line}: this is no trial of shard {Shard}. {Remedy}");
            }
        }

        if (count != Shard.Size(Scenario))
        {
            throw new UsageException($"{path} holds {count} trials, and shard {Shard} has {Shard.Size(Scenario)}. {Remedy}");
        }
    }

    /// <summary>The trial on a line, or null if the line is damaged or belongs elsewhere.</summary>
    public Trial? ParseTrial(string line)
    {
        try
        {
            return JsonSerializer.Deserialize<Trial>(line, TrialFormat) is { } trial
                && (uint)trial.Point < Scenario.Values.Count
                && (uint)trial.Number < Scenario.Trials
                && Shard.Holds(Scenario, trial.Point, trial.Number)
                && trial.Outcomes.All(outcome => outcome is not null)
                ? trial
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private string Remedy => $"Run sparrow study with --shard {Shard} again.";

    [GeneratedRegex("\"release\":\"([^\"]*)\"")]
    private static partial Regex ReleaseField();

    private static JsonElement Header(string line)
    {
        try
        {
            var header = JsonElement.Parse(line);
            if (header.GetProperty("format").ValueEquals(Format))
            {
                return header;
            }
        }
        catch (Exception exception) when (exception is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            // Whatever else the file is, the message below says what matters.
        }

        throw new FormatException("this is not a shard file. Those are the .jsonl files that sparrow study --shard writes.");
    }
}
