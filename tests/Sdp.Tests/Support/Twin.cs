using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Sdp.Tests.Support;

/// <summary>One formula written twice: in the modelling layer, and in MathNet as a function of the real unknowns.</summary>
internal sealed record Twin(Expression Expression, Func<double[], Matrix<Complex>> At)
{
    public int Rows => Expression.Rows;

    public int Columns => Expression.Columns;

    public Twin H => Map(e => e.H, m => m.H);

    public static implicit operator Twin(Matrix<Complex> constant) => new(constant, _ => constant);

    public static Twin operator +(Twin a, Twin b) => new(a.Expression + b.Expression, x => a.At(x) + b.At(x));

    public static Twin operator *(Twin a, Twin b) => new(a.Expression * b.Expression, x => Times(a.At(x), b.At(x)));

    public static Twin operator *(double factor, Twin a) => a.Map(e => factor * e, m => factor * m);

    public static Twin Block(params Twin[][] rows) => new(
        Expression.Block([.. rows.Select(row => Array.ConvertAll(row, block => block.Expression))]),
        x => rows.Select(row => row.Select(block => block.At(x)).Aggregate((a, b) => a.Append(b)))
            .Aggregate((a, b) => a.Stack(b)));

    public Twin Map(Func<Expression, Expression> symbolic, Func<Matrix<Complex>, Matrix<Complex>> numeric) =>
        new(symbolic(Expression), x => numeric(At(x)));

    public Twin Real() => Map(e => e.Real(), Naive.RealPart);

    public Twin Reshape(int rows, int columns) => Map(e => e.Reshape(rows, columns), m => Naive.Reshape(m, rows, columns));

    public Twin AsColumn() => Reshape(Rows * Columns, 1);

    public Twin AsDiagonal() => Map(Expression.Diagonal, m => Naive.Build.DenseOfDiagonalArray(m.ToColumnMajorArray()));

    public Twin Weighted(Matrix<Complex> weights) => Map(e => e.PointwiseMultiply(weights), m => m.PointwiseMultiply(weights));

    public Twin Slice(int row, int rows, int column, int columns) =>
        Map(e => e[row..(row + rows), column..(column + columns)], m => m.SubMatrix(row, rows, column, columns));

    private static Matrix<Complex> Times(Matrix<Complex> a, Matrix<Complex> b) =>
        a.ColumnCount == b.RowCount ? a * b : a.KroneckerProduct(b);
}
