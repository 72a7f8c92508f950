using System.Numerics;
using System.Runtime.InteropServices;

namespace SparrowSdp.Sdp.Modeling;

/// <summary>
/// Multiplies terms from the left by one constant matrix. A sparse constant, such as a selection of rows, moves their cells and
/// so keeps a Toeplitz pattern visible. A dense one becomes their left factor.
/// </summary>
internal sealed class ConstantProduct
{
    private readonly int rows;
    private readonly List<Cell>?[] sparseColumns;
    private readonly Complex[][]? denseColumns;

    private ConstantProduct(Affine constant)
    {
        rows = constant.Rows;
        sparseColumns = new List<Cell>?[constant.Columns];
        var cells = Array.ConvertAll(constant.Terms, term => term.Expand());
        long count = 0;
        Array.ForEach(cells, part => count += part.Length);
        if (count <= Math.Max(2.0 * Math.Max(rows, constant.Columns), 0.1 * rows * constant.Columns))
        {
            Array.ForEach(cells, part => Array.ForEach(part, cell => (sparseColumns[cell.Column] ??= []).Add(cell)));
            return;
        }

        var dense = denseColumns = new Complex[constant.Columns][];
        for (int column = 0; column < dense.Length; column++)
        {
            dense[column] = new Complex[rows];
        }

        Array.ForEach(cells, part => Array.ForEach(part, cell => dense[cell.Column][cell.Row] += cell.Value));
    }

    /// <summary>a·b, of which at least one is constant. A 1×1 factor scales the other.</summary>
    public static Affine Multiply(Affine a, Affine b, bool leftIsConstant)
    {
        var (constant, other) = leftIsConstant ? (a, b) : (b, a);
        return constant.IsScalar ? other.Scale(constant.ConstantPart()[0])
            : other.IsScalar ? Kronecker(a, b, leftIsConstant)
            : leftIsConstant ? FromLeft(a, b)
            : FromLeft(b.Adjoint(), a.Adjoint()).Adjoint();
    }

    /// <summary>a ⊗ b, of which at least one is constant.</summary>
    public static Affine Kronecker(Affine a, Affine b, bool leftIsConstant)
    {
        var constants = Array.ConvertAll((leftIsConstant ? a : b).Terms, term => term.Expand());
        return (leftIsConstant ? b : a).Map(a.Rows * b.Rows, a.Columns * b.Columns, (cell, images) =>
        {
            foreach (var part in constants)
            {
                foreach (var constant in part)
                {
                    var (outer, inner) = leftIsConstant ? (constant, cell) : (cell, constant);
                    int row = outer.Row * b.Rows + inner.Row, column = outer.Column * b.Columns + inner.Column;
                    images.Add(new Cell(cell.Scalar, row, column, outer.Value * inner.Value));
                }
            }
        });
    }

    private static Affine FromLeft(Affine constant, Affine other) =>
        other.Each(constant.Rows, other.Columns, new ConstantProduct(constant).Times);

    private Term Times(Term term)
    {
        var product = term with { Rows = rows, RowOffset = 0 };
        if (term.Left is { } left)
        {
            return product with { Left = Array.ConvertAll(left, vector => Times(vector, term.RowOffset)) };
        }

        if (denseColumns is null)
        {
            List<Cell> cells = [];
            foreach (var cell in term.Cells.All)
            {
                foreach (var by in CollectionsMarshal.AsSpan(sparseColumns[term.RowOffset + cell.Row]))
                {
                    cells.Add(cell with { Row = by.Row, Value = by.Value * cell.Value });
                }
            }

            return product with { Cells = new CellSet([.. cells]) };
        }

        product = product with { Left = denseColumns[term.RowOffset..(term.RowOffset + term.Rows)] };
        if (term.Variable is not null)
        {
            return product;
        }

        var values = new Complex[rows * term.Columns];
        (product with { ColumnOffset = 0 }).AddValue([1], values, rows);
        return new Term(null, CellSet.Of(values, rows), rows, term.Columns) { ColumnOffset = term.ColumnOffset };
    }

    private Complex[] Times(Complex[] vector, int offset)
    {
        var product = new Complex[rows];
        for (int i = 0; i < vector.Length; i++)
        {
            var factor = vector[i];
            Term.AddMultiple(product, factor, denseColumns?[offset + i]);
            sparseColumns[offset + i]?.ForEach(by => product[by.Row] += by.Value * factor);
        }

        return product;
    }
}
