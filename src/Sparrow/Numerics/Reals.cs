using System.Numerics;

namespace SparrowSdp.Sparrow.Numerics;

/// <summary>
/// Plain loops over real numbers. LINQ's generic versions cost more to compile at start-up than a small solve takes.
/// </summary>
internal static class Reals
{
    public static int IndexOfLargest(ReadOnlySpan<double> values)
    {
        int best = 0;
        for (int i = 1; i < values.Length; i++)
        {
            best = values[i] > values[best] ? i : best;
        }

        return best;
    }

    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var (sum, i) = (0.0, 0);
        if (x.Length >= 2 * Simd.Width)
        {
            var sums = Vector<double>.Zero;
            for (; i <= x.Length - Simd.Width; i += Simd.Width)
            {
                sums = Simd.Fma(new(x[i..]), new(y[i..]), sums);
            }

            sum = Vector.Sum(sums);
        }

        for (; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>0, 1, ..., count − 1.</summary>
    public static int[] Range(int count)
    {
        var range = new int[count];
        for (int i = 0; i < count; i++)
        {
            range[i] = i;
        }

        return range;
    }

    /// <summary>The indices that put the values in ascending order, by Shell's sort.</summary>
    public static int[] Order(ReadOnlySpan<double> values)
    {
        int[] order = Range(values.Length);
        for (int gap = order.Length; gap > 1;)
        {
            gap = (gap + 1) / 3 is > 1 and var next ? next : 1;
            for (int i = gap; i < order.Length; i++)
            {
                for (int j = i; j >= gap && values[order[j]] < values[order[j - gap]]; j -= gap)
                {
                    (order[j], order[j - gap]) = (order[j - gap], order[j]);
                }
            }
        }

        return order;
    }

    /// <summary>The values at these indices.</summary>
    public static double[] Pick(ReadOnlySpan<double> values, ReadOnlySpan<int> indices)
    {
        var result = new double[indices.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = values[indices[i]];
        }

        return result;
    }

    public static double[] Times(ReadOnlySpan<double> values, double factor)
    {
        var result = new double[values.Length];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = factor * values[i];
        }

        return result;
    }
}
