using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using SparrowSdp.Cli.Estimate;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Study;

/// <summary>A <see cref="Scenario"/> as JSON. docs/studies.md describes the format.</summary>
internal static class ScenarioFile
{
    /// <summary>Version 2 adds the imperfections, and 3 geometries. A scenario is written in the first that holds it.</summary>
    private const int IdealVersion = 1, ImperfectVersion = 2, Version = 3;

    /// <summary>A larger file was named by mistake, and is not read to its end.</summary>
    private const int MostBytes = 1 << 20;

    /// <summary>Bounds the list of positions that one number can ask for.</summary>
    private const int MostSensors = 100_000;

    private static readonly string[] Keys =
    [
        "version", "description", "sensors", "positions", "frequencies", "angles", "powers", "correlation", "snr", "snapshots",
        "sweep", "methods", "trials", "seed", "grid", "noiseKnown", "refine", "imperfections", .. ScenarioGeometry.Keys,
    ];

    private static readonly string[] ImperfectionKeys =
        ["gainError", "phaseError", "coupling", "noiseSpread", "noiseCorrelation", "offset", "oversampling"];

    private static readonly JsonSerializerOptions Spelling = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static Scenario Read(string path)
    {
        if (path != "-" && !File.Exists(path))
        {
            throw new UsageException($"{path}: there is no such file.");
        }

        using var file = path == "-" ? Console.OpenStandardInput() : File.OpenRead(path);
        var bytes = new byte[MostBytes + 1];
        var stored = new MemoryStream(bytes, 0, file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        Stream plain = bytes is [0x1F, 0x8B, ..] ? new GZipStream(stored, CompressionMode.Decompress) : stored;

        // The reader notices the byte order marks of UTF-8 and UTF-16.
        using var reader = new StreamReader(plain);
        var text = new char[MostBytes + 1];
        var length = reader.ReadBlock(text);
        return Math.Max(length, stored.Length) <= MostBytes
            ? Parse(new string(text, 0, length))
            : throw new FormatException("a scenario is at most 1 MB.");
    }

    public static Scenario Parse(string json)
    {
        try
        {
            var syntax = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
            return From(JsonElement.Parse(json, syntax));
        }
        catch (JsonException) when (string.IsNullOrWhiteSpace(json))
        {
            throw new FormatException("the file is empty. sparrow study --help shows a scenario.");
        }
        catch (JsonException exception)
        {
            throw new FormatException(
                $"line {exception.LineNumber + 1}, column {exception.BytePositionInLine + 1}: this is not valid JSON. " +
                "Check the quotes, commas and brackets there.");
        }
        catch (InvalidOperationException)
        {
            throw new FormatException("a \\u escape in it is not a character. Remove it.");
        }
    }

    public static Scenario From(JsonElement element)
    {
        JsonFields.CheckVersion(element, Version);
        var fields = new JsonFields(element, "the scenario", Keys);
        var sweep = new JsonFields(fields["sweep"], "the sweep", "quantity", "values");
        var quantity = ParseQuantity(sweep.Text("quantity"));
        var scenario = new Scenario
        {
            Scene = Places(fields, quantity) with
            {
                Powers = fields.Has("powers") ? fields.Numbers("powers") : null,
                Correlation = fields.Has("correlation") ? fields.Number("correlation") : 0,
                SnrDecibels = quantity != SweptQuantity.Snr || fields.Has("snr") ? fields.Number("snr") : 0,
                Snapshots = quantity != SweptQuantity.Snapshots || fields.Has("snapshots") ? fields.Whole("snapshots", 1) : 1,
                Imperfections = fields.Has("imperfections") ? ReadImperfections(fields) : new(),
            },
            Sweep = quantity,
            Values = sweep.Numbers("values"),
            Methods = Array.ConvertAll(fields.Texts("methods"), MethodOptions.Parse),
            Trials = fields.Whole("trials", 1),
            Seed = fields.Has("seed") ? fields.Whole("seed", int.MinValue) : 0,
            NoiseKnown = !fields.Has("noiseKnown") || fields.Flag("noiseKnown"),
            Refine = fields.Has("refine") && fields.Flag("refine"),
        };
        return fields.Has("grid") ? scenario with { GridSize = fields.Whole("grid", 1) } : scenario;
    }

    /// <summary>The scenario with every default spelt out, so that two are the same exactly when their texts are.</summary>
    public static JsonElement Canonical(Scenario scenario) => JsonSerializer.SerializeToElement(new
    {
        version = !IsLine(scenario) ? Version : IsIdeal(scenario) ? IdealVersion : ImperfectVersion,
        positions = IsLine(scenario) ? scenario.Scene.Positions : null,
        frequencies = IsLine(scenario) ? scenario.Scene.Frequencies : null,
        geometry = scenario.Scene.Geometry?.Select(position => (double[])[position.X, position.Y, position.Z]),
        azimuths = IsLine(scenario) ? null : scenario.Scene.Directions.Select(direction => direction.Azimuth),
        elevations = IsLine(scenario) ? null : scenario.Scene.Directions.Select(direction => direction.Elevation),
        elevationKnown = IsLine(scenario) ? (bool?)null : scenario.Scene.ElevationKnown,
        powers = scenario.Scene.Powers ?? [.. Enumerable.Repeat(1.0, Sources(scenario))],
        correlation = scenario.Scene.Correlation,
        snr = scenario.Scene.SnrDecibels,
        snapshots = scenario.Scene.Snapshots,
        sweep = new { quantity = NameOf(scenario.Sweep), values = scenario.Values },
        methods = scenario.Methods.Select(MethodNames.Name),
        trials = scenario.Trials,
        seed = scenario.Seed,
        grid = scenario.GridSize,
        noiseKnown = scenario.NoiseKnown,
        refine = scenario.Refine,
        imperfections = IsIdeal(scenario) ? null : scenario.Scene.Imperfections,
    }, Spelling);

    /// <summary>The first key in which two scenarios differ; null if they are the same.</summary>
    public static string? Difference(Scenario a, Scenario b) => IsLine(a) != IsLine(b) ? "geometry"
        : IsIdeal(a) != IsIdeal(b) ? "imperfections"
        : Canonical(a).EnumerateObject().Zip(Canonical(b).EnumerateObject())
            .Where(pair => pair.First.Value.GetRawText() != pair.Second.Value.GetRawText())
            .Select(pair => pair.First.Name)
            .FirstOrDefault();

    public static string NameOf(SweptQuantity quantity) => quantity.ToString().ToLowerInvariant();

    public static bool IsLine(Scenario scenario) => scenario.Scene.Geometry is null;

    public static int Sources(Scenario scenario) => scenario.Scene.Frequencies.Count + scenario.Scene.Directions.Count;

    private static bool IsIdeal(Scenario scenario) => scenario.Scene.Imperfections == new Imperfections();

    private static Imperfections ReadImperfections(JsonFields scenario)
    {
        if (scenario.Number("version") == IdealVersion)
        {
            throw new FormatException($"'imperfections' needs \"version\": {ImperfectVersion}. Nothing else changes with it.");
        }

        var fields = new JsonFields(scenario["imperfections"], "the imperfections", ImperfectionKeys);
        double Size(string key, double ideal = 0) => fields.Has(key) ? fields.Number(key) : ideal;
        return new()
        {
            GainError = Size("gainError"),
            PhaseError = Size("phaseError"),
            Coupling = Size("coupling"),
            NoiseSpread = Size("noiseSpread"),
            NoiseCorrelation = Size("noiseCorrelation"),
            Offset = Size("offset"),
            Oversampling = Size("oversampling", 1),
        };
    }

    private static SweptQuantity ParseQuantity(string name)
    {
        var known = Enum.GetValues<SweptQuantity>().ToDictionary(NameOf, StringComparer.OrdinalIgnoreCase);
        return known.TryGetValue(name, out var quantity)
            ? quantity
            : throw new FormatException($"the swept quantity {Suggestion.Unknown(name, [.. known.Keys])}");
    }

    private static Scene Places(JsonFields fields, SweptQuantity swept) => Array.Find(ScenarioGeometry.Keys, fields.Has) switch
    {
        null => new() { Positions = Positions(fields, swept), Frequencies = Frequencies(fields) },
        _ when fields.Number("version") == Version => ScenarioGeometry.Read(fields),
        var key => throw new FormatException($"'{key}' needs \"version\": {Version}. Nothing else changes with it."),
    };

    private static double[] Positions(JsonFields json, SweptQuantity swept) => (json.Has("sensors"), json.Has("positions")) switch
    {
        (false, true) => json.Numbers("positions"),
        (_, false) when swept == SweptQuantity.Sensors => [],
        (true, false) => [.. Enumerable.Range(0, json.Whole("sensors", 2, MostSensors)).Select(m => (double)m)],
        _ => throw new FormatException("give the array as either 'sensors' or 'positions'."),
    };

    private static double[] Frequencies(JsonFields fields) => (fields.Has("frequencies"), fields.Has("angles")) switch
    {
        (true, false) => fields.Numbers("frequencies"),
        (false, true) => Array.ConvertAll(fields.Numbers("angles"), angle => Math.Abs(angle) <= 90
            ? Units.Frequency(angle)
            : throw new FormatException("'angles' are degrees from broadside, from -90 to 90.")),
        _ => throw new FormatException("give the sources as either 'frequencies' or 'angles'."),
    };
}
