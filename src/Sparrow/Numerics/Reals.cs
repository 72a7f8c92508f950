namespace SparrowSdp.Sparrow.Numerics;

/// <summary>Plain loops over real numbers. LINQ's generic versions cost more to compile at start-up than a small solve takes.</summary>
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
}
