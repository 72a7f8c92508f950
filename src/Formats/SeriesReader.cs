using System.Globalization;
using System.Numerics;

namespace SparrowSdp.Formats;

/// <summary>Chooses a time series among a table's columns, and puts it on the grid of the table's time column.</summary>
internal static class SeriesReader
{
    private const int FewestTimes = 4;

    /// <summary>How far from its grid point a time may be, in steps: files round their times to a few digits.</summary>
    private const double Jitter = 0.2;

    /// <summary>A rising column that would leave the grid emptier than this is not a clock with gaps.</summary>
    private const int MostStepsPerSample = 20;

    public static Complex[] Read(IReadOnlyList<Column> columns, string? wanted, List<string> notes)
    {
        var time = columns.Count > 1 ? columns.Take(2).FirstOrDefault(Rises) : null;
        var column = wanted is null ? OnlyCandidate(columns, time) : Find(columns, wanted);
        Check(column);
        if (time is null || ReferenceEquals(time, column))
        {
            return column.Values;
        }

        if (wanted is null)
        {
            notes.Add($"Column {time.Label} is taken as time and column {column.Label} as the series; --column chooses another.");
        }

        return OnGrid(column, time, notes);
    }

    private static Column OnlyCandidate(IReadOnlyList<Column> columns, Column? time)
    {
        var numeric = columns.Where(column => column.HasNumbers).ToList();
        var candidates = numeric.Count == 1 ? numeric : numeric.FindAll(column => !ReferenceEquals(column, time));
        return candidates.Count switch
        {
            0 => columns[^1],
            1 => candidates[0],
            _ => throw new Refusal(null, $"several columns could be the series: {Labels(candidates)}", "Choose one with --column"),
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
            0 => throw new Refusal(null, $"there is no column {Wording.Quote(wanted)}", $"Give --column one of {Labels(columns)}"),
            _ => throw new Refusal(null, $"columns {Labels(found)} have the same name", "Give --column a number"),
        };
    }

    private static void Check(Column column)
    {
        if (column.FirstText is { } text)
        {
            throw text;
        }

        if (!column.HasNumbers)
        {
            throw new Refusal($"column {column.Label}", "every sample is missing", "Choose another column with --column");
        }

        int infinite = Array.FindIndex(column.Values, Complex.IsInfinity);
        if (infinite >= 0)
        {
            throw new Refusal(
                $"column {column.Label}, sample {infinite + 1}", "the value is infinite", "Write NaN there to mark it as missing");
        }
    }

    private static bool Rises(Column column)
    {
        var times = Array.FindAll(column.Values, value => !Complex.IsNaN(value));
        return times.Length >= FewestTimes
            && (column.IsDates || column.FirstText is null)
            && Array.TrueForAll(times, time => time.Imaginary == 0 && double.IsFinite(time.Real))
            && times.Zip(times.Skip(1)).All(pair => pair.First.Real < pair.Second.Real);
    }

    /// <summary>Loggers leave out the rows that they missed. Closing up the rest would shift every later phase.</summary>
    private static Complex[] OnGrid(Column column, Column time, List<string> notes)
    {
        int[] rows = [.. Enumerable.Range(0, time.Values.Length).Where(row => !Complex.IsNaN(time.Values[row]))];
        bool allTimed = rows.Count(row => !Complex.IsNaN(column.Values[row])) == column.Values.Count(v => !Complex.IsNaN(v));
        if (!allTimed || GridPoints([.. rows.Select(row => time.Values[row].Real)]) is not { } points)
        {
            notes.Add($"Column {time.Label} does not rise in even steps; the samples are taken as evenly spaced all the same.");
            return column.Values;
        }

        var series = new Complex[points[^1] + 1];
        Array.Fill(series, double.NaN);
        for (int k = 0; k < rows.Length; k++)
        {
            series[points[k]] = column.Values[rows[k]];
        }

        if (series.Length > rows.Length)
        {
            notes.Add($"Column {time.Label} skips {Wording.Count(series.Length - rows.Length, "step")}, taken as missing samples.");
        }

        return series;
    }

    private static int[]? GridPoints(double[] times)
    {
        double[] steps = [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier)];
        double shortest = steps.Min();
        double step = steps.Where(each => each < 1.5 * shortest).Average();
        double count = (times[^1] - times[0]) / step;
        if (!(count < Math.Min(Limits.Values / 2, (double)MostStepsPerSample * times.Length)))
        {
            return null;
        }

        var points = new int[times.Length];
        for (int k = 0; k < steps.Length; k++)
        {
            int skip = (int)Math.Round(steps[k] / step);
            if (Math.Abs(steps[k] / step - skip) > Jitter)
            {
                return null;
            }

            points[k + 1] = points[k] + skip;
        }

        return points;
    }

    private static string Labels(IEnumerable<Column> columns) => Wording.List(columns.Select(column => column.Label));
}
