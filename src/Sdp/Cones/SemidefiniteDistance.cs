using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Cones;

/// <summary>The distance from the semidefinite matrices. An entry has the geometric mean of the sizes of its two rows.</summary>
internal sealed unsafe class SemidefiniteDistance(Cone cone, double tolerance, Workspace workspace)
    : ConeDistance(cone, workspace)
{
    // The bounds that stand in for the distance of a singular matrix, as fractions of the tolerance.
    private const double PlainBound = 1e-4, RelativeBound = 1e-2;

    /// <summary>
    /// From this order the eigenvalues take as long as a dozen factorisations, and a bound by those is quicker.
    /// </summary>
    public const int SmallestBounded = 800;

    /// <summary>
    /// The bound is bracketed by so many leaps of this factor, and then narrowed to within the last factor squared.
    /// </summary>
    private const double MostLeaps = 8, Leap = 8, Slack = 1.3;

    public override void SetRowErrors(MatrixView residual, ConeValue slack, ReadOnlySpan<double> sizes, Span<double> errors)
    {
        var weights = InverseRoots(sizes);
        for (int j = 0; j < errors.Length; j++)
        {
            double largest = Vectors.MaxAbsProduct(Columns.Re(residual, j), weights);
            var imaginary = new ReadOnlySpan<double>(residual.Im + (long)j * residual.Stride, Cone.IsComplex ? Cone.Size : 0);
            errors[j] = weights[j] * Math.Max(largest, Vectors.MaxAbsProduct(imaginary, weights));
        }
    }

    /// <summary>
    /// Presolve restores singular matrices, for which a second factorisation gives a bound far below the tolerance much sooner
    /// than the eigenvalues would give the value.
    /// </summary>
    public override (double Plain, double Relative) Outside(ConeValue value, ReadOnlySpan<double> sizes)
    {
        if (Cholesky.TryFactor(Workspace, Copy(value, out _)))
        {
            return (0, 0);
        }

        double plain = PlainBound * tolerance, relative = sizes.IsEmpty ? 0 : RelativeBound * tolerance;
        double least = double.PositiveInfinity;
        var shifted = Copy(value, out _);
        for (int i = 0; i < Cone.Size; i++)
        {
            least = sizes.IsEmpty ? least : Math.Min(least, sizes[i]);
            shifted[i, i] += sizes.IsEmpty ? plain : Math.Min(plain, relative * sizes[i]);
        }

        if (Cholesky.TryFactor(Workspace, shifted))
        {
            return (plain, relative);
        }

        plain = NegativePart(value, null, plain);
        return (plain, plain / least <= relative ? plain / least : NegativePart(value, InverseRoots(sizes), relative));
    }

    private static double[] InverseRoots(ReadOnlySpan<double> sizes) =>
        Array.ConvertAll(sizes.ToArray(), size => 1 / Math.Sqrt(size));

    /// <summary>A copy with each row and column times its weight, if there are weights.</summary>
    private MatrixView Scaled(ConeValue value, double[]? weights)
    {
        var matrix = Copy(value, out _);
        for (int j = 0; j < weights?.Length; j++)
        {
            Scale(Columns.Re(matrix, j), weights[j], weights);
            Scale(Cone.IsComplex ? Columns.Im(matrix, j) : [], weights[j], weights);
        }

        return matrix;

        static void Scale(Span<double> column, double factor, double[] byRow)
        {
            for (int i = 0; i < column.Length; i++)
            {
                column[i] *= factor * byRow[i];
            }
        }
    }

    /// <summary>How far the least eigenvalue is below zero, given that a much smaller distance is of no interest.</summary>
    private double NegativePart(ConeValue value, double[]? weights, double negligible)
    {
        if (Cone.Size >= SmallestBounded && LeastShift(value, weights, negligible) is { } bound)
        {
            return bound;
        }

        var eigenvalues = new double[Cone.Size];
        HermitianEigen.Values(Workspace, Scaled(value, weights), eigenvalues);
        return Math.Max(0, -eigenvalues[0]);
    }

    /// <summary>Nearly the least shift of the diagonal that makes the matrix definite, or null if that is not small.</summary>
    private double? LeastShift(ConeValue value, double[]? weights, double first)
    {
        double shift = first;
        for (int leaps = 0; !IsDefinite(shift); shift *= Leap)
        {
            if (++leaps > MostLeaps)
            {
                return null;
            }
        }

        for (double cut = Math.Sqrt(Leap); cut > Slack && shift > first; cut = Math.Sqrt(cut))
        {
            shift /= IsDefinite(shift / cut) ? cut : 1;
        }

        return shift;

        bool IsDefinite(double by)
        {
            var matrix = Scaled(value, weights);
            matrix.AddToDiagonal(by);
            return Cholesky.TryFactor(Workspace, matrix);
        }
    }
}
