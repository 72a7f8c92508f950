using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Framing;

/// <summary>Turns sizes into <see cref="Units"/> that change no digit of the data and hide no structure.</summary>
internal static class UnitRounding
{
    /// <summary>Rows of one matrix share a unit unless their sizes are this factor apart with none between.</summary>
    private const double Gap = 8;

    /// <summary>The widest range of sizes that shares a unit.</summary>
    private const double Widest = 1 << 10;

    /// <summary>Units beyond this power of two could overflow when three are multiplied.</summary>
    private const int LargestExponent = 330;

    public static Units Round(
        Magnitudes layout, double[] origin, double[] variables, double[] rows, double objective, bool areMeasured)
    {
        for (int k = 0; k < layout.Data.Blocks.Length; k++)
        {
            var cone = layout.Data.Blocks[k].Cone;
            var sizes = rows.AsSpan(layout.RowsOf(k));
            if (!cone.IsSelfDual)
            {
                KeepShape(cone, sizes);
                continue;
            }

            if (cone.IsMatrix)
            {
                Share(sizes);
            }

            foreach (ref double size in sizes)
            {
                size = OfRow(size);
            }
        }

        // An origin that is a whole number of units has few digits, so the new constants are nearly exact.
        variables = Array.ConvertAll(variables, size => PowerOfTwo(size, 1));
        origin = [.. origin.Zip(variables, (place, unit) => unit * Math.Round(place / unit))];
        return new Units(origin, variables, rows, PowerOfTwo(objective, 1), areMeasured);
    }

    /// <summary>The unit of a row of some size. Its root is a power of two as well.</summary>
    public static double OfRow(double size) => PowerOfTwo(size, 2);

    private static double PowerOfTwo(double size, int step) => double.IsNormal(size)
        ? Math.ScaleB(1, Math.Clamp(step * (int)Math.Round(Math.Log2(size) / step), -LargestExponent, LargestExponent))
        : 1;

    /// <summary>
    /// Units for (x, y, z) that leave an exponential or a power cone the same cone, and no entry above its unit. In the first, x
    /// and y share one, and <see cref="Frame"/> makes up for that of z. In the second, z has the weighted mean of the other two.
    /// </summary>
    private static void KeepShape(Cone cone, Span<double> sizes)
    {
        double x = sizes[0], y = sizes[1], z = sizes[2], largest = Vectors.MaxAbs(sizes);
        if (!(largest > Widest * Math.Min(x, Math.Min(y, z))) || !double.IsNormal(x * y * z))
        {
            sizes.Fill(OfRow(largest));
        }
        else if (cone.Kind == ConeKind.Exponential)
        {
            sizes[0] = sizes[1] = OfRow(Math.Max(x, y));
            sizes[2] = OfRow(z * Math.Max(x / y, 1));
        }
        else
        {
            double excess = Math.Max(1, z / Mean(x, y));
            sizes[0] = OfRow(excess * x);
            sizes[1] = OfRow(excess * y);
            sizes[2] = Mean(sizes[0], sizes[1]);
        }

        double Mean(double a, double b) => Math.Pow(a, cone.Exponent) * Math.Pow(b, 1 - cone.Exponent);
    }

    /// <summary>Gives rows of like size one unit, since a Toeplitz matrix is no longer one once its rows differ.</summary>
    private static void Share(Span<double> sizes)
    {
        double[] sorted = sizes.ToArray();
        int[] rows = [.. Enumerable.Range(0, sorted.Length)];
        Array.Sort(sorted, rows);
        for (int first = 0, end; first < sorted.Length; first = end)
        {
            end = first + 1;
            while (end < sorted.Length && sorted[end] < Gap * sorted[end - 1] && sorted[end] < Widest * sorted[first])
            {
                end++;
            }

            foreach (int row in rows.AsSpan(first..end))
            {
                sizes[row] = sorted[(first + end) / 2];
            }
        }
    }
}
