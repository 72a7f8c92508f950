namespace SparrowSdp.Sdp.Dense;

/// <summary>P a = L U for a real square matrix, in place, with partial pivoting: step j exchanges rows j and pivots[j].</summary>
internal static unsafe class Lu
{
    private const int LargestUnblockedSolve = 64;

    /// <summary>Returns false at the first pivot that is zero or not finite.</summary>
    public static bool TryFactor(Workspace w, in MatrixView a, Span<int> pivots)
    {
        fixed (int* first = pivots[..a.Rows])
        {
            return Factor(a.Rows < Cholesky.SmallestThreaded ? w.Worker(0) : w, a, first);
        }
    }

    /// <summary>x = a⁻¹ x.</summary>
    public static void Solve(Workspace w, in MatrixView factor, ReadOnlySpan<int> pivots, Span<double> x)
    {
        var n = factor.Rows;
        fixed (double* values = x[..n])
        fixed (int* first = pivots[..n])
        {
            ExchangeRows(new MatrixView(values, null, n, 1, n), first, n);
            Triangular.SolveForward(w, factor, unitDiagonal: true, values);
            for (var end = n; end > 0;)
            {
                var start = (end - 1) & -Triangular.PanelWidth;
                for (var j = end - 1; j >= start; j--)
                {
                    var column = factor.Column(j);
                    var value = values[j] /= column[j];
                    for (var i = start; i < j; i++)
                    {
                        values[i] -= column[i] * value;
                    }
                }

                w.Kernels.SubtractProduct(values, factor.Block(0, start, start, end - start), values + start);
                end = start;
            }
        }
    }

    /// <summary>Factors a block at least as tall as it is wide, by halves of its columns.</summary>
    private static bool Factor(Workspace w, in MatrixView a, int* pivots)
    {
        int m = a.Rows, n = a.Columns;
        if (n <= Triangular.PanelWidth)
        {
            return FactorPanel(w, a, pivots);
        }

        var h = Partition.Half(n);
        MatrixView a21 = a.Block(h, 0, m - h, h), a22 = a.Block(h, h, m - h, n - h);
        if (!Factor(w, a.Block(0, 0, m, h), pivots))
        {
            return false;
        }

        ExchangeAndSolve(w, a.Block(0, h, m, n - h), pivots, h, a.Block(0, 0, h, h));
        Product.Multiply(w, -1, a21, Op.None, a.Block(0, h, h, n - h), Op.None, 1, a22);
        if (!Factor(w, a22, pivots + h))
        {
            return false;
        }

        ExchangeAndSolve(w, a21, pivots + h, n - h, default);
        for (var j = h; j < n; j++)
        {
            pivots[j] += h;
        }

        return true;
    }

    private static bool FactorPanel(Workspace w, in MatrixView a, int* pivots)
    {
        var m = a.Rows;
        for (var j = 0; j < a.Columns; j++)
        {
            var column = a.Column(j);
            Triangular.SolveForward(w, a.Block(0, 0, j, j), unitDiagonal: true, column);
            w.Kernels.SubtractProduct(column + j, a.Block(j, 0, m - j, j), column);
            var largest = w.Kernels.MaxAbs(column + j, null, m - j);
            if (!double.IsFinite(largest) || !double.IsFinite(1 / largest))
            {
                return false;
            }

            var bits = BitConverter.DoubleToInt64Bits(largest);
            var pivot = pivots[j] = j + new ReadOnlySpan<long>(column + j, m - j).IndexOfAny(bits, bits | long.MinValue);
            for (var k = 0; k < a.Columns; k++)
            {
                Exchange(a.Column(k), j, pivot);
            }

            var below = a.Block(j + 1, j, m - j - 1, 1);
            w.Kernels.SetScaled(below, 1 / column[j], below);
        }

        return true;
    }

    /// <summary>Applies row exchanges to b, then solves its top rows with the unit lower triangle, which may be empty.</summary>
    private static void ExchangeAndSolve(Workspace w, in MatrixView b, int* pivots, int count, in MatrixView lower)
    {
        var threads = w.ThreadsFor(b.Columns * (0.5 * lower.Rows * lower.Rows + 2 * Workspace.WorkPerMove * count));
        var columns = new Partition(b.Columns, 8, 768, threads);
        w.Run(new ColumnUpdate(b, pivots, count, lower, columns), columns.Count, threads);
    }

    private static void ExchangeRows(in MatrixView a, int* pivots, int count)
    {
        for (var j = 0; j < a.Columns; j++)
        {
            var column = a.Column(j);
            for (var i = 0; i < count; i++)
            {
                Exchange(column, i, pivots[i]);
            }
        }
    }

    private static void Exchange(double* column, int i, int k) => (column[i], column[k]) = (column[k], column[i]);

    /// <summary>b = lower⁻¹ b, with ones for the diagonal.</summary>
    private static void SolveLeft(Workspace w, in MatrixView lower, in MatrixView b)
    {
        var n = lower.Rows;
        if (n > LargestUnblockedSolve)
        {
            var h = Partition.Half(n);
            MatrixView top = b.Block(0, 0, h, b.Columns), bottom = b.Block(h, 0, n - h, b.Columns);
            SolveLeft(w, lower.Block(0, 0, h, h), top);
            Product.Multiply(w, -1, lower.Block(h, 0, n - h, h), Op.None, top, Op.None, 1, bottom);
            SolveLeft(w, lower.Block(h, h, n - h, n - h), bottom);
            return;
        }

        // Vectors run along columns, so the solve is done on the transpose: bᵀ = bᵀ L⁻ᵀ.
        var scratch = w.Temporary.Matrix(n + b.Columns, n, complex: false);
        MatrixView unit = scratch.Block(0, 0, n, n), transposed = scratch.Block(n, 0, b.Columns, n);
        w.Kernels.SetScaled(unit, 1, lower);
        for (var j = 0; j < n; j++)
        {
            unit.Column(j)[j] = 1;
        }

        Transposition.Copy(w.Kernels, transposed, b);
        Triangular.SolveRight(w, unit, Op.Adjoint, transposed);
        Transposition.Copy(w.Kernels, b, transposed);
    }

    private readonly struct ColumnUpdate(MatrixView b, int* pivots, int count, MatrixView lower, Partition columns) : IKernelJob
    {
        public void Execute(int item, Workspace worker)
        {
            var (start, width) = columns[item];
            ExchangeRows(b.Block(0, start, b.Rows, width), pivots, count);
            if (lower.Rows > 0)
            {
                SolveLeft(worker, lower, b.Block(0, start, lower.Rows, width));
            }
        }
    }
}
