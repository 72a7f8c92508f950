using System.Numerics;
using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;

namespace SparrowSdp.Sparrow.Decomposition;

/// <summary>T = Σ sₖ a(νₖ)a(νₖ)ᴴ + floor·I for a Toeplitz matrix T ⪰ 0, with a(ν)ₘ = exp(−jπνm), and back.</summary>
internal static class Vandermonde
{
    /// <summary>An eigenvalue this small beside the largest is rounding, or the slack of an interior point.</summary>
    private const double RelativeRank = 1e-10;

    /// <summary>The decomposition with the largest floor, which is unique and has fewer atoms than T has rows.</summary>
    /// <param name="toeplitz">T.</param>
    /// <param name="negligible">The accuracy of T's eigenvalues, where the caller knows it.</param>
    public static Fit Decompose(ComplexMatrix toeplitz, double negligible = 0)
    {
        using var temporaries = Temporaries.Begin();
        var (values, vectors) = HermitianEigen.Of(toeplitz);
        negligible = Math.Max(negligible, RelativeRank * Math.Abs(values[0]));
        var (floor, rank) = (values[^1], 0);
        while (values[rank] - floor > negligible)
        {
            rank++;
        }

        var signal = vectors.SelectColumns(0, rank);
        var (frequencies, magnitudes) = (ShiftFrequencies(signal), new double[rank]);
        var coordinates = signal.AdjointTimes(Steering(toeplitz.Rows, frequencies));
        for (int k = 0; k < rank; k++)
        {
            // A S Aᴴ with independent columns has sₖ = 1/(aₖᴴ T⁺ aₖ), which cannot come out negative.
            double inverse = 0;
            for (int i = 0; i < rank; i++)
            {
                inverse += coordinates[i, k].SquaredMagnitude() / (values[i] - floor);
            }

            magnitudes[k] = Math.Min(1 / inverse, values[0] / toeplitz.Rows);
        }

        return new Fit(frequencies, magnitudes, Floor: floor > negligible ? floor : 0);
    }

    /// <summary>T, of this order.</summary>
    public static ComplexMatrix Compose(Fit fit, int order)
    {
        var toeplitz = Steering(order, fit.Frequencies).WeightedOuterGram(fit.Magnitudes);
        toeplitz.AddToDiagonal(fit.Floor);
        return toeplitz;
    }

    /// <summary>
    /// The matrix pencil: the Φ that best shifts the basis by one row, U₁Φ = U₂, has the eigenvalues exp(−jπνₖ).
    /// </summary>
    private static double[] ShiftFrequencies(ComplexMatrix basis)
    {
        var (upper, lower) = (new ComplexMatrix(basis.Rows - 1, basis.Columns), new ComplexMatrix(basis.Rows - 1, basis.Columns));
        for (int j = 0; j < basis.Columns; j++)
        {
            for (int i = 0; i < upper.Rows; i++)
            {
                (upper[i, j], lower[i, j]) = (basis[i, j], basis[i + 1, j]);
            }
        }

        // U₁ᴴU₁ is the identity less a rank-one term of norm at most 1, so a ridge at rounding level makes it definite.
        var gram = upper.Gram();
        gram.AddToDiagonal(1e-15 * basis.Rows);
        Complex[] conjugates = Cholesky.InPlace(gram) is { } factor
            ? GeneralEigenvalues.Of(factor.Divide(lower.AdjointTimes(upper)))
            : new Complex[basis.Columns];
        var frequencies = new double[conjugates.Length];
        for (int k = 0; k < frequencies.Length; k++)
        {
            frequencies[k] = conjugates[k].Phase / Math.PI is < 1 and var frequency ? frequency : -1;
        }

        return frequencies;
    }

    private static ComplexMatrix Steering(int order, double[] frequencies)
    {
        var (a, rates) = (new ComplexMatrix(order, frequencies.Length), new double[ComplexMatrix.Padded(order)]);
        for (int m = 0; m < order; m++)
        {
            rates[m] = -Math.PI * m;
        }

        for (int k = 0; k < frequencies.Length; k++)
        {
            a.SetPhasors(k, rates, frequencies[k]);
        }

        return a;
    }
}
