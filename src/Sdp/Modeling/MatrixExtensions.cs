using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Sdp;

/// <summary>Lets constants be written as expressions are: <c>y.H</c>.</summary>
public static class MatrixExtensions
{
    extension<TEntry>(Matrix<TEntry> matrix)
        where TEntry : struct, IEquatable<TEntry>, IFormattable
    {
        /// <summary>The conjugate transpose.</summary>
        public Matrix<TEntry> H => matrix.ConjugateTranspose();
    }

    extension<TEntry>(Vector<TEntry> column)
        where TEntry : struct, IEquatable<TEntry>, IFormattable
    {
        /// <summary>The conjugate transpose, which is one row.</summary>
        public Matrix<TEntry> H => column.Conjugate().ToRowMatrix();
    }
}
