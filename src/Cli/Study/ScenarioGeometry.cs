using SparrowSdp.Cli.Simulate;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Study;

/// <summary>The keys of a scenario that place sensors and sources off a line.</summary>
internal static class ScenarioGeometry
{
    public static readonly string[] Keys = ["geometry", "circle", "azimuths", "elevations", "elevationKnown"];

    private static readonly string[] LineKeys = ["positions", "frequencies", "angles"];

    /// <summary>The scene's sensors and sources.</summary>
    public static Scene Read(JsonFields fields)
    {
        if (Array.Find(LineKeys, fields.Has) is { } key)
        {
            throw new FormatException(
                $"'{key}' is for a line, and '{Array.Find(Keys, fields.Has)}' for any other array. Keep the keys of one kind.");
        }

        return new()
        {
            Geometry = (fields.Has("geometry"), fields.Has("circle"), fields.Has("sensors")) switch
            {
                (true, false, false) => Array.ConvertAll(fields.Rows("geometry"), Place),
                (false, true, true) => Position.Circle(fields.Whole("sensors", 2), fields.Number("circle")),
                _ => throw new FormatException("give the array as either 'geometry', or 'circle' with 'sensors'."),
            },
            Directions =
                DirectionList.Of(fields.Numbers("azimuths"), fields.Has("elevations") ? fields.Numbers("elevations") : null),
            ElevationKnown = fields.Has("elevationKnown") && fields.Flag("elevationKnown"),
        };
    }

    private static Position Place(double[] row) => row.Length is 2 or 3
        ? new(row[0], row[1], row.ElementAtOrDefault(2))
        : throw new FormatException($"each row of 'geometry' needs x, y and perhaps z, but one has a length of {row.Length}.");
}
