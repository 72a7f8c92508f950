using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SparrowSdp.Numerics.Dense.Simd;

// The unblocked ends of the factorisations and triangular solves.
internal sealed unsafe partial class KernelSet<T, TSimd>
{
    public override bool FactorSquare(in MatrixView a, double* floors) =>
        a.IsComplex ? FactorSquare<Complex>(a, floors) : FactorSquare<double>(a, floors);

    public override void SolvePanel(in MatrixView lower, Op op, in MatrixView b)
    {
        if (b.IsComplex)
        {
            SolvePanel<Complex>(lower, op, b);
        }
        else
        {
            SolvePanel<double>(lower, op, b);
        }
    }

    [MethodImpl(Kernel)]
    public override void SubtractProduct(double* y, in MatrixView a, double* x)
    {
        // Four vectors at a time, so that no multiply-add waits for the one before it.
        var i = 0;
        for (; i + 4 * Width <= a.Rows; i += 4 * Width)
        {
            TileColumn<T, TSimd, Four, Whole> sum = default, entries = default;
            sum.Load(y + i, default);
            var column = a.Re + i;
            for (nint k = 0; k < a.Columns; k++, column += a.Stride)
            {
                entries.Load(column, default);
                sum.Add(entries, TSimd.Broadcast(-x[k]));
            }

            sum.Store(y + i, default);
        }

        for (; i < a.Rows; i += Width)
        {
            var mask = TSimd.Mask(a.Rows - i);
            var value = TSimd.Load(y + i, mask);
            var column = a.Re + i;
            for (nint k = 0; k < a.Columns; k++, column += a.Stride)
            {
                value = TSimd.MultiplySubtract(TSimd.Load(column, mask), TSimd.Broadcast(x[k]), value);
            }

            TSimd.Store(y + i, value, mask);
        }
    }

    [MethodImpl(Kernel)]
    private static bool FactorSquare<TField>(in MatrixView a, double* floors)
        where TField : struct
    {
        const double SmallestNormal = 2.2250738585072014e-308;
        nint stride = a.Stride, imaginary = a.ImaginaryOffset;
        var n = a.Rows;
        var column = a.Re;
        var mask = TSimd.Mask(n);
        PanelRows<T, TSimd, TField> panel = default;
        PanelRows<T, TSimd, TField>.Column x = default;
        panel.Load(column, stride, imaginary, Math.Min(n, Width), mask);
        for (var j = 0; j < n; j++, column += stride)
        {
            var pivot = TSimd.First(TSimd.Spread(panel.First.Re, j));
            double inverse = 1 / pivot, root = Math.Sqrt(pivot), scale = root * inverse;
            if (floors == null)
            {
                if (!(pivot >= SmallestNormal && pivot <= double.MaxValue))
                {
                    return false;
                }
            }
            else if (pivot <= floors[j] || pivot < SmallestNormal)
            {
                (inverse, root, scale) = (0, double.PositiveInfinity, 0);
            }

            var notBelow = TSimd.Mask(j + 1);
            x.SetScaled(panel.First, TSimd.Broadcast(scale));
            x.Re = TSimd.Select(notBelow, TSimd.Select(TSimd.Mask(j), default, TSimd.Broadcast(root)), x.Re);
            x.Im = TSimd.Select(notBelow, default, x.Im);
            x.Store(column, imaginary, mask, isWhole: n == Width);

            // The update divides by the pivot instead of using the stored column, so the next pivot does not wait for the root.
            var weights = new LaneWeights(panel.First.Re, panel.First.Im, j);
            x.SetScaled(panel.First, TSimd.Broadcast(inverse));
            panel.Eliminate(x, ref weights, n - 1 - j);
        }

        return true;
    }

    [MethodImpl(Kernel)]
    private static void SolvePanel<TField>(in MatrixView lower, Op op, in MatrixView b)
        where TField : struct
    {
        nint step = b.Stride, imaginary = b.ImaginaryOffset, lowerImaginary = lower.ImaginaryOffset;
        nint diagonalStep = lower.Stride + 1, weightStep = 1;
        double* first = b.Re, corner = lower.Re;
        if (op == Op.None)
        {
            // From the last column backwards, with the planes of b exchanged to undo the conjugation of the weights.
            first += (b.Columns - 1) * step + imaginary;
            corner += (b.Columns - 1) * diagonalStep;
            (step, imaginary, diagonalStep, weightStep) = (-step, -imaginary, -diagonalStep, -lower.Stride);
        }

        PanelRows<T, TSimd, TField> panel = default;
        PanelRows<T, TSimd, TField>.Column x = default;
        for (var rows = b.Rows; rows > 0; rows -= Width, first += Width)
        {
            var mask = TSimd.Mask(rows);
            double* column = first, diagonal = corner;
            panel.Load(column, step, imaginary, b.Columns, mask);
            for (var left = b.Columns - 1; left >= 0; left--, column += step, diagonal += diagonalStep)
            {
                var weights = new StoredWeights(diagonal, weightStep, lowerImaginary);
                x.SetScaled(panel.First, TSimd.Broadcast(1 / *diagonal));
                x.Store(column, imaginary, mask, isWhole: rows >= Width);
                panel.Eliminate(x, ref weights, left);
            }
        }
    }

    /// <summary>The lanes of a column after the given one.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private struct LaneWeights(T re, T im, int lane) : IWeights<T>
    {
        [MethodImpl(AggressiveInlining)]
        public T NextReal() => TSimd.Spread(re, ++lane);

        [MethodImpl(AggressiveInlining)]
        public readonly T Imaginary() => TSimd.Spread(im, lane);
    }

    /// <summary>The entries of a matrix after the given one.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private struct StoredWeights(double* entry, nint step, nint imaginary) : IWeights<T>
    {
        [MethodImpl(AggressiveInlining)]
        public T NextReal() => TSimd.Broadcast(*(entry += step));

        [MethodImpl(AggressiveInlining)]
        public readonly T Imaginary() => TSimd.Broadcast(entry[imaginary]);
    }
}
