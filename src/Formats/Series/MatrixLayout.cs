using System.Numerics;

namespace SparrowSdp.Formats.Series;

/// <summary>Which rows and columns of a table are a matrix of samples, and along which of the two its sensors lie.</summary>
internal sealed class MatrixLayout
{
    /// <summary>Without a name, fewer numbers than this lie on a grid by chance too often, unless they plainly count.</summary>
    private const int FewestUnnamed = 8;

    /// <summary>In steps. Samples of a slow wave also rise, but not as straight as this.</summary>
    private const double Straightness = 0.02;

    /// <summary>Times and indices that run along the rows stand among the first few of them, or last.</summary>
    private const int LeadingRows = 4;

    private readonly List<string> notes = [];

    /// <param name="table">Every column, with one value for each row.</param>
    /// <param name="rowName">How to call a row, counted from 0, in a note.</param>
    /// <param name="asIs">Whether every row and column of numbers is data.</param>
    public MatrixLayout(IReadOnlyList<Column> table, Func<int, string> rowName, bool asIs)
    {
        Rows = [.. Enumerable.Range(0, table[0].Values.Length)];
        table = WithoutRowsOfText(table, rowName);
        var roles = RolesOf(table);
        var first = table.FirstOrDefault(column => roles[column] == Role.Value);

        // Numbers in a spelling that we do not know must be refused, not left out. One row cannot tell a label from those.
        bool IsKept(Column column) => roles[column] == Role.Label
            ? (Rows.Length == 1 && column.Name is null) || (column.Number > first?.Number && column.HasDamagedNumbers)
            : roles[column] == Role.Value || (asIs && column.HasNumbers);
        Columns = [.. table.Where(IsKept).DefaultIfEmpty(table[^1])];
        foreach (var column in table.Except(Columns))
        {
            TellOf($"Column {column.Label}", "rows", column, roles);
        }

        if (!asIs)
        {
            var labels = table.FirstOrDefault(column => roles[column] == Role.Label && !Columns.Contains(column));
            bool timedAcross = ReadAcross(labels?.CellText(), rowName);
            SensorsInColumns = Orientation(table, roles, labels?.CellText()) ?? (timedAcross ? false : null);
            FollowTime(roles);
        }
    }

    public IReadOnlyList<Column> Columns { get; private set; }

    /// <summary>The table's rows that are data, counted from 0, in the order to use.</summary>
    public int[] Rows { get; private set; }

    /// <summary>Null unless the times or the names show which way the table lies.</summary>
    public bool? SensorsInColumns { get; }

    /// <summary>What is left out or in doubt, in sentences for the user.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>For an array, in which every number stays: a warning if its first row or column is plainly no data.</summary>
    public static IEnumerable<string> Doubts(Complex[] values, int rows)
    {
        int columns = values.Length / rows;
        (string Name, int Count, Func<int, Complex[]> Line)[] axes =
        [
            ("Column", columns, k => values[(k * rows)..((k + 1) * rows)]),
            ("Row", rows, k => [.. Enumerable.Range(0, columns).Select(column => values[column * rows + k])]),
        ];
        foreach (var (name, count, line) in axes.Where(axis => axis.Count > 2))
        {
            Column[] lines = [new(1, null, line(0)), new(2, null, line(1))];
            if (lines[0].IsReal && RolesOf(lines)[lines[0]] != Role.Value)
            {
                yield return $"{name} 1 rises evenly, as a time or an index does, but is read as data. If it is none, save the "
                    + $"array without it; if the {name.ToLowerInvariant()}s are sensors, --channels 2-{count} leaves it out.";
            }
        }
    }

    private static ColumnRoles RolesOf(IReadOnlyList<Column> lines) => new(lines, false, null, clock =>
    {
        var next = lines.LastOrDefault(line => line.HasNumbers && line != clock.Columns[0]);
        var neighbour = next is { IsReal: true } ? ColumnClock.Read(next, false, null) : null;
        double[] steps = clock.Steps();
        bool plain = clock.IsEven && (steps.Length >= FewestUnnamed - 1 || next?.IsReal == false
            ? clock.Grid()!.Stray <= Straightness
            : clock.Times[0] is 0 or 1 && clock.Grid() is { Stray: 0 } grid && grid.Length == steps.Length + 1);
        return clock.RunsOneWay && neighbour?.RunsOneWay != true && (plain || clock.IsDated || steps.Length >= 4 * FewestUnnamed);
    });

