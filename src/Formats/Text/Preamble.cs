using System.Globalization;

namespace SparrowSdp.Formats.Text;

/// <summary>What stands above a table's numbers: the number of its first line of data, and the names of its columns.</summary>
internal sealed record Preamble(int FirstDataLine, string[] Names)
{
    private const int SampledRows = 9;

    private static readonly string[] Units =
        ["", "-", "%", "unit", "units", "s", "ms", "min", "h", "d", "m", "cm", "mm", "V", "mV", "A", "Pa", "Hz", "dB", "a.u."];

    /// <param name="lines">All lines, since NumPy writes its header as a comment.</param>
    /// <param name="content">The lines that are neither blank nor comments.</param>
    /// <param name="dialect">The table's spelling.</param>
    /// <param name="header">The user's word on whether the first row is a header.</param>
    /// <param name="notes">Told of each line that is left out.</param>
    public static Preamble Find(List<Line> lines, List<Line> content, Dialect dialect, bool? header, List<string> notes)
    {
        var body = new Body(content, dialect);
        int start = header switch { true => 1, false => 0, null => FirstData(content, body) };
        if (start < 0 || start == content.Count)
        {
            throw new Refusal(
                $"line {content[^1].Number}",
                $"there is no row of numbers, only text such as {Wording.Quote(content[^1].Text.Span.Trim())}",
                "Check that this is the right file, or name its separators with --delimiter and --decimal");
        }

        if (header is null && start + 1 < content.Count && body.NumbersColumns(content[start], content[start + 1], notes))
        {
            start++;
        }

        var candidates = content[..start].ConvertAll(body.NamesIn);
        int named = Choose(candidates);
        var titles = content.Take(start).Where((line, index) => index != named && body.HasCells(line)).ToList();
        if (titles.Count > 0)
        {
            notes.Add($"Text above the table is left out: line {Wording.List(titles.Select(line => $"{line.Number}"))}.");
        }

        int first = content[start].Number;
        var above = lines.FindLast(line => line.Number < first && !line.IsBlank);
        string[]? found = named >= 0 ? candidates[named]
            : header != false && above.IsComment ? body.NamesIn(above.Uncommented)
            : null;
        return new Preamble(first, found ?? []);
    }

    /// <summary>Right under a header, one number is enough to make a row data.</summary>
    private static int FirstData(List<Line> content, Body body)
    {
        int start = content.FindIndex(body.CouldBeData);
        return start >= 2 && body.IsDataUnder(content[start - 2], content[start - 1]) ? start - 1 : start;
    }

    /// <summary>Of several rows that could name the columns, the last that names complex parts, or else is not one of units.</summary>
    private static int Choose(List<string[]?> rows) =>
        rows.FindLastIndex(names => names is not null && ComplexColumns.NamesParts(names)) is >= 0 and var parts ? parts
        : rows.FindLastIndex(names => names is not null && !Array.TrueForAll(names, IsUnit)) is >= 0 and var plain ? plain
        : rows.FindLastIndex(names => names is not null);

    private static bool IsUnit(string name) => name is ['[', .., ']'] or ['(', .., ')'] || Units.Contains(name);

    /// <summary>What the rows at the end of the file look like, as the pattern of a row of data.</summary>
    private sealed class Body
    {
        private readonly Dialect dialect;
        private readonly List<CellKind[]> rows;

        public Body(List<Line> content, Dialect dialect)
        {
            this.dialect = dialect;
            var last = Enumerable.Reverse(content).Select(Kinds).Where(kinds => Array.Exists(kinds, CellParser.IsNumber));
            rows = [.. last.Take(Math.Clamp(content.Count / 2, 1, SampledRows))];
        }

        private int Width => rows.Count == 0 ? 0 : rows[rows.Count / 2].Length;

        public bool HasCells(Line line) => Array.Exists(Kinds(line), kind => kind != CellKind.Empty);

