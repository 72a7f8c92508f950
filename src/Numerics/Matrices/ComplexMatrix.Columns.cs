using System.Numerics;
using System.Runtime.CompilerServices;
using SparrowSdp.Numerics.Dense;
using static SparrowSdp.Numerics.VectorLoops;

namespace SparrowSdp.Numerics;

// Operations on columns: choosing, scaling, and forming those of a steering matrix.
internal sealed partial class ComplexMatrix
{
    /// <summary>A column's real parts and then its imaginary parts, both with their padding.</summary>
    public Span<double> Column(int column) => Data.AsSpan(Start(column), 2 * Stride);

    public double SquaredNorm(int column) => RealDot(this, column, this, column);

    /// <summary>The length of each column.</summary>
    public double[] ColumnNorms() => Array.ConvertAll(Reals.Range(Columns), k => Math.Sqrt(SquaredNorm(k)));

    public ComplexMatrix SelectColumns(int first, int count)
    {
        var result = new ComplexMatrix(Rows, count);
        Data.AsSpan(Start(first), result.Data.Length).CopyTo(result.Data);
        return result;
    }

    /// <summary>Multiplies each column by its factor in place, and returns the matrix.</summary>
    public ComplexMatrix ScaleColumns(Func<int, double> factor)
    {
        for (int k = 0; k < Columns; k++)
        {
            Vectors.Scale(Column(k), factor(k));
        }

        return this;
    }

    /// <summary>These columns, each times the factor for its index in this matrix.</summary>
    public ComplexMatrix Gather(int[] columns, Func<int, double> factor)
    {
        var result = new ComplexMatrix(Rows, columns.Length);
        for (int j = 0; j < columns.Length; j++)
        {
            Vectors.Add(result.Column(j), factor(columns[j]), Column(columns[j]));
        }

        return result;
    }

    /// <summary>GⁿA for n from first to last, side by side, where G = j·diag(d) and d is padded like a column.</summary>
    [MethodImpl(Kernel)]
    public ComplexMatrix DiagonalPowers(double[] d, int first, int last)
    {
        var result = new ComplexMatrix(Rows, Columns * (last - first + 1));
        for (int j = 0; j < Columns; j++)
        {
            for (int i = 0, at = Start(j); i < Stride; i += Width, at += Width)
            {
                Vector<double> re = Load(Data, at), im = Load(Data, at + Stride), factor = Load(d, i);
                for (int n = 0; n <= last; n++, (re, im) = (-factor * im, factor * re))
                {
                    if (n >= first)
                    {
                        Store(result.Data, at + ((n - first) * Data.Length), re);
                        Store(result.Data, at + ((n - first) * Data.Length) + Stride, im);
                    }
                }
            }
        }

        return result;
    }

    /// <summary>Sets a column to exp(j·rates·x), with the rates padded like a column.</summary>
    [MethodImpl(Kernel)]
    public void SetPhasors(int column, double[] rates, double x)
    {
        int start = Start(column);
        for (int i = 0; i < Stride; i += Width)
        {
            var (sin, cos) = SinCosOfTurns(Load(rates, i) * (x / Math.Tau));
            Store(Data, start + i, cos);
            Store(Data, start + Stride + i, sin);
        }

        for (int i = Rows; i < Stride; i++)
        {
            Data[start + i] = 0;
        }
    }
}
