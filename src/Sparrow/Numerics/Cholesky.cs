using System.Numerics;

namespace SparrowSdp.Sparrow.Numerics;

/// <summary>H = LLᴴ for a Hermitian matrix H. Solves act from the right, so that they run down whole columns.</summary>
internal sealed class Cholesky
{
    private readonly ComplexMatrix lower;

    private Cholesky(ComplexMatrix lower) => this.lower = lower;

    /// <summary>Factors H in its own storage; null if a pivot is not above <paramref name="smallestPivot"/>.</summary>
    public static Cholesky? InPlace(ComplexMatrix h, double smallestPivot = 0)
    {
        for (int j = 0; j < h.Columns; j++)
        {
            for (int k = 0; k < j; k++)
            {
                h.AddToColumn(j, -Complex.Conjugate(h[j, k]), h, k, firstRow: j);
            }

            double pivot = h[j, j].Real;
            if (!(pivot > smallestPivot))
            {
                return null;
            }

            h.ScaleColumn(j, 1 / Math.Sqrt(pivot));
        }

        return new Cholesky(h);
    }

    /// <summary>B with BBᴴ = H ⪰ 0 and a column for each pivot above rounding level, but at least one. Overwrites H.</summary>
    public static ComplexMatrix Semidefinite(ComplexMatrix h)
    {
        int n = h.Rows, rank = 0;
        var (factor, rest, negligible) = (new ComplexMatrix(n, n), new double[n], 0.0);
        for (int i = 0; i < n; i++)
        {
            rest[i] = h[i, i].Real;
            negligible = Math.Max(negligible, 1e-15 * Math.Sqrt(n) * rest[i]);
        }

        for (; rank < n && Reals.IndexOfLargest(rest) is var pivot && rest[pivot] > negligible; rank++)
        {
            for (int k = 0; k < rank; k++)
            {
                h.AddToColumn(pivot, -Complex.Conjugate(factor[pivot, k]), factor, k);
            }

            factor.AddToColumn(rank, 1 / Math.Sqrt(rest[pivot]), h, pivot);
            for (int i = 0; i < n; i++)
            {
                rest[i] -= factor[i, rank].SquaredMagnitude();
            }

            rest[pivot] = 0;
        }

        return rank == n ? factor : factor.SelectColumns(0, Math.Max(rank, 1));
    }

    /// <summary>ln det H.</summary>
    public double LogDeterminant()
    {
        double sum = 0;
        for (int j = 0; j < lower.Columns; j++)
        {
            sum += 2 * Math.Log(lower[j, j].Real);
        }

        return sum;
    }

    /// <summary>Overwrites X with XL⁻ᴴ, and returns it.</summary>
    public ComplexMatrix DivideByAdjoint(ComplexMatrix x)
    {
        for (int j = 0; j < x.Columns; j++)
        {
            for (int k = 0; k < j; k++)
            {
                x.AddToColumn(j, -Complex.Conjugate(lower[j, k]), x, k);
            }

            x.ScaleColumn(j, 1 / lower[j, j].Real);
        }

        return x;
    }

    /// <summary>Overwrites X with XL⁻¹, and returns it.</summary>
    public ComplexMatrix DivideByFactor(ComplexMatrix x)
    {
        for (int j = x.Columns - 1; j >= 0; j--)
        {
            for (int k = j + 1; k < x.Columns; k++)
            {
                x.AddToColumn(j, -lower[k, j], x, k);
            }

            x.ScaleColumn(j, 1 / lower[j, j].Real);
        }

        return x;
    }

    /// <summary>Overwrites X with XH⁻¹, and returns it.</summary>
    public ComplexMatrix Divide(ComplexMatrix x) => DivideByFactor(DivideByAdjoint(x));
}
