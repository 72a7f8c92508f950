using System.Numerics;
using SparrowSdp.Sparrow.Manifolds;

namespace SparrowSdp.Sparrow.Decomposition;

/// <summary>T = Σ sₖ a(νₖ)a(νₖ)ᴴ + floor·I for a Toeplitz matrix T ⪰ 0, with a(ν)ₘ = exp(−jπν·step·m), and back.</summary>
internal static class Vandermonde
{
    /// <summary>An eigenvalue this small beside the largest is rounding, or the slack of an interior point.</summary>
    public const double RelativeRank = 1e-10;

    /// <summary>About the rounding that each row adds to a Gram matrix of unit vectors.</summary>
    private const double Ridge = 1e-15;

    /// <summary>The decomposition with the largest floor, which is unique and has fewer atoms than T has rows.</summary>
    /// <param name="toeplitz">T.</param>
    /// <param name="step">The spacing of the lattice that T spans.</param>
    /// <param name="negligible">The accuracy of T's eigenvalues, where the caller knows it.</param>
    public static AtomSet Decompose(ComplexMatrix toeplitz, double step = 1, double negligible = 0)
    {
        using var temporaries = Temporaries.Begin();
        var (values, vectors) = Eigenpairs.Of(toeplitz);
        negligible = Math.Max(negligible, RelativeRank * Math.Abs(values[0]));
        double floor = values[^1];
        int rank = 0;
        while (values[rank] - floor > negligible)
        {
            rank++;
        }

        var signal = vectors.SelectColumns(0, rank);
        var frequencies = ShiftFrequencies(signal, step);
        var magnitudes = new double[rank];
        var coordinates = signal.AdjointTimes(LinearArray.Uniform(toeplitz.Rows, step).Steering(frequencies));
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

        return new(frequencies, magnitudes, floor > negligible ? floor : 0);
    }

    /// <summary>T, on all points of a lattice.</summary>
    public static ComplexMatrix Compose(AtomSet atoms, Lattice lattice) => LinearArray.Uniform(lattice.Length, lattice.Step)
        .Steering(atoms.Locations).ScaleColumns(k => Math.Sqrt(atoms.Magnitudes[k])).OuterGram().AddToDiagonal(atoms.Floor);

    /// <summary>
    /// The matrix pencil: the Φ that best shifts an orthonormal basis by one row, U₁Φ = U₂, has as its eigenvalues the factors z
    /// of the columns (1, z, z², ...) that the basis spans. These are their conjugates.
    /// </summary>
    public static Complex[] ConjugateShifts(ComplexMatrix basis)
    {
        int[] rows = Reals.Range(basis.Rows);
        return AdjointShift(basis, rows[..^1], rows[1..]) is { } shift
            ? GeneralEigenvalues.Of(shift)
            : new Complex[basis.Columns];
    }

    /// <summary>Φᴴ for the Φ that best takes some rows of an orthonormal basis to others; null if they are dependent.</summary>
    public static ComplexMatrix? AdjointShift(ComplexMatrix basis, int[] from, int[] to)
    {
        ComplexMatrix upper = basis.SelectRows(from), lower = basis.SelectRows(to);

        // U₁ᴴU₁ is the identity less a term of norm at most 1, so a ridge at rounding level makes it definite.
        return CholeskyFactor.InPlace(upper.Gram().AddToDiagonal(Ridge * basis.Rows))?.Divide(lower.AdjointTimes(upper));
    }

    /// <summary>For a steering vector, z = exp(−jπν·step).</summary>
    private static Location[] ShiftFrequencies(ComplexMatrix basis, double step) =>
        Array.ConvertAll(ConjugateShifts(basis), z => new Location((z.Phase < Math.PI ? z.Phase / Math.PI : -1) / step));
}
