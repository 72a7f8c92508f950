namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// An even series cut into strips of one length, and the loose rows between them. The rows on either side of a gap are loose, so
/// that within the strips an autoregression only multiplies each line by a gain.
/// </summary>
internal sealed class Strips
{
    /// <summary>With a larger share of loose rows, the strips save too little.</summary>
    private const double MostLoose = 0.25;

    private readonly int[] starts;
    private readonly List<ComplexMatrix> tables = [];

    private Strips(int length, int[] starts, int[] looseRows, double[] lags)
    {
        double[] Padded(double[] values) => [.. values, .. new double[ComplexMatrix.Padded(values.Length) - values.Length]];
        this.starts = starts;
        Length = length;
        LooseRows = looseRows;
        LooseLags = Padded(Reals.Pick(lags, looseRows));
        StartLags = Padded(Reals.Pick(lags, starts));
        Steps = Array.ConvertAll(Reals.Range(length), step => (double)step);
    }

    /// <summary>The rows in a strip, which fill whole vectors.</summary>
    public int Length { get; }

    public int Count => starts.Length;

    /// <summary>Ascending.</summary>
    public int[] LooseRows { get; }

    /// <summary>The times of the loose rows, padded like a column.</summary>
    public double[] LooseLags { get; }

    /// <summary>The times at which the strips start, padded like a column.</summary>
    public double[] StartLags { get; }

    /// <summary>The times within a strip: 0, 1, 2, ...</summary>
    public double[] Steps { get; }

    /// <summary>Null if the times are uneven, or if the series is too short or has too many gaps.</summary>
    /// <param name="sampling">The times.</param>
    /// <param name="lags">The same, from the time at which a line's column is 1.</param>
    public static Strips? Of(Sampling sampling, double[] lags)
    {
        int count = sampling.Count;
        int[] ends = [.. Enumerable.Range(1, count).Where(m => m == count || sampling.Times[m] != sampling.Times[m - 1] + 1)];

        // The work is least when a run has as many strips as a strip has rows.
        int length = ComplexMatrix.Padded((int)Math.Sqrt((double)count / ends.Length)), row = 0;
        List<int> starts = [], loose = [];
        foreach (int end in ends)
        {
            for (int first = row + Burg.HighestOrder; row < end;)
            {
                bool fits = row >= first && row + length + Autoregression.MostAcrossGap <= end;
                (fits ? starts : loose).Add(row);
                row += fits ? length : 1;
            }
        }

        return sampling.IsEven && loose.Count < MostLoose * count ? new(length, [.. starts], [.. loose], lags) : null;
    }

    /// <summary>A series as a table with a column for each strip. It lasts until the next call with the same slot.</summary>
    public ComplexMatrix Table(ComplexMatrix series, int slot)
    {
        while (tables.Count <= slot)
        {
            tables.Add(new(Length, Count));
        }

        for (int strip = 0; strip < Count; strip++)
        {
            series.RealPart(0).Slice(starts[strip], Length).CopyTo(tables[slot].RealPart(strip));
            series.ImaginaryPart(0).Slice(starts[strip], Length).CopyTo(tables[slot].ImaginaryPart(strip));
        }

        return tables[slot];
    }

    /// <summary>Writes a series' loose rows to a column.</summary>
    public void CopyLoose(ComplexMatrix series, ComplexMatrix result, int column)
    {
        for (int i = 0; i < LooseRows.Length; i++)
        {
            result[i, column] = series[LooseRows[i], 0];
        }
    }
}
