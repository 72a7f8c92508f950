using SparrowSdp.Numerics.Dense.Simd;

namespace SparrowSdp.Numerics.Dense;

/// <summary>Operations on real vectors. The first argument sets the length. NaN propagates.</summary>
internal static unsafe class Vectors
{
    /// <summary>Up to this length, a plain loop is over before a kernel has been called.</summary>
    private const int Short = 6;

    public static double[] Ones(int length)
    {
        var ones = new double[length];
        ones.AsSpan().Fill(1);
        return ones;
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        if (a.Length <= Short)
        {
            double sum = 0;
            b = b[..a.Length];
            for (int i = 0; i < a.Length; i++)
            {
                sum += a[i] * b[i];
            }

            return sum;
        }

        fixed (double* pa = a, pb = b[..a.Length])
        {
            return KernelSet.Widest.Dot(pa, pb, a.Length);
        }
    }

    /// <summary>y += f x.</summary>
    public static void Add(Span<double> y, double f, ReadOnlySpan<double> x) => SetSum(y, y, f, x);

    /// <summary>y = a + f b.</summary>
    public static void SetSum(Span<double> y, ReadOnlySpan<double> a, double f, ReadOnlySpan<double> b)
    {
        if (y.Length <= Short)
        {
            a = a[..y.Length];
            b = b[..y.Length];
            for (int i = 0; i < y.Length; i++)
            {
                y[i] = a[i] + f * b[i];
            }

            return;
        }

        fixed (double* py = y, pa = a[..y.Length], pb = b[..y.Length])
        {
            AsColumn(py, y.Length).SetSum(AsColumn(pa, y.Length), f, AsColumn(pb, y.Length));
        }
    }

    public static void Scale(Span<double> y, double f)
    {
        if (y.Length <= Short)
        {
            foreach (ref double entry in y)
            {
                entry *= f;
            }

            return;
        }

        fixed (double* py = y)
        {
            AsColumn(py, y.Length).Scale(f);
        }
    }

    public static double MaxAbs(ReadOnlySpan<double> a)
    {
        fixed (double* pa = a)
        {
            return KernelSet.Widest.MaxAbs(pa, null, a.Length);
        }
    }

    /// <summary>The largest entry of |a ∘ b|.</summary>
    public static double MaxAbsProduct(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        fixed (double* pa = a, pb = b[..a.Length])
        {
            return KernelSet.Widest.MaxAbs(pa, pb, a.Length);
        }
    }

    private static MatrixView AsColumn(double* values, int count) => new(values, null, count, 1, count);
}
