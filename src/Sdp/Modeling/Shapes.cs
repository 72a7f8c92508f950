using System.Numerics;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Modeling;

/// <summary>How a variable's real unknowns fill its matrix.</summary>
internal sealed record Shape(int Rows, int Columns, int Unknowns, CellSet Cells)
{
    public Affine Of(Variable variable) => Affine.Of(variable, Cells, Rows, Columns);
}

/// <summary>The kinds of variable. Cells are listed unknown by unknown, the order that the solver wants.</summary>
internal static class Shapes
{
    public static void RequireValid(int rows, int columns)
    {
        if (rows < 0 || columns < 0)
        {
            throw new ArgumentException($"A matrix cannot have a negative size, and this one is {rows}×{columns}.");
        }
    }

    /// <summary>Room for the cells of a matrix, if its shape is valid and they fit in memory.</summary>
    public static Cell[] Allocate(int rows, int columns, double cells)
    {
        RequireValid(rows, columns);
        Limits.RequireMemory(MemoryEstimate.OfEntries(cells), limit: null);
        return new Cell[(int)cells];
    }

    public static Shape Real(int rows, int columns) => Full(rows, columns, complex: false);

    public static Shape Full(int rows, int columns, bool complex)
    {
        var cells = Allocate(rows, columns, (complex ? 2.0 : 1.0) * rows * columns);
        for (int column = 0, next = 0; column < columns; column++)
        {
            for (int row = 0; row < rows; row++)
            {
                foreach (var unit in Units(complex))
                {
                    cells[next] = new Cell(next++, row, column, unit);
                }
            }
        }

        return new Shape(rows, columns, cells.Length, new CellSet(cells) { IsDistinct = true });
    }

    public static Shape Hermitian(int n, bool complex)
    {
        var cells = AllocateHermitian(n, complex);
        int next = 0, unknown = 0;
        for (int column = 0; column < n; column++)
        {
            for (int row = 0; row <= column; row++)
            {
                foreach (var unit in Units(complex && row < column))
                {
                    AddPair(cells, ref next, new Cell(unknown++, row, column, unit));
                }
            }
        }

        return new Shape(n, n, unknown, new CellSet(cells, isHermitian: true) { IsDistinct = true });
    }

    /// <summary>The unknowns are the first column: u₀, then the real and the imaginary part of each lag.</summary>
    public static Shape HermitianToeplitz(int n, bool complex)
    {
        RequireValid(n, n);
        return TwoLevelToeplitz(n, 1, complex);
    }

    /// <summary>
    /// Row i + mj is the point (i, j) of an m×n lattice. The unknowns are the entries for the steps (di, dj) that lead to a later
    /// row, in ascending order of dj and then of di.
    /// </summary>
    public static Shape TwoLevelToeplitz(int m, int n, bool complex = true)
    {
        RequireValid(m, n);
        int order = (int)Math.Min((long)m * n, int.MaxValue), next = 0, unknown = 0;
        var cells = AllocateHermitian(order, complex);
        for (int dj = 0; dj < n && m > 0; dj++)
        {
            for (int di = dj == 0 ? 0 : 1 - m; di < m; di++)
            {
                int lag = di + (m * dj);
                foreach (var unit in Units(complex && lag > 0))
                {
                    for (int first = 0; first < m * (n - dj); first += m)
                    {
                        for (int column = first + Math.Max(-di, 0); column < first + m - Math.Max(di, 0); column++)
                        {
                            AddPair(cells, ref next, new Cell(unknown, column + lag, column, unit));
                        }
                    }

                    unknown++;
                }
            }
        }

        return new Shape(order, order, unknown, new CellSet(cells, isHermitian: true) { IsDistinct = true });
    }

    /// <summary>A real matrix with an unknown for each diagonal, from the lowest to the highest.</summary>
    public static Shape Toeplitz(int rows, int columns)
    {
        var cells = Allocate(rows, columns, (double)rows * columns);
        int next = 0, unknowns = cells.Length == 0 ? 0 : rows + columns - 1;
        for (int unknown = 0; unknown < unknowns; unknown++)
        {
            int offset = unknown - (rows - 1);
            for (int row = Math.Max(-offset, 0); row < Math.Min(rows, columns - offset); row++)
            {
                cells[next++] = new Cell(unknown, row, row + offset, 1);
            }
        }

        return new Shape(rows, columns, unknowns, new CellSet(cells) { IsDistinct = true });
    }

    /// <summary>A lower triangle with a real diagonal: the lower half of a Hermitian matrix.</summary>
    public static Shape LowerTriangular(int n, bool complex)
    {
        var whole = Hermitian(n, complex);
        return whole with { Cells = new(Array.FindAll(whole.Cells.All, cell => cell.Row >= cell.Column)) { IsDistinct = true } };
    }

    private static Complex[] RealUnit { get; } = [Complex.One];

    private static Complex[] BothUnits { get; } = [Complex.One, Complex.ImaginaryOne];

    private static ReadOnlySpan<Complex> Units(bool complex) => complex ? BothUnits : RealUnit;

    private static Cell[] AllocateHermitian(int n, bool complex) => Allocate(n, n, n + (complex ? 2.0 : 1.0) * n * (n - 1));

    private static void AddPair(Cell[] cells, ref int next, Cell cell)
    {
        cells[next++] = cell;
        if (cell.Row != cell.Column)
        {
            cells[next++] = new Cell(cell.Scalar, cell.Column, cell.Row, Complex.Conjugate(cell.Value));
        }
    }
}
