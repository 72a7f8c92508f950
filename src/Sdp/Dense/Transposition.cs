using SparrowSdp.Sdp.Dense.Simd;

namespace SparrowSdp.Sdp.Dense;

/// <summary>Operations that read rows and write columns, in blocks small enough for both to stay in the cache.</summary>
internal static unsafe class Transposition
{
    private const int BlockOrder = 64;

    /// <summary>y = aᴴ.</summary>
    public static void Copy(KernelSet kernels, in MatrixView y, in MatrixView a)
    {
        for (var j = 0; j < y.Columns; j += BlockOrder)
        {
            for (var i = 0; i < y.Rows; i += BlockOrder)
            {
                int rows = Math.Min(BlockOrder, y.Rows - i), columns = Math.Min(BlockOrder, y.Columns - j);
                kernels.SetAdjoint(y.Block(i, j, rows, columns), a.Block(j, i, columns, rows));
            }
        }
    }

    public static void Hermitianize(KernelSet kernels, in MatrixView a) => Symmetrize(kernels, a, average: true);

    public static void MirrorLower(KernelSet kernels, in MatrixView a) => Symmetrize(kernels, a, average: false);

    private static void Symmetrize(KernelSet kernels, in MatrixView a, bool average)
    {
        var n = a.Rows;
        if (n <= kernels.Lanes)
        {
            if (average)
            {
                kernels.AverageWithAdjoint(a, a);
            }
            else
            {
                MirrorEntries(a);
            }

            return;
        }

        var size = n > BlockOrder ? BlockOrder : kernels.Lanes;
        for (var j = 0; j < n; j += size)
        {
            var columns = Math.Min(size, n - j);
            Symmetrize(kernels, a.Block(j, j, columns, columns), average);
            for (var i = j + size; i < n; i += BlockOrder)
            {
                var rows = Math.Min(BlockOrder, n - i);
                MatrixView lower = a.Block(i, j, rows, columns), upper = a.Block(j, i, columns, rows);
                if (average)
                {
                    kernels.AverageWithAdjoint(lower, upper);
                }

                kernels.SetAdjoint(upper, lower);
            }
        }
    }

    private static void MirrorEntries(in MatrixView a)
    {
        for (var j = 0; j < a.Rows; j++)
        {
            for (var i = 0; i < j; i++)
            {
                a[i, j] = System.Numerics.Complex.Conjugate(a[j, i]);
            }

            a[j, j] = a[j, j].Real;
        }
    }
}
