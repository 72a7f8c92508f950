namespace SparrowSdp.Sparrow.Numerics;

// Operations on many columns at once, for dictionaries.
internal sealed partial class ComplexMatrix
{
    /// <summary>The length of each column.</summary>
    public double[] ColumnNorms() => [.. Enumerable.Range(0, Columns).Select(k => Math.Sqrt(SquaredNorm(k)))];

    /// <summary>Multiplies each column by its factor in place, and returns the matrix.</summary>
    public ComplexMatrix ScaleColumns(Func<int, double> factor)
    {
        for (int k = 0; k < Columns; k++)
        {
            ScaleColumn(k, factor(k));
        }

        return this;
    }

    /// <summary>These columns, each times the factor for its index in this matrix.</summary>
    public ComplexMatrix Gather(int[] columns, Func<int, double> factor)
    {
        var result = new ComplexMatrix(Rows, columns.Length);
        for (int j = 0; j < columns.Length; j++)
        {
            result.AddToColumn(j, factor(columns[j]), this, columns[j]);
        }

        return result;
    }
}
