using System.Numerics;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Modeling;

/// <summary>One coefficient of a term: Value times the variable's unknown number Scalar, at (Row, Column).</summary>
internal readonly record struct Cell(int Scalar, int Row, int Column, Complex Value);

/// <summary>
/// Factor · L E Rᴴ placed at an offset, where E is a sparse matrix linear in one variable, or constant. L and R are dense
/// constants, held as their columns, or identities. Keeping them apart from E is what lets the solver see low rank.
/// </summary>
internal sealed record Term(Variable? Variable, CellSet Cells, int Rows, int Columns)
{
    /// <summary>What a term costs to carry apart from its numbers, counted in cells.</summary>
    private const int Overhead = 8;

    /// <summary>With more contributions than this to each coefficient, adding them at once beats listing them.</summary>
    private const int Crowd = 4;

    /// <summary>Cells count as dense if multiplying out the factors makes at most this many of each.</summary>
    private const double DenseGrowth = 2;

    public Complex Factor { get; init; } = Complex.One;

    /// <summary>The columns of L, or null. A constant term has none.</summary>
    public Complex[][]? Left { get; init; }

    /// <summary>The columns of R, or null. A constant term has none.</summary>
    public Complex[][]? Right { get; init; }

    public int RowOffset { get; init; }

    public int ColumnOffset { get; init; }

    /// <summary>Whether it is known to be Hermitian and to lie on the diagonal, so that its upper triangle says all.</summary>
    public bool IsHermitian => Cells.IsHermitian && IsPlain && Factor.Imaginary == 0 && RowOffset == ColumnOffset;

    /// <summary>Whether all its parts are real.</summary>
    public bool IsReal => Factor.Imaginary == 0 && Array.TrueForAll(Cells.All, cell => cell.Value.Imaginary == 0)
        && AreReal(Left) && AreReal(Right);

    /// <summary>Whether it has no dense factor.</summary>
    public bool IsPlain => Left is null && Right is null;

    /// <summary>The room that it takes, counted in cells and entries of factors.</summary>
    public long Size => Overhead + Cells.Count + (long)Rows * (Left?.Length ?? 0) + (long)Columns * (Right?.Length ?? 0);

    /// <summary>The number of entries that its factors spread one cell over.</summary>
    public long Spread => (long)(Left is null ? 1 : Rows) * (Right is null ? 1 : Columns);

    /// <summary>Whether its factors spread many cells over the same coefficients, as in a later state of a recursion.</summary>
    public bool IsCrowded => !IsPlain && (double)Cells.All.Length * Spread > Crowd * Merging.WrittenCells(this);

    /// <summary>Whether it has about as many cells as it would have with its factors multiplied out.</summary>
    public bool IsDense => Merging.WrittenCells(this) <= DenseGrowth * Cells.All.Length;

    /// <summary>Its multiple. A factor too large or too small to be safe on its own goes into the cells.</summary>
    public Term Times(Weight weight)
    {
        var factor = weight * new Weight(Factor);
        return factor.Exponent != 0 ? this with { Cells = Cells.Times(factor), Factor = Complex.One }
            : factor.Value == Factor ? this
            : this with { Factor = factor.Value };
    }

    public Term Adjoint() => new(Variable, Cells.Adjoint(), Columns, Rows)
    {
        Factor = Complex.Conjugate(Factor),
        Left = Right,
        Right = Left,
        RowOffset = ColumnOffset,
        ColumnOffset = RowOffset,
    };

    public Term Conjugate() => this with
    {
        Cells = Cells.Conjugate(),
        Factor = Complex.Conjugate(Factor),
        Left = Conjugate(Left),
        Right = Conjugate(Right),
    };

    /// <summary>The part inside a window, placed as the window sees it; null if there is none.</summary>
    public Term? Slice(int row, int rows, int column, int columns)
    {
        int top = Math.Max(row - RowOffset, 0), bottom = Math.Min(row + rows - RowOffset, Rows);
        int left = Math.Max(column - ColumnOffset, 0), right = Math.Min(column + columns - ColumnOffset, Columns);
        if (top >= bottom || left >= right)
        {
            return null;
        }

        var cells = Cells.Window(Left is null ? top..bottom : 0..Left.Length, Right is null ? left..right : 0..Right.Length);
        return new Term(Variable, cells, bottom - top, right - left)
        {
            Factor = Factor,
            Left = Left is null ? null : Array.ConvertAll(Left, vector => vector[top..bottom]),
            Right = Right is null ? null : Array.ConvertAll(Right, vector => vector[left..right]),
            RowOffset = top + RowOffset - row,
            ColumnOffset = left + ColumnOffset - column,
        };
    }

