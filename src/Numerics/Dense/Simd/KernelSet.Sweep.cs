using System.Runtime.CompilerServices;

namespace SparrowSdp.Numerics.Dense.Simd;

/// <summary>One step of a sweep: column = scale · (column − Σ weight · source), over the terms up to <c>End</c>.</summary>
internal record struct SweepStep(int Column, int End, double Scale);

// Products and triangular solves with a sparse matrix on the right, which both subtract multiples of columns from a column.
internal sealed unsafe partial class KernelSet<T, TSimd>
{
    [MethodImpl(Kernel)]
    public override void Sweep(double* strip, ReadOnlySpan<SweepStep> steps, int first, int* sources, double* weights)
    {
        nint term = first;
        foreach (ref readonly var step in steps)
        {
            var y = (T*)strip + 4 * (nint)step.Column;
            T y0 = y[0], y1 = y[1], y2 = y[2], y3 = y[3];
            for (nint end = step.End; term < end; term++)
            {
                var x = (T*)strip + 4 * (nint)sources[term];
                var weight = TSimd.Broadcast(weights[term]);
                y0 = TSimd.MultiplySubtract(weight, x[0], y0);
                y1 = TSimd.MultiplySubtract(weight, x[1], y1);
                y2 = TSimd.MultiplySubtract(weight, x[2], y2);
                y3 = TSimd.MultiplySubtract(weight, x[3], y3);
            }

            var scale = TSimd.Broadcast(step.Scale);
            y[0] = TSimd.Multiply(scale, y0);
            y[1] = TSimd.Multiply(scale, y1);
            y[2] = TSimd.Multiply(scale, y2);
            y[3] = TSimd.Multiply(scale, y3);
        }
    }
}
