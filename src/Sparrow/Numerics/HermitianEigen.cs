using System.Numerics;
using static SparrowSdp.Sparrow.Numerics.Simd;

namespace SparrowSdp.Sparrow.Numerics;

/// <summary>H = V diag(values) Vᴴ, by Householder reduction to real tridiagonal form and implicit QR steps.</summary>
/// <param name="Values">The eigenvalues, largest first.</param>
/// <param name="Vectors">V, unitary.</param>
internal sealed record HermitianEigen(double[] Values, ComplexMatrix Vectors)
{
    /// <summary>Wilkinson's shift needs two or three steps for an eigenvalue; the cap only guards against NaN.</summary>
    private const int StepsPerEigenvalue = 50;

    public static HermitianEigen Of(ComplexMatrix h)
    {
        int n = h.Rows;
        var (diagonal, beside, vectors) = (new double[n], new double[n], ComplexMatrix.Identity(n));
        Tridiagonalise(h.Copy(), diagonal, beside, vectors);
        for (int last = n - 1, steps = StepsPerEigenvalue * n; last > 0 && steps > 0;)
        {
            int first = last;
            while (first > 0 && Math.Abs(beside[first - 1]) > 1e-16 * (Math.Abs(diagonal[first - 1]) + Math.Abs(diagonal[first])))
            {
                first--;
            }

            if (first == last)
            {
                last--;
            }
            else
            {
                ChaseBulge(diagonal, beside, vectors, first, last);
                steps--;
            }
        }

        SortDescending(diagonal, vectors);
        return new HermitianEigen(diagonal, vectors);
    }

    /// <summary>B with BBᴴ = H less its eigenvalues that are negative or at rounding level. It has at least one column.</summary>
    public ComplexMatrix SquareRoot()
    {
        int rank = Math.Max(1, Values.Count(value => value > 1e-15 * Values[0]));
        var root = Vectors.SelectColumns(0, rank);
        for (int j = 0; j < rank; j++)
        {
            root.ScaleColumn(j, Math.Sqrt(Math.Max(Values[j], 0)));
        }

        return root;
    }

    private static void Tridiagonalise(ComplexMatrix a, double[] diagonal, double[] beside, ComplexMatrix q)
    {
        const int V = 0, P = 1, Z = 2;
        int n = a.Rows;
        var work = new ComplexMatrix(n, 3);
        for (int k = 0; k < n; k++)
        {
            diagonal[k] = a[k, k].Real;
            Array.Clear(work.Data);
            for (int i = k + 1; i < n; i++)
            {
                work[i, V] = a[i, k];
            }

            double norm = Math.Sqrt(work.SquaredNorm(V));
            if (norm < 1e-150)
            {
                continue;
            }

            // U = I − τvvᴴ with a complex τ, chosen so that Uᴴ maps the column onto a real multiple of the next unit vector.
            Complex head = work[k + 1, V];
            beside[k] = head.Real > 0 ? -norm : norm;
            work[k + 1, V] = head - beside[k];
            Complex tau = 1 / (beside[k] * (beside[k] - Complex.Conjugate(head)));
            for (int j = k + 1; j < n; j++)
            {
                work.AddToColumn(P, tau * work[j, V], a, j, firstRow: k + 1);
                work.AddToColumn(Z, tau * work[j, V], q, j);
            }

            // UᴴAU = A − pvᴴ − vpᴴ, with p = τAv − ½|τ|²(vᴴAv)v.
            work.AddToColumn(P, -0.5 * RealDot(tau, ComplexMatrix.Dot(work, V, work, P)), work, V);
            for (int j = k + 1; j < n; j++)
            {
                Complex minusV = -Complex.Conjugate(work[j, V]);
                a.AddToColumn(j, minusV, work, P, firstRow: k + 1);
                a.AddToColumn(j, -Complex.Conjugate(work[j, P]), work, V, firstRow: k + 1);
                q.AddToColumn(j, minusV, work, Z);
            }
        }
    }

    /// <summary>One implicitly shifted QR step on the unreduced block from first to last.</summary>
    private static void ChaseBulge(double[] d, double[] e, ComplexMatrix vectors, int first, int last)
    {
        double half = (d[last - 1] - d[last]) / 2, square = e[last - 1] * e[last - 1];
        double shift = square == 0 ? d[last] : d[last] - (square / (half + Math.CopySign(Math.Sqrt((half * half) + square), half)));
        double x = d[first] - shift, bulge = e[first];
        for (int k = first; k < last; k++)
        {
            double r = Math.Sqrt((x * x) + (bulge * bulge));
            var (c, s) = r > 0 ? (x / r, bulge / r) : (1, 0);
            if (k > first)
            {
                e[k - 1] = r;
            }

            double t = (s * (d[k + 1] - d[k])) + (2 * c * e[k]);
            (d[k], d[k + 1]) = (d[k] + (s * t), d[k + 1] - (s * t));
            x = e[k] = (c * t) - e[k];
            if (k + 1 < last)
            {
                (bulge, e[k + 1]) = (s * e[k + 1], c * e[k + 1]);
            }

            Rotate(vectors, k, k + 1, c, s);
        }
    }

    private static void Rotate(ComplexMatrix v, int i, int j, double c, double s)
    {
        for (int p = v.Start(i), q = v.Start(j), end = v.Start(i + 1); p < end; p += Width, q += Width)
        {
            Vector<double> x = Load(v.Data, p), y = Load(v.Data, q);
            Store(v.Data, p, Fma(new(c), x, y * s));
            Store(v.Data, q, Fma(new(c), y, x * -s));
        }
    }

    private static void SortDescending(double[] values, ComplexMatrix vectors)
    {
        for (int i = 0; i < values.Length; i++)
        {
            int largest = i + Reals.IndexOfLargest(values.AsSpan(i));
            if (largest != i)
            {
                (values[i], values[largest]) = (values[largest], values[i]);
                Rotate(vectors, i, largest, 0, 1);
            }
        }
    }
}