    private bool? Orientation(IReadOnlyList<Column> table, ColumnRoles roles, Func<int, string?>? label)
    {
        var values = table.Where(column => roles[column] == Role.Value).ToList();
        var marks = table.Except(values).Select(column => Heading.Words(column.Name)).ToList();
        return values.Count > 1 && values.TrueForAll(column => Heading.IsSensor(column.Name)) ? true
            : marks.Exists(Heading.NamesSensors) ? false
            : label is not null && Array.TrueForAll(Rows, row => Heading.IsSensor(label(row))) ? false
            : IsTimed(roles) || marks.Exists(words => words.Any(word => word is "snapshot" or "sample")) ? true
            : null;
    }

    /// <summary>An unnamed column that rises may as well hold the sensors' positions.</summary>
    private static bool IsTimed(ColumnRoles roles) => roles.Clock is { } clock && roles[clock.Columns[0]] == Role.Time
        && (!clock.IsPlain || Heading.IsTime(clock.Columns[0].Name));

    /// <summary>Leaves out the first rows that have a name of their own and hold only dates or words.</summary>
    private IReadOnlyList<Column> WithoutRowsOfText(IReadOnlyList<Column> table, Func<int, string> rowName)
    {
        int[] texts = table.Count < ColumnRoles.FewestTimes || table[0].HasNumbers ? [] : [.. Rows.SkipLast(1).Take(LeadingRows)
            .Where(row => table.All(column => column.Texts.Take(LeadingRows).Any(cell => cell.Row == row)))
            .Where(row => table[0].CellText()(row) is { } name && !name.Any(char.IsDigit) && !Heading.IsSensor(name))];
        notes.AddRange(texts.Select(row => $"{rowName(row)} labels the columns and is left out."));
        Rows = [.. Rows.Except(texts)];
        return texts.Length == 0 ? table
            : [.. table.Select(column => column with { Texts = [.. column.Texts.Where(cell => !texts.Contains(cell.Row))] })];
    }

    /// <summary>Takes the same decisions for the rows as for the columns. True if one of the rows holds times.</summary>
    private bool ReadAcross(Func<int, string?>? names, Func<int, string> rowName)
    {
        List<Column> lines = [.. Rows.Where(row => row < LeadingRows || row == Rows.Length - 1).Select(row =>
            new Column(row + 1, names?.Invoke(row), [.. Columns.Select(column => column.Values[row])]))];
        var roles = RolesOf(lines);
        foreach (var line in lines.Where(line => roles[line] != Role.Value))
        {
            Rows = Array.FindAll(Rows, row => row != line.Number - 1);
            TellOf(rowName(line.Number - 1), "columns", line, roles);
        }

        if (IsTimed(roles) && Order(roles.Clock!, "columns") is { } order)
        {
            Columns = Array.ConvertAll(order, k => Columns[k]);
        }

        return IsTimed(roles);
    }

    private void FollowTime(ColumnRoles roles)
    {
        if (IsTimed(roles) && Order(roles.Clock!, "rows") is { } order)
        {
            Rows = [.. order.Intersect(Rows)];
        }

        foreach (var column in Columns.Where(column => roles.Unread.Contains(column) && column.HasNumbers))
        {
            notes.Add($"Column {column.Label} is named like a time, but does not rise; it is read as data.");
        }
    }

    /// <summary>Waveforms that run backwards give mirrored angles, and a gap in them spoils its windows.</summary>
    private int[]? Order(Clock clock, string what)
    {
        int[] order = clock.Order();
        if (clock.Grid()?.Length != clock.Times.Length)
        {
            notes.Add($"The {what} are not evenly spaced in time. That does not matter for snapshots, but does for waveforms.");
        }

        if (order.Length < clock.Times.Length || !clock.Steps().Any(step => step < 0))
        {
            return null;
        }

        notes.Add($"The {what} are put in the order of time.");
        return order;
    }

    private void TellOf(string subject, string others, Column line, ColumnRoles roles)
    {
        string rate = roles.Clock is { Unit: { } unit, IsEven: true } clock && clock.Columns[0] == line
            ? $", at a --rate of {Wording.Number(1 / (clock.Grid()!.Step * Heading.SecondsIn(unit)))} Hz,"
            : "";
        string what = roles[line] switch
        {
            Role.Time when !line.HasNumbers || Heading.IsTime(line.Name) => $"holds the times of the {others}{rate}",
            Role.Time => "rises as a time or a position does",
            Role.Index => $"counts the {others}",
            _ => $"labels the {others}",
        };
        string remedy = line.HasNumbers ? "; --as-is reads it as data" : "";
        notes.Add($"{subject} {what} and is left out{remedy}.");
    }
}
