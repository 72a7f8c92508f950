using System.Collections.ObjectModel;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Complex;
using SparrowSdp.Sdp.Dense;

namespace SparrowSdp.Sdp;

/// <summary>The eigenvalues and eigenvectors of a Hermitian matrix: A = Vectors · diag(Values) · Vectorsᴴ.</summary>
public sealed class Eigensystem
{
    private readonly Complex[] _vectors;

    private Eigensystem(double[] values, Complex[] vectors)
    {
        Values = new ReadOnlyCollection<double>(values);
        _vectors = vectors;
    }

    /// <summary>The eigenvalues, in ascending order.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>Orthonormal eigenvectors as columns, in the order of <see cref="Values"/>. Each read gives a new copy.</summary>
    public Matrix<Complex> Vectors => new DenseMatrix(Values.Count, Values.Count, (Complex[])_vectors.Clone());

    /// <summary>Decomposes a Hermitian matrix, on the calling thread.</summary>
    /// <param name="hermitian">Only its lower triangle and the real part of its diagonal are read.</param>
    /// <exception cref="ArgumentException">The matrix is not square, or holds a value that is not finite.</exception>
    public static Eigensystem Of(Matrix<Complex> hermitian)
    {
        ArgumentNullException.ThrowIfNull(hermitian);
        var n = hermitian.RowCount;
        if (hermitian.ColumnCount != n)
        {
            throw new ArgumentException($"The matrix must be square, but is {n}×{hermitian.ColumnCount}.", nameof(hermitian));
        }

        using var workspace = new Workspace(1);
        MatrixView a = workspace.Matrix(n, n, complex: true), z = workspace.Matrix(n, n, complex: true);
        for (var j = 0; j < n; j++)
        {
            for (var i = j; i < n; i++)
            {
                a[i, j] = hermitian.At(i, j);
            }
        }

        var values = new double[n];
        HermitianEigen.Decompose(workspace, a, values, z);
        if (n > 0 && double.IsNaN(values[0]))
        {
            throw new ArgumentException("The matrix holds a value that is not finite.", nameof(hermitian));
        }

        var vectors = new Complex[n * n];
        for (var j = 0; j < n; j++)
        {
            for (var i = 0; i < n; i++)
            {
                vectors[i + j * n] = z[i, j];
            }
        }

        return new Eigensystem(values, vectors);
    }
}
