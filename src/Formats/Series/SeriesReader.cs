using System.Globalization;
using System.Numerics;

namespace SparrowSdp.Formats.Series;

/// <summary>Chooses a time series among a table's columns, and puts it on the grid of the table's time column.</summary>
internal static class SeriesReader
{
    public static Complex[] Read(IReadOnlyList<Column> columns, string? wanted, List<string> notes)
    {
        var clock = Clock.Find(columns);
        var column = wanted is null ? OnlyCandidate(columns, clock?.Column) : Find(columns, wanted);
        Check(column);
        if (clock is null || ReferenceEquals(clock.Column, column))
        {
            return column.Values;
        }

        if (wanted is null)
        {
            notes.Add($"Column {clock.Column.Label} is taken as time, and column {column.Label} as the series.");
        }

        return clock.Place(column.Values, notes);
    }

    private static Column OnlyCandidate(IReadOnlyList<Column> columns, Column? time)
    {
        var candidates = columns.Where(column => column.HasNumbers && !ReferenceEquals(column, time)).ToList();
        return candidates.Count switch
        {
            0 => columns.LastOrDefault(column => column.Texts.Count == 0) ?? columns[^1],
            1 => candidates[0],
            _ => throw new Refusal(
                null, $"several columns could be the series: {Labels(candidates)}", "Choose one with --column"),
        };
    }

    private static Column Find(IReadOnlyList<Column> columns, string wanted)
    {
        // A number always counts columns, even under a header of numbers such as the 0, 1, 2 that pandas writes.
        var found = int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? columns.Where(column => column.Number == number || column.ImaginaryNumber == number).ToList()
            : [];
        foreach (var comparison in new[] { StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase })
        {
            found = found.Count > 0 ? found : [.. columns.Where(column => wanted.Trim().Equals(column.Name, comparison))];
        }

        return found.Count switch
        {
            1 => found[0],
            0 => throw new Refusal(
                null, $"there is no column {Wording.Quote(wanted)}", $"Give --column one of {Labels(columns)}"),
            _ => throw new Refusal(null, $"columns {Labels(found)} have the same name", "Give --column a number"),
        };
    }

    private static void Check(Column column)
    {
        column.RefuseText();
        if (!column.HasNumbers)
        {
            throw new Refusal($"column {column.Label}", "every sample is missing", "Choose another column with --column");
        }

        int infinite = Array.FindIndex(column.Values, Complex.IsInfinity);
        if (infinite >= 0)
        {
            throw new Refusal(
                $"column {column.Label}, sample {infinite + 1}",
                "the value is infinite",
                "Write NaN there to mark it as missing");
        }
    }

    private static string Labels(IEnumerable<Column> columns) => Wording.List(columns.Select(column => column.Label));
}
