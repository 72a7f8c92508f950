namespace SparrowSdp.Sparrow.Series;

/// <summary>The middle of some numbers, which a few wild ones do not move.</summary>
internal static class Median
{
    /// <summary>The deviation of Gaussian noise over the median of its size.</summary>
    public const double ToDeviation = 1.4826;

    /// <summary>The median, or of an even number the upper one. The values are reordered on the way.</summary>
    public static double InPlace(Span<double> values)
    {
        // C. A. R. Hoare's selection (1961). What is left after a number of rounds that only bad pivots need is sorted.
        int middle = values.Length / 2, first = 0, last = values.Length - 1;
        for (int rounds = 3 * int.Log2(values.Length); first < last && rounds > 0; rounds--)
        {
            var (below, above) = Partition(values, first, last, values[middle]);
            first = below < middle ? above : first;
            last = middle < above ? below : last;
        }

        values[first..Math.Max(last + 1, first)].Sort();
        return values[middle];
    }

    public static double Of(ReadOnlySpan<double> values) => InPlace(values.ToArray());

    /// <summary>No value up to the first index is then above the pivot, and none from the second on is below it.</summary>
    private static (int Below, int Above) Partition(Span<double> values, int first, int last, double pivot)
    {
        while (first <= last)
        {
            if (values[first] < pivot)
            {
                first++;
            }
            else if (pivot < values[last])
            {
                last--;
            }
            else
            {
                (values[first], values[last]) = (values[last], values[first]);
                first++;
                last--;
            }
        }

        return (last, first);
    }
}
