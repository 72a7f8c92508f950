using System.Text.Json;
using SparrowSdp.Cli.Printing;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Estimate;

/// <summary>What is printed of each source: an angle on a line, and otherwise an azimuth and an elevation.</summary>
internal sealed record SourceColumns(bool HasAzimuth, bool HasSpeed)
{
    public string Convention => HasAzimuth
        ? "degrees: azimuth anticlockwise from +x, elevation above the x-y plane"
        : "degrees from broadside, positive towards the last sensor (the largest position)";

    public string[] Headings => HasAzimuth
        ? ["azimuth", "+/-", "elevation", "+/-", .. HasSpeed ? ["apparent speed", "+/-"] : Array.Empty<string>(), "power"]
        : ["angle", "+/-", "frequency", "power"];

    /// <summary>For a table that is printed before all its rows are known.</summary>
    public int[] Widths => HasAzimuth ? [7, 6, 9, 6, .. HasSpeed ? [14, 9] : Array.Empty<int>(), 10] : [7, 6, 9, 10];

    /// <summary>The columns for a request. Collinear sensors may give no azimuth, which only an answer shows.</summary>
    public static SourceColumns For(DirectionOptions options, IReadOnlyList<Source> sources) =>
        new(sources is [var first, ..] ? first.Azimuth is not null : options.Geometry is not null, options.Speed is not null);

    public static void WriteFields(Utf8JsonWriter json, Source source)
    {
        if (source.Azimuth is not null)
        {
            json.WriteFinite("azimuth", source.Azimuth);
            json.WriteFinite("azimuthStandardError", source.AzimuthStandardError);
            json.WriteFinite("elevation", source.Elevation);
            json.WriteFinite("elevationStandardError", source.ElevationStandardError);
        }

        if (source.ApparentSpeed is not null)
        {
            json.WriteFinite("apparentSpeed", source.ApparentSpeed);
            json.WriteFinite("apparentSpeedStandardError", source.ApparentSpeedStandardError);
        }

        json.WriteFinite("frequency", source.Frequency);
        json.WriteFinite("angle", source.Angle);
        json.WriteFinite("power", source.Power);
        json.WriteFinite("standardError", source.StandardError);
        json.WriteFinite("angleStandardError", source.AngleStandardError);
    }

    public string[] Cells(Source source)
    {
        string power = Numbers.Significant(source.Power);
        string[] speed =
            [Numbers.Significant(source.ApparentSpeed, 5), Numbers.Significant(source.ApparentSpeedStandardError, 5)];
        return HasAzimuth
            ? [.. Pair(source.Azimuth, source.AzimuthStandardError), .. Pair(source.Elevation, source.ElevationStandardError),
                .. HasSpeed ? speed : [], power]
            : [.. Pair(source.Angle, source.AngleStandardError), Numbers.Fixed(source.Frequency, 5), power];
    }

    private static string[] Pair(double? degrees, double? error) => [Numbers.Fixed(degrees, 2), Numbers.Fixed(error, 2)];
}
