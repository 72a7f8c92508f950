namespace SparrowSdp.Cli.Output;

/// <summary>
/// Right-aligned columns of plain text. Unlike a Spectre.Console table it never wraps to the window, so a pipe gets what a
/// terminal gets, and it costs nothing at start-up.
/// </summary>
internal sealed class TextTable(params string[] headings)
{
    private readonly List<string[]> rows = [headings];

    public void Add(params string[] cells) => rows.Add(Array.ConvertAll(cells, Names.Printable));

    /// <summary>Writes the table, or <paramref name="whenEmpty"/> in place of headings with nothing under them.</summary>
    public void WriteTo(TextWriter writer, string? whenEmpty = null)
    {
        if (rows.Count == 1 && whenEmpty is not null)
        {
            writer.WriteLine(whenEmpty);
            return;
        }

        var widths = new int[rows[0].Length];
        foreach (var row in rows)
        {
            for (var column = 0; column < row.Length; column++)
            {
                widths[column] = Math.Max(widths[column], row[column].Length);
            }
        }

        foreach (var row in rows)
        {
            writer.WriteLine(Line(row, widths));
        }
    }

    /// <summary>One row at given widths, for tables that are printed as they grow.</summary>
    public static string Line(string[] cells, int[] widths) =>
        string.Join("  ", cells.Select((cell, column) => cell.PadLeft(widths[column])));
}
