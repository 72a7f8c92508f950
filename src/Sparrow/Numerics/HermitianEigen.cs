using SparrowSdp.Sdp;

namespace SparrowSdp.Sparrow.Numerics;

/// <summary>H = V diag(values) Vᴴ: <see cref="Eigensystem"/> for our own matrices, signal first.</summary>
/// <param name="Values">The eigenvalues, largest first.</param>
/// <param name="Vectors">V, unitary.</param>
internal sealed record HermitianEigen(double[] Values, ComplexMatrix Vectors)
{
    public static HermitianEigen Of(ComplexMatrix h)
    {
        int n = h.Rows;
        if (n <= 1)
        {
            return new(n == 0 ? [] : [h[0, 0].Real], ComplexMatrix.Identity(n));
        }

        var system = Eigensystem.Of(h.ToMathNet());
        var (values, vectors, ascending) = (new double[n], new ComplexMatrix(n, n), system.Vectors);
        for (int j = 0; j < n; j++)
        {
            values[j] = system.Values[n - 1 - j];
            for (int i = 0; i < n; i++)
            {
                vectors[i, j] = ascending.At(i, n - 1 - j);
            }
        }

        return new(values, vectors);
    }

    /// <summary>B with BBᴴ = H less its eigenvalues that are negative or at rounding level. It has at least one column.</summary>
    public ComplexMatrix SquareRoot() => Vectors
        .SelectColumns(0, Math.Max(1, Values.Count(value => value > 1e-15 * Values[0])))
        .ScaleColumns(j => Math.Sqrt(Math.Max(Values[j], 0)));
}
