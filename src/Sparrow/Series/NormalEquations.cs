using System.Numerics;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// Least squares with a complex coefficient for each column of a <see cref="Design"/>. The parts of a coefficient that the model
/// does not have are held at zero.
/// </summary>
internal sealed class NormalEquations
{
    /// <summary>A relative ridge at rounding level, so that the equations of coincident lines can be solved.</summary>
    private const double Ridge = 1e-14;

    private readonly SymmetricMatrix gram;
    private readonly double[] right;
    private readonly int[] free;

    public NormalEquations(Design design)
    {
        (gram, right) = design.Products();

        // A column of zeros, such as the derivative of a line without amplitude, says nothing about its unknown.
        free = [.. design.Unknowns.Where(i => gram[i, i] > 0)];
    }

    /// <summary>The coefficients, and the energy that they explain; null if the columns are dependent.</summary>
    /// <param name="damping">Levenberg and Marquardt's.</param>
    public (Complex[] Coefficients, double Explained)? Solve(double damping = 0) =>
        (free.Length == 0 ? new double[right.Length] : gram.Solve(right, Ridge + damping, free)) is { } x
            ? (Array.ConvertAll(Reals.Range(x.Length / 2), i => new Complex(x[2 * i], x[(2 * i) + 1])), Vectors.Dot(x, right))
            : null;

    /// <summary>The energy of a column times a coefficient, leaving aside how its two parts overlap.</summary>
    public double Energy(int column, Complex coefficient) => (Math.Pow(coefficient.Real, 2) * gram[2 * column, 2 * column])
        + (Math.Pow(coefficient.Imaginary, 2) * gram[(2 * column) + 1, (2 * column) + 1]);

    /// <summary>The inverse of the Gram matrix, with zeros for the unknowns that are held.</summary>
    public SymmetricMatrix Inverse()
    {
        // The ridge grows until rounding no longer defeats the factorisation, which it cannot once it has reached 1.
        const double RidgeGrowth = 100;
        var inverse = new SymmetricMatrix(gram.Order);
        for (double ridge = Ridge; ridge <= RidgeGrowth && free.Length > 0; ridge *= RidgeGrowth)
        {
            var part = new SymmetricMatrix(free.Length, (i, j) => gram[free[i], free[j]] * (i == j ? 1 + ridge : 1)).Inverse();
            if (part is not null)
            {
                int[] place = Array.ConvertAll(Reals.Range(gram.Order), i => Array.IndexOf(free, i));
                return new(gram.Order, (i, j) => place[i] < 0 || place[j] < 0 ? 0 : part[place[i], place[j]]);
            }
        }

        return inverse;
    }
}
