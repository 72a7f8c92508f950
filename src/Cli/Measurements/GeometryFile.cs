using SparrowSdp.Cli.Printing;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Measurements;

/// <summary>The file of <c>--geometry</c>: a row for each sensor, with x, y and perhaps z.</summary>
internal static class GeometryFile
{
    private static readonly string[][] AxisNames =
        [["x", "east", "easting"], ["y", "north", "northing"], ["z", "up", "height", "altitude", "elevation"]];

    private static readonly string[] AngleNames = ["lat", "latitude", "lon", "long", "longitude", "azimuth"];

    public static Position[] Read(string path, ICollection<string> warnings)
    {
        using var file = Open(path);
        var stored = file.ReadMatrix();
        string[] names = [.. file.ColumnNames.Select(FirstWord)];
        if (names.Any(AngleNames.Contains))
        {
            throw new UsageException($"{path} has columns of angles. --geometry needs distances: x, y and perhaps z.");
        }

        if (!stored.ForAll(value => value.Imaginary == 0))
        {
            throw new UsageException($"{path} has complex numbers. --geometry needs a row for each sensor: x, y and perhaps z.");
        }

        // Names settle which columns are the coordinates, in any order and beside any others.
        int[] axes = Array.ConvertAll(AxisNames, known => Array.FindIndex(names, known.Contains));
        if (axes[0] < 0 || axes[1] < 0)
        {
            if (stored is { RowCount: 2 or 3, ColumnCount: > 3 })
            {
                warnings.Add($"{path} has {stored.RowCount} rows, so its columns are read as the sensors.");
                stored = stored.Transpose();
            }

            axes = stored.ColumnCount is 2 or 3 ? [0, 1, stored.ColumnCount == 3 ? 2 : -1] : throw new UsageException(
                $"{path} has {Numbers.Counted(stored.ColumnCount, "column")}. --geometry needs x, y and perhaps z.");
        }
        else if (axes[2] < 0 && names.Length > 2)
        {
            warnings.Add($"{path} has no column named z, so the sensors are taken to be level.");
        }

        return [.. stored.EnumerateRows().Select(row =>
            new Position(row[axes[0]].Real, row[axes[1]].Real, axes[2] < 0 ? 0 : row[axes[2]].Real))];
    }

    private static DataFile Open(string path)
    {
        // Evenly spaced coordinates look like an index, and must not be left out as one.
        var options = new ReadOptions { AsIs = true };
        try
        {
            return DataFile.Open(path, options);
        }
        catch (DataFileException) when (path != "-")
        {
            // Elsewhere "1,5" may be one number with a decimal comma. Here it can only be two.
            return DataFile.Open(path, options with { Delimiter = ',' });
        }
    }

    /// <summary>"X (m)" and "x_m" are both "x".</summary>
    private static string FirstWord(string name) => string.Concat(name.Trim().TakeWhile(char.IsLetter)).ToLowerInvariant();
}