        /// <summary>A damaged first row counts as data too, so that it is reported and not dropped as a title.</summary>
        public bool CouldBeData(Line line)
        {
            var cells = dialect.Split(line);
            int numbers = 0;
            int words = 0;
            int damaged = 0;
            bool dated = false;
            for (int k = 0; k < cells.Count; k++)
            {
                var kind = dialect.KindOf(cells[k]);
                bool word = kind == CellKind.Text || cells[k].Span is "i" or "j";
                numbers += !word && kind != CellKind.Empty ? 1 : 0;
                words += word && !HoldsText(k) ? 1 : 0;
                damaged += kind == CellKind.Text && !HoldsText(k) && CellParser.LooksNumeric(cells[k].Span) ? 1 : 0;
                dated |= kind == CellKind.Text && HoldsText(k) && CellParser.LooksNumeric(cells[k].Span);
            }

            bool fits = cells.Count == Width;
            return numbers > words ? words == 0 || fits || 2 * numbers > cells.Count
                : fits && (dated || (words > 0 && (damaged == words || (numbers == words && dialect.KindOf(cells[0]).IsNumber()))));
        }

        public bool IsDataUnder(Line header, Line line) =>
            dialect.Delimiter != ' ' && NamesIn(header) is not null && Kinds(line) is var kinds && kinds.Length == Width
            && Array.Exists(kinds, kind => kind is CellKind.Real or CellKind.Complex);

        /// <summary>Whether a row is a header of consecutive numbers, as pandas writes for columns without names.</summary>
        public bool NumbersColumns(Line line, Line next, List<string> notes)
        {
            var cells = dialect.Split(line);
            int corner = cells.Count > 1 && !dialect.KindOf(cells[0]).IsNumber() ? 1 : 0;
            int origin = cells[corner].Span is "1" ? 1 : 0;
            if (cells.Skip(corner).Where((cell, k) => !cell.Span.SequenceEqual((k + origin).ToString(CultureInfo.InvariantCulture))).Any())
            {
                return false;
            }

            var below = dialect.Split(next).Skip(corner).ToList();
            bool certain = cells[0].IsEmpty && origin == 0 && dialect.Split(next)[0].Span is "0";
            bool likely = below.TrueForAll(cell => dialect.KindOf(cell) == CellKind.Complex)
                ? origin == 0 || below.Count > 1
                : below.Count > 2 && below.TrueForAll(cell => cell.Span.Contains(dialect.DecimalSeparator));
            if (likely && !certain)
            {
                notes.Add($"Line {line.Number} only numbers the columns and is taken as a header; --header no reads it as data.");
            }
            else if (!certain && origin == 0 && below.TrueForAll(cell => cell.Length > 8))
            {
                notes.Add($"Line {line.Number} is read as data; if it only numbers the columns, give --header yes.");
            }

            return certain || likely;
        }

        /// <summary>The line's cells, if there is one for each column.</summary>
        public string[]? NamesIn(Line line)
        {
            var cells = dialect.Split(line);
            if (dialect.Delimiter == ' ' && cells.Count != Width)
            {
                // Names with blanks in them, or NumPy's header="re,im" over its default blanks.
                cells = new Dialect(Width == 1 ? '\n' : line.Text.Span.Contains('\t') ? '\t' : ',', '.').Split(line);
            }

            string[] names = [.. cells.Select(cell => cell.ToString().Replace("\"\"", "\"", StringComparison.Ordinal))];
            int filled = names.Count(name => name.Length > 0);
            int needed = rows.Count == 0 ? 1 : rows[0].Count(kind => kind != CellKind.Empty);

            // R leaves out the corner above its row names, and pandas leaves it empty.
            return filled == 0 || filled < needed - 1 || filled > Width ? null
                : names.Length == Width - 1 && HoldsText(0) ? ["", .. names]
                : names.Length >= needed && (filled >= needed || names[0].Length == 0) ? names
                : null;
        }

        private bool HoldsText(int column) =>
            2 * rows.Count(kinds => column < kinds.Length && kinds[column] == CellKind.Text) > rows.Count;

        private CellKind[] Kinds(Line line) => [.. dialect.Split(line).Select(dialect.KindOf)];
    }
}
