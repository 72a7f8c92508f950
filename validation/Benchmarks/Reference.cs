using System.Globalization;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>One row of a folder's reference.csv.</summary>
/// <param name="Name">The file's path inside the folder.</param>
/// <param name="Path">The file's full path.</param>
/// <param name="Expected">The optimum, a status, "refused", or nothing where the problem is ill-posed.</param>
/// <param name="CsdpSeconds">What CSDP took when the table was made; null for a problem that it was not given.</param>
internal sealed record Reference(string Name, string Path, string Expected, double? CsdpSeconds)
{
    /// <summary>The subfolder, which names the collection.</summary>
    public string Collection => Name.Split('/')[0];

    public double? Optimum => Number(Expected);

    public static List<Reference> ReadAll(DirectoryInfo folder)
    {
        string table = System.IO.Path.Join(folder.FullName, "reference.csv");
        List<string[]> rows = [.. File.ReadLines(table).Where(line => line.Length > 0).Select(line => line.Split(','))];
        int Column(string heading) => Array.IndexOf(rows.FirstOrDefault([]), heading) is >= 0 and var index
            ? index
            : throw new InvalidDataException($"{table} has no column '{heading}'.");
        int file = Column("file"), expected = Column("expected"), seconds = Column("csdp_seconds");
        return [.. rows.Skip(1).Select(row => row.Length == rows[0].Length
            ? new Reference(row[file], System.IO.Path.Join(folder.FullName, row[file]), row[expected], Number(row[seconds]))
            : throw new InvalidDataException($"{table}: the row of '{row[0]}' does not have a cell for each column."))];
    }

    private static double? Number(string cell) => double.TryParse(cell, CultureInfo.InvariantCulture, out double x) ? x : null;
}
