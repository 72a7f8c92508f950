using System.Numerics;

namespace SparrowSdp.Formats.Arrays;

/// <summary>A sparse matrix. Its entries come from the file, so each is checked against the shape as it is read.</summary>
internal sealed class SparseArray(
    string? place, long[] shape, bool isComplex, IEnumerable<(double Row, double Column, Complex Value)> entries) : NumericArray
{
    public override bool IsComplex => isComplex;

    /// <summary>
    /// MATLAB's layout: where each column starts, then the row and value of every entry (1 if there are no values).
    /// </summary>
    public static SparseArray FromColumns(string? place, long[] shape, DenseArray starts, DenseArray rows, DenseArray? values)
    {
        return shape.Length == 2 && starts.Count == shape[1] + 1
            ? new SparseArray(place, shape, values is { IsComplex: true }, Entries())
            : throw Refusal.Damaged(place, "the sparse matrix's columns do not match its shape");

        IEnumerable<(double, double, Complex)> Entries()
        {
            var numbers = values?.ReadValues() ?? Enumerable.Repeat(Complex.One, int.MaxValue);
            using var stored = rows.ReadValues().Zip(numbers).GetEnumerator();
            long column = -1;
            long read = 0;
            foreach (var end in starts.ReadValues())
            {
                for (; read < end.Real && stored.MoveNext(); read++)
                {
                    yield return (stored.Current.First.Real, column, stored.Current.Second);
                }

                column += read == end.Real
                    ? 1
                    : throw Refusal.Damaged(place, "the sparse matrix's columns do not match its entries");
            }
        }
    }

    public override IEnumerable<Complex[]> ReadFrames(int frames, int rows, int columns)
    {
        var values = new Complex[rows * columns];
        foreach (var (row, column, value) in ReadEntries(rows))
        {
            values[column * rows + row] += value;
        }

        yield return values;
    }

    public override IEnumerable<(long Row, long Column, Complex Value)> ReadEntries(long rows)
    {
        foreach (var (row, column, value) in entries)
        {
            if (!IsIndex(row, shape[0]) || !IsIndex(column, shape[1]))
            {
                throw Refusal.Damaged(place, "an entry lies outside the sparse matrix");
            }

            if (value != Complex.Zero)
            {
                yield return ((long)row, (long)column, value);
            }
        }
    }

    private static bool IsIndex(double index, long size) => double.IsInteger(index) && index >= 0 && index < size;
}
