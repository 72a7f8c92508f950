using System.Numerics;

namespace SparrowSdp.Sdp.Dense;

/// <summary>
/// Eigenvalues and eigenvectors of a Hermitian matrix, from its lower triangle: Householder reduction to a real tridiagonal matrix,
/// then the implicit QL method. A matrix that is not finite gives NaN throughout.
/// </summary>
internal static unsafe class HermitianEigen
{
    /// <summary>The eigenvalues alone. Destroys <paramref name="a"/>.</summary>
    public static void Values(Workspace w, in MatrixView a, Span<double> ascending) => Solve(w, a, ascending[..a.Rows], default);

    /// <summary>a = vectors diag(ascending) vectorsᴴ. Destroys <paramref name="a"/>.</summary>
    public static void Decompose(Workspace w, in MatrixView a, Span<double> ascending, in MatrixView vectors) =>
        Solve(w, a, ascending[..a.Rows], vectors);

    private static void Solve(Workspace w, in MatrixView a, Span<double> values, in MatrixView vectors)
    {
        var n = a.Rows;
        if (n == 0)
        {
            return;
        }

        Transposition.MirrorLower(w.Kernels, a);
        var largest = a.MaxAbs();
        if (!double.IsFinite(largest))
        {
            Fail(values, vectors);
            return;
        }

        // Scaling by a power of two is exact, and keeps the squares taken below from overflowing or vanishing.
        var scale = largest == 0 ? 1 : Math.ScaleB(1, Math.Clamp(-Math.ILogB(largest), -1022, 1022));
        var wantsVectors = vectors.Rows > 0;
        var reductionSize = Tridiagonalization.SizeOf(n, a.IsComplex);
        var memory = w.Temporary.Reserve(reductionSize + (wantsVectors ? RotationProduct.SizeOf(w, n) : 0));
        var reduction = new Tridiagonalization(memory, n, a.IsComplex);
        reduction.Reduce(w, a, scale);

        var rotations = wantsVectors ? new RotationProduct(w, memory + reductionSize, n) : default;
        if (!TridiagonalQl.TryDiagonalize(w, reduction.Diagonal, reduction.Subdiagonal, n, ref rotations))
        {
            Fail(values, vectors);
            return;
        }

        if (wantsVectors)
        {
            rotations.Flush(w);
        }

        // Selection sort, taking each eigenvector as its value is found; a value that is taken becomes infinite.
        var diagonal = reduction.Diagonal;
        for (var j = 0; j < n; j++)
        {
            var smallest = 0;
            for (var k = 1; k < n; k++)
            {
                smallest = diagonal[k] < diagonal[smallest] ? k : smallest;
            }

            values[j] = diagonal[smallest] / scale;
            diagonal[smallest] = double.PositiveInfinity;
            if (wantsVectors)
            {
                rotations.CopyColumn(smallest, vectors.Column(j));
            }
        }

        if (wantsVectors)
        {
            reduction.TransformBack(w, vectors);
        }
    }

    private static void Fail(Span<double> values, in MatrixView vectors)
    {
        values.Fill(double.NaN);
        for (var j = 0; j < vectors.Columns; j++)
        {
            for (var i = 0; i < vectors.Rows; i++)
            {
                vectors[i, j] = Complex.NaN;
            }
        }
    }
}
