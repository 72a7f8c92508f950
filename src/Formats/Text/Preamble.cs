namespace SparrowSdp.Formats.Text;

/// <summary>What stands above a table's numbers: the number of its first line of data, and the names of its columns.</summary>
internal sealed record Preamble(int FirstDataLine, string[] Names)
{
    private static readonly string[] Units =
        ["", "-", "%", "unit", "units", "s", "ms", "min", "h", "d", "m", "cm", "mm", "V", "mV", "A", "Pa", "Hz", "dB", "a.u."];

    /// <param name="lines">All lines, since NumPy writes its header as a comment.</param>
    /// <param name="content">The lines that are neither blank nor comments.</param>
    /// <param name="dialect">The table's spelling.</param>
    /// <param name="header">The user's word on whether the first row is a header.</param>
    /// <param name="notes">Told of each line that is left out.</param>
    public static Preamble Find(List<Line> lines, List<Line> content, Dialect dialect, bool? header, List<string> notes)
    {
        var pattern = new RowPattern(content, dialect);
        int start = header switch { true => 1, false => 0, null => FirstData(content, pattern) };
        if (start < 0 || start == content.Count)
        {
            throw new Refusal(
                $"line {content[^1].Number}",
                $"there is no row of numbers, only text such as {Wording.Quote(content[^1].Text.Span.Trim())}",
                "Check that this is the right file, or name its separators with --delimiter and --decimal");
        }

        if (header is null && start + 1 < content.Count && pattern.NumbersColumns(content[start], content[start + 1], notes))
        {
            start++;
        }

        var candidates = content[..start].ConvertAll(pattern.NamesIn);
        int named = Choose(candidates);
        var titles = content.Take(start).Where((line, index) => index != named && pattern.HasCells(line)).ToList();
        if (titles.Count > 0)
        {
            notes.Add($"Text above the table is left out: line {Wording.List(titles.Select(line => $"{line.Number}"))}.");
        }

        if (header is null && named >= 0 && candidates[named] is [not "", ..] names && MixesWordsAndNumbers(names, dialect))
        {
            notes.Add($"Line {content[named].Number} is taken as a header, though it has numbers in it.");
        }

        int first = content[start].Number;
        var above = lines.FindLast(line => line.Number < first && !line.IsBlank);
        string[]? found = named >= 0 ? candidates[named]
            : header != false && above.IsComment ? pattern.NamesIn(above.Uncommented)
            : null;
        return new Preamble(first, found ?? []);
    }

    /// <summary>Right under a header, one number is enough to make a row data.</summary>
    private static int FirstData(List<Line> content, RowPattern pattern)
    {
        int start = content.FindIndex(pattern.CouldBeData);
        return start >= 2 && pattern.IsDataUnder(content[start - 2], content[start - 1]) ? start - 1 : start;
    }

    /// <summary>
    /// Of several rows that could name the columns, the last that names complex parts, or else is not one of units.
    /// </summary>
    private static int Choose(List<string[]?> rows) =>
        rows.FindLastIndex(row => row is not null && ComplexColumns.NamesParts(row)) is >= 0 and var parts ? parts
        : rows.FindLastIndex(names => names is not null && !Array.TrueForAll(names, IsUnit)) is >= 0 and var plain ? plain
        : rows.FindLastIndex(names => names is not null);

    private static bool MixesWordsAndNumbers(string[] names, Dialect dialect) =>
        names.DistinctBy(name => dialect.KindOf(name.AsMemory()) == CellKind.Real).Count() > 1;

    private static bool IsUnit(string name) => name is ['[', .., ']'] or ['(', .., ')'] || Units.Contains(name);
}
