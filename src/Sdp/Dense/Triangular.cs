namespace SparrowSdp.Sdp.Dense;

/// <summary>
/// Solves with a lower triangular matrix whose diagonal is real; what lies above it is never read. No block is inverted, so the
/// solves are backward stable at any condition number.
/// </summary>
internal static unsafe class Triangular
{
    /// <summary>The columns that substitution handles between two products.</summary>
    public const int PanelWidth = 8;

    private const int LargestUnblocked = 96;

    /// <summary>b = b op(lower)⁻¹.</summary>
    public static void SolveRight(Workspace w, in MatrixView lower, Op op, in MatrixView b)
    {
        if (b.Rows <= LargestUnblocked && b.Columns <= LargestUnblocked)
        {
            SolveByPanels(w, lower, op, b);
            return;
        }

        var threads = w.ThreadsFor(0.5 * b.Rows * b.Columns * b.Columns * b.Planes * b.Planes);
        var rows = new Partition(b.Rows, w.Kernels.TileHeight / b.Planes, 768, threads);
        w.Run(new RowSolve(lower, op, b, rows), rows.Count, threads);
    }

    /// <summary>upper = lower⁻ᴴ, for an <paramref name="upper"/> that holds the identity.</summary>
    public static void InvertAdjoint(Workspace w, in MatrixView lower, in MatrixView upper)
    {
        var n = lower.Rows;
        if (n <= LargestUnblocked)
        {
            SolveByPanels(w, lower, Op.Adjoint, upper, ProductShape.UpperLeftOperand);
            return;
        }

        // U₁₂ = −U₁₁ L₂₁ᴴ L₂₂⁻ᴴ
        int h = Partition.Half(n), rest = n - h;
        MatrixView u11 = upper.Block(0, 0, h, h), u12 = upper.Block(0, h, h, rest), l22 = lower.Block(h, h, rest, rest);
        InvertAdjoint(w, lower.Block(0, 0, h, h), u11);
        Product.Multiply(w, -1, u11, Op.None, lower.Block(h, 0, rest, h), Op.Adjoint, 0, u12, ProductShape.UpperLeftOperand);
        SolveRight(w, l22, Op.Adjoint, u12);
        InvertAdjoint(w, l22, upper.Block(h, h, rest, rest));
    }

    /// <summary>x = lower⁻¹ x for a real matrix, whose diagonal counts as ones if <paramref name="unitDiagonal"/> is set.</summary>
    public static void SolveForward(Workspace w, in MatrixView lower, bool unitDiagonal, double* x)
    {
        var n = lower.Rows;
        for (var start = 0; start < n; start += PanelWidth)
        {
            var end = Math.Min(n, start + PanelWidth);
            for (var j = start; j < end; j++)
            {
                var column = lower.Column(j);
                var value = unitDiagonal ? x[j] : x[j] /= column[j];
                for (var i = j + 1; i < end; i++)
                {
                    x[i] -= column[i] * value;
                }
            }

            w.Kernels.SubtractProduct(x + end, lower.Block(end, start, n - end, end - start), x + start);
        }
    }

    private static void SolveByHalves(Workspace w, in MatrixView lower, Op op, in MatrixView b)
    {
        var n = b.Columns;
        if (n <= LargestUnblocked)
        {
            var height = 2 * w.Kernels.TileHeight / b.Planes;
            for (var i = 0; i < b.Rows; i += height)
            {
                SolveByPanels(w, lower, op, b.Block(i, 0, Math.Min(height, b.Rows - i), n));
            }

            return;
        }

        // The adjoint is upper triangular and is solved from the left; the matrix itself from the right.
        var h = Partition.Half(n);
        var (first, firstCount, second) = op == Op.Adjoint ? (0, h, h) : (h, n - h, 0);
        MatrixView solved = b.Block(0, first, b.Rows, firstCount), rest = b.Block(0, second, b.Rows, n - firstCount);
        SolveByHalves(w, lower.Block(first, first, firstCount, firstCount), op, solved);
        Product.Multiply(w, -1, solved, Op.None, lower.Block(h, 0, n - h, h), op, 1, rest);
        SolveByHalves(w, lower.Block(second, second, rest.Columns, rest.Columns), op, rest);
    }

    private static void SolveByPanels(Workspace w, in MatrixView lower, Op op, in MatrixView b, ProductShape shape = ProductShape.Full)
    {
        var n = b.Columns;
        for (var done = 0; done < n; done += PanelWidth)
        {
            var width = Math.Min(PanelWidth, n - done);
            var j = op == Op.Adjoint ? done : n - done - width;
            var rows = shape == ProductShape.UpperLeftOperand ? j + width : b.Rows;
            var panel = b.Block(0, j, rows, width);
            if (done > 0)
            {
                var solved = b.Block(0, op == Op.Adjoint ? 0 : j + width, rows, done);
                var weights = op == Op.Adjoint ? lower.Block(j, 0, width, done) : lower.Block(j + width, j, done, width);
                Product.MultiplyUnpacked(w, -1, solved, weights, op, 1, panel, shape);
            }

            w.Kernels.SolvePanel(lower.Block(j, j, width, width), op, panel);
        }
    }

    private readonly struct RowSolve(MatrixView lower, Op op, MatrixView b, Partition rows) : IKernelJob
    {
        public void Execute(int item, Workspace worker)
        {
            var (start, count) = rows[item];
            SolveByHalves(worker, lower, op, b.Block(start, 0, count, b.Columns));
        }
    }
}
