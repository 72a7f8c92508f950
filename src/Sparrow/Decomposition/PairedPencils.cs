using System.Numerics;

namespace SparrowSdp.Sparrow.Decomposition;

/// <summary>
/// T = Σ sₖ aₖaₖᴴ for a two-level Toeplitz matrix T ⪰ 0, where a has the entry xⁱyʲ in row i + mj (Z. Yang, L. Xie and
/// P. Stoica, 2016). Any V with VVᴴ = T and independent columns is A√S·Q for a unitary Q, so the pencils that shift V along the
/// two sides are Qᴴ diag(x) Q and Qᴴ diag(y) Q. Their common eigenvectors pair each x with its y.
/// </summary>
internal static class PairedPencils
{
    /// <summary>A true atom has |x| = |y| = 1. An eigenvector that gives less than this mixes several, or is none.</summary>
    private const double LeastModulus = 0.9;

    /// <summary>
    /// The eigenvectors are those of the Hermitian part of Φₓ + wΦ_y, turned by a phase. Two atoms may share an eigenvalue of one
    /// such mixture by chance, so several are tried. The numbers are arbitrary, and unrelated to any symmetry of a scene.
    /// </summary>
    private static readonly (Complex X, Complex Y)[] Mixtures =
        [(new(0.31, 0.95), new(0.53, -0.41)), (new(0.87, -0.23), new(0.19, 0.71)), (new(-0.43, 0.37), new(0.97, 0.13))];

    /// <summary>
    /// The phases of x and y with each s. They are exact if T's rank is below m and n, and for most T with up to about as many
    /// atoms as a shift leaves rows. Otherwise T may be no such sum at all, and these are the parts of it that look like atoms.
    /// </summary>
    /// <param name="toeplitz">T.</param>
    /// <param name="m">The order of its blocks.</param>
    /// <param name="negligible">The accuracy of T's eigenvalues.</param>
    public static (double First, double Second, double Magnitude)[] Decompose(ComplexMatrix toeplitz, int m, double negligible)
    {
        using var temporaries = Temporaries.Begin();
        var (values, vectors) = Eigenpairs.Of(toeplitz);
        int[] all = Reals.Range(toeplitz.Rows), left = Array.FindAll(all, row => row % m < m - 1), lower = all[..^m];
        double least = Math.Max(negligible, Vandermonde.RelativeRank * values[0]);
        double[] roots = [.. values.Select(value => value - values[^1]).TakeWhile(value => value > least)
            .Take(Math.Min(left.Length, lower.Length)).Select(Math.Sqrt)];
        var basis = vectors.SelectColumns(0, roots.Length);

        // With V = U√Λ, the pencil of V is that of U scaled by √Λ on both sides.
        ComplexMatrix? Pencil(int[] rows, int step) =>
            Vandermonde.AdjointShift(basis, rows, Array.ConvertAll(rows, row => row + step)) is { } shift
                ? new(roots.Length, roots.Length, (i, j) => Complex.Conjugate(shift[j, i]) * roots[j] / roots[i])
                : null;
        if (roots.Length == 0 || Pencil(left, 1) is not { } x || Pencil(lower, m) is not { } y)
        {
            return [];
        }

        var atoms = Mixtures.Select(mixture => Diagonalise(x, y, mixture, roots))
            .MinBy(found => found.Sum(atom => Math.Abs(1 - atom.X.Magnitude) + Math.Abs(1 - atom.Y.Magnitude)))!;
        return [.. atoms.Where(atom => Math.Min(atom.X.Magnitude, atom.Y.Magnitude) > LeastModulus)
            .Select(atom => (atom.X.Phase, atom.Y.Phase, atom.Power / all.Length))];
    }

    /// <summary>For each eigenvector q of a mixture: qᴴΦₓq, qᴴΦ_y q, and ‖Vq‖², which is s‖a‖².</summary>
    private static (Complex X, Complex Y, double Power)[] Diagonalise(
        ComplexMatrix x, ComplexMatrix y, (Complex X, Complex Y) mixture, double[] roots)
    {
        var sum = new ComplexMatrix(x.Rows, x.Rows, (i, j) => (mixture.X * x[i, j]) + (mixture.Y * y[i, j]));
        var q = Eigenpairs.Of(sum.Adjoint().Add(1, sum)).Vectors;
        ComplexMatrix xq = x.Times(q), yq = y.Times(q);
        return Array.ConvertAll(Reals.Range(q.Columns), k => (
            ComplexMatrix.Dot(q, k, xq, k), ComplexMatrix.Dot(q, k, yq, k),
            roots.Select((root, i) => root * root * q[i, k].SquaredMagnitude()).Sum()));
    }
}