    /// <summary>Every coefficient written out at its place, with the factor applied. Several may share a place.</summary>
    public Cell[] Expand()
    {
        if (IsCrowded)
        {
            return Merging.MultiplyOut(this).Expand();
        }

        long count = Cells.All.Length * Spread;
        Limits.RequireMemory(MemoryEstimate.OfEntries(count), limit: null);
        var expanded = new Cell[count];
        int next = 0;
        ForEachCell(cell => expanded[next++] = cell);
        return expanded;
    }

    /// <summary>The same coefficients one by one, with no list of them, however crowded they are.</summary>
    public void ForEachCell(Action<Cell> take)
    {
        foreach (var cell in Cells.All)
        {
            for (int j = 0; j < (Right is null ? 1 : Columns); j++)
            {
                var value = Right is null
                    ? Infinite.SafeProduct(Factor, cell.Value)
                    : Factor * (cell.Value * Complex.Conjugate(Right[cell.Column][j]));
                for (int i = 0; i < (Left is null ? 1 : Rows); i++)
                {
                    take(new Cell(
                        cell.Scalar, RowOffset + (Left is null ? cell.Row : i), ColumnOffset + (Right is null ? cell.Column : j),
                        Left is null ? value : Left[cell.Row][i] * value));
                }
            }
        }
    }

    /// <summary>The coefficients on the diagonal as one column, or their sums in one entry, without expanding the rest.</summary>
    public Term Diagonal(int length, bool summed)
    {
        List<Cell> cells = [];
        int first = Math.Max(RowOffset, ColumnOffset), last = Math.Min(RowOffset + Rows, ColumnOffset + Columns) - 1;
        foreach (var cell in Cells.All)
        {
            int row = RowOffset + cell.Row, column = ColumnOffset + cell.Column;
            int from = Math.Max(Left is null ? row : first, Right is null ? column : first);
            int to = Math.Min(Left is null ? row : last, Right is null ? column : last);
            for (int i = from; i <= to; i++)
            {
                var value = IsPlain ? cell.Value : cell.Value * (Left?[cell.Row][i - RowOffset] ?? 1)
                    * Complex.Conjugate(Right?[cell.Column][i - ColumnOffset] ?? 1);
                if (summed && i > from)
                {
                    cells[^1] = cells[^1] with { Value = cells[^1].Value + value };
                }
                else
                {
                    cells.Add(new Cell(cell.Scalar, summed ? 0 : i, 0, value));
                }
            }
        }

        return new Term(Variable, new CellSet([.. cells]), summed ? 1 : length, 1) { Factor = Factor };
    }

    /// <summary>Adds its value to a matrix stored by columns. A constant term takes the single unknown 1.</summary>
    public void AddValue(ReadOnlySpan<double> unknowns, Complex[] target, int stride)
    {
        // With a right factor, L E is gathered first, so that each column of R is applied once.
        var gathered = Right is null ? target : new Complex[Rows * Right.Length];
        foreach (var cell in Cells.All)
        {
            var value = Infinite.SafeProduct(Infinite.SafeProduct(Factor, cell.Value), unknowns[cell.Scalar]);
            int first = Right is null ? RowOffset + (ColumnOffset + cell.Column) * stride : cell.Column * Rows;
            var column = gathered.AsSpan(first, Rows);
            if (Left is null)
            {
                column[cell.Row] += value;
            }
            else
            {
                AddMultiple(column, value, Left[cell.Row]);
            }
        }

        for (int t = 0; t < Right?.Length; t++)
        {
            for (int j = 0; j < Columns; j++)
            {
                var column = target.AsSpan(RowOffset + (ColumnOffset + j) * stride);
                AddMultiple(column, Complex.Conjugate(Right[t][j]), gathered.AsSpan(t * Rows, Rows));
            }
        }
    }

    /// <summary>target += factor · source.</summary>
    public static void AddMultiple(Span<Complex> target, Complex factor, ReadOnlySpan<Complex> source)
    {
        for (int i = 0; i < source.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    private static bool AreReal(Complex[][]? vectors) =>
        Array.TrueForAll(vectors ?? [], vector => Array.TrueForAll(vector, entry => entry.Imaginary == 0));

    private static Complex[][]? Conjugate(Complex[][]? vectors) =>
        vectors is null ? null : Array.ConvertAll(vectors, vector => Array.ConvertAll(vector, Complex.Conjugate));
}
