using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SparrowSdp.Sdp.Dense.Simd;

// The unblocked ends of the factorisations and triangular solves.
internal sealed unsafe partial class KernelSet<T, TSimd>
{
    public override bool FactorPanel(in MatrixView a, double* floors) =>
        a.IsComplex ? FactorPanel<Complex>(a, floors) : FactorPanel<double>(a, floors);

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

    [MethodImpl(AggressiveOptimization)]
    public override void SubtractProduct(double* y, in MatrixView a, double* x)
    {
        for (var i = 0; i < a.Rows; i += Width)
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

    [MethodImpl(AggressiveOptimization)]
    private static bool FactorPanel<TField>(in MatrixView a, double* floors)
        where TField : struct
    {
        nint stride = a.Stride, imaginary = a.ImaginaryOffset;
        var rows = a.Rows;
        for (var j = 0; j < a.Columns; j++)
        {
            // Vectors keep their places from column to column, so that each load is served by one earlier store.
            var i = j & -Width;
            var mask = TSimd.Mask(rows - i);
            var target = Eliminate<TField>(a.Re + i, stride, imaginary, a.Re + j, stride, imaginary, j, mask, out var re, out var im);
            var pivot = TSimd.Lane(re, j - i);
            double root = Math.Sqrt(pivot), reciprocal = root * (1 / pivot);
            if (!(pivot > SmallestNormal && pivot < double.PositiveInfinity))
            {
                if (floors == null && !(pivot > 0 && pivot < double.PositiveInfinity))
                {
                    return false;
                }

                reciprocal = 1 / root;
            }

            if (floors != null && (pivot <= floors[j] || pivot <= 0))
            {
                root = double.PositiveInfinity;
                reciprocal = 0;
            }

            T scale = TSimd.Broadcast(reciprocal), done = TSimd.Mask(j - i + 1);
            var top = TSimd.Select(TSimd.Mask(j - i), default, TSimd.Broadcast(root));
            TSimd.Store(target, TSimd.Select(done, top, TSimd.Multiply(re, scale)), mask);
            if (typeof(TField) == typeof(Complex))
            {
                TSimd.Store(target + imaginary, TSimd.Select(done, default, TSimd.Multiply(im, scale)), mask);
            }

            for (i += Width; i < rows; i += Width)
            {
                mask = TSimd.Mask(rows - i);
                target = Eliminate<TField>(a.Re + i, stride, imaginary, a.Re + j, stride, imaginary, j, mask, out re, out im);
                StoreScaled<TField>(target, imaginary, re, im, scale, mask);
            }
        }

        return true;
    }

    private const double SmallestNormal = 2.2250738585072014e-308;

    [MethodImpl(AggressiveOptimization)]
    private static void SolvePanel<TField>(in MatrixView lower, Op op, in MatrixView b)
        where TField : struct
    {
        nint step = b.Stride, imaginary = b.ImaginaryOffset, lowerImaginary = lower.ImaginaryOffset;
        nint along = lower.Stride, across = 1;
        double* first = b.Re, weights = lower.Re;
        if (op == Op.None)
        {
            // From the last column backwards, with the planes of b exchanged to undo the conjugation in Eliminate.
            first += (b.Columns - 1) * step + imaginary;
            weights += (b.Columns - 1) * (along + 1);
            (step, imaginary, along, across) = (-step, -imaginary, -1, -along);
        }

        var rows = b.Rows;
        for (var j = 0; j < b.Columns; j++, weights += across)
        {
            var scale = TSimd.Broadcast(1 / weights[j * along]);
            for (var i = 0; i < rows; i += Width)
            {
                var mask = TSimd.Mask(rows - i);
                var target = Eliminate<TField>(first + i, step, imaginary, weights, along, lowerImaginary, j, mask, out var re, out var im);
                StoreScaled<TField>(target, imaginary, re, im, scale, mask);
            }
        }
    }

    /// <summary>One vector of x[count] − Σ x[k] conj(weight[k]) over the columns k before it. Returns its address.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double* Eliminate<TField>(
        double* x, nint step, nint imaginary, double* weight, nint weightStep, nint weightImaginary, int count, T mask, out T re, out T im)
        where TField : struct
    {
        var target = x + count * step;
        re = TSimd.Load(target, mask);
        im = typeof(TField) == typeof(Complex) ? TSimd.Load(target + imaginary, mask) : default;
        T moreRe = default, moreIm = default;
        for (; count > 0; count--, x += step, weight += weightStep)
        {
            T xRe = TSimd.Load(x, mask), weightRe = TSimd.Broadcast(*weight);
            re = TSimd.MultiplySubtract(xRe, weightRe, re);
            if (typeof(TField) == typeof(Complex))
            {
                T xIm = TSimd.Load(x + imaginary, mask), weightIm = TSimd.Broadcast(weight[weightImaginary]);
                im = TSimd.MultiplySubtract(xIm, weightRe, im);
                moreRe = TSimd.MultiplySubtract(xIm, weightIm, moreRe);
                moreIm = TSimd.MultiplyAdd(xRe, weightIm, moreIm);
            }
        }

        if (typeof(TField) == typeof(Complex))
        {
            re = TSimd.Add(re, moreRe);
            im = TSimd.Add(im, moreIm);
        }

        return target;
    }

    [MethodImpl(AggressiveInlining)]
    private static void StoreScaled<TField>(double* target, nint imaginary, T re, T im, T scale, T mask)
        where TField : struct
    {
        TSimd.Store(target, TSimd.Multiply(re, scale), mask);
        if (typeof(TField) == typeof(Complex))
        {
            TSimd.Store(target + imaginary, TSimd.Multiply(im, scale), mask);
        }
    }
}
