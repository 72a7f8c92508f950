using System.Numerics;
using System.Runtime.CompilerServices;
using static SparrowSdp.Numerics.VectorLoops;

namespace SparrowSdp.Numerics;

// The real and imaginary parts of the columns, as real columns of their own.
internal sealed unsafe partial class ComplexMatrix
{
    public Span<double> RealPart(int column) => Data.AsSpan(Start(column), Rows);

    public Span<double> ImaginaryPart(int column) => Data.AsSpan(Start(column) + Stride, Rows);

    /// <summary>XᵀX for X = [Re a₁, Im a₁, Re a₂, Im a₂, ...], made of so many leading columns.</summary>
    /// <remarks>X is tall and thin, so the general product would spend as long transposing it as multiplying.</remarks>
    public SymmetricMatrix GramOfParts(int columns)
    {
        // This many rows of a hundred columns stay in the second-level cache.
        const int Strip = 512;
        int n = 2 * columns, height = n + 2;
        var products = new double[height * n];
        fixed (double* data = this, target = products)
        {
            for (int row = 0; row < Stride; row += Strip)
            {
                AddProductsOfParts(data + row, Math.Min(Strip, Stride - row), n, target, height);
            }
        }

        return new(n, (i, j) => products[(j * height) + i]);
    }

    /// <summary>Adds some rows' share of the lower triangle in tiles of 4 by 2, which may reach two rows past its end.</summary>
    [MethodImpl(Kernel)]
    private void AddProductsOfParts(double* x, nint rows, int n, double* products, int height)
    {
        nint stride = Stride;
        for (int j = 0; j < n; j += 2)
        {
            for (int i = j; i < n; i += 4)
            {
                double* a = x + (i * stride), b = x + (Math.Min(i + 2, n - 2) * stride), c = x + (j * stride);
                Vector<double> p0 = default, p1 = default, p2 = default, p3 = default;
                Vector<double> q0 = default, q1 = default, q2 = default, q3 = default;
                for (double* end = c + rows; c < end; a += Width, b += Width, c += Width)
                {
                    Vector<double> u = Vector.Load(c), v = Vector.Load(c + stride);
                    Vector<double> x0 = Vector.Load(a), x1 = Vector.Load(a + stride);
                    Vector<double> x2 = Vector.Load(b), x3 = Vector.Load(b + stride);
                    (p0, p1, p2, p3) = (Fma(x0, u, p0), Fma(x1, u, p1), Fma(x2, u, p2), Fma(x3, u, p3));
                    (q0, q1, q2, q3) = (Fma(x0, v, q0), Fma(x1, v, q1), Fma(x2, v, q2), Fma(x3, v, q3));
                }

                double* p = products + (j * height) + i, q = p + height;
                (p[0], p[1]) = (p[0] + Vector.Sum(p0), p[1] + Vector.Sum(p1));
                (p[2], p[3]) = (p[2] + Vector.Sum(p2), p[3] + Vector.Sum(p3));
                (q[0], q[1]) = (q[0] + Vector.Sum(q0), q[1] + Vector.Sum(q1));
                (q[2], q[3]) = (q[2] + Vector.Sum(q2), q[3] + Vector.Sum(q3));
            }
        }
    }
}
