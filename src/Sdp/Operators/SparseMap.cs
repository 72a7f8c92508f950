using System.Runtime.InteropServices;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Operators;

/// <summary>
/// A sparse real matrix, for products with it and with its transpose. Where a column fills many rows in a run, those entries are
/// a dense vector. The others are listed twice, by columns for the product and by rows for the transpose: that way there is no
/// branch, and no sum has to wait for the one before it.
/// </summary>
internal sealed class SparseMap
{
    /// <summary>From this length, a run repays the call of a vector kernel.</summary>
    private const int ShortestRun = 24;

    private readonly List<Scattered> byColumns = [];
    private readonly List<Run> runs = [];
    private Scattered[]? byRows;
    private int rowCount;

    /// <summary>Adds entries, whose Variable is the column, with their rows moved down. All come before any product.</summary>
    public void Add(ReadOnlySpan<Entry> terms, int offset)
    {
        Interruption.Poll(terms.Length);
        for (int start = 0, end; start < terms.Length; start = end)
        {
            end = start + 1;
            while (end < terms.Length && terms[end].Variable == terms[start].Variable && terms[end].Row == terms[end - 1].Row + 1)
            {
                end++;
            }

            rowCount = Math.Max(rowCount, offset + terms[end - 1].Row + 1);
            var values = end - start >= ShortestRun ? new double[end - start] : null;
            for (int i = start; i < end; i++)
            {
                if (values is null)
                {
                    byColumns.Add(new Scattered(offset + terms[i].Row, terms[i].Variable, terms[i].Re));
                }
                else
                {
                    values[i - start] = terms[i].Re;
                }
            }

            if (values is not null)
            {
                runs.Add(new Run(offset + terms[start].Row, terms[start].Variable, values));
            }
        }
    }

    /// <summary>target += factor · A x.</summary>
    public void AddProduct(double factor, ReadOnlySpan<double> x, Span<double> target)
    {
        foreach (ref readonly var entry in CollectionsMarshal.AsSpan(byColumns))
        {
            target[entry.Row] += factor * entry.Value * x[entry.Column];
        }

        foreach (var (row, column, values) in runs)
        {
            Vectors.Add(target.Slice(row, values.Length), factor * x[column], values);
        }
    }

    /// <summary>target += Aᵀy.</summary>
    public void AddTransposed(ReadOnlySpan<double> y, Span<double> target)
    {
        foreach (ref readonly var entry in (byRows ??= SortByRows()).AsSpan())
        {
            target[entry.Column] += entry.Value * y[entry.Row];
        }

        foreach (var (row, column, values) in runs)
        {
            target[column] += Vectors.Dot(values, y[row..]);
        }
    }

    private Scattered[] SortByRows()
    {
        var entries = CollectionsMarshal.AsSpan(byColumns);
        if (entries.IsEmpty)
        {
            return [];
        }

        Interruption.Poll(entries.Length);
        var (starts, sorted) = (new int[rowCount + 1], GC.AllocateUninitializedArray<Scattered>(entries.Length));
        foreach (ref readonly var entry in entries)
        {
            starts[entry.Row + 1]++;
        }

        for (int row = 1; row < rowCount; row++)
        {
            starts[row] += starts[row - 1];
        }

        foreach (ref readonly var entry in entries)
        {
            sorted[starts[entry.Row]++] = entry;
        }

        return sorted;
    }

    private readonly record struct Scattered(int Row, int Column, double Value);

    private readonly record struct Run(int Row, int Column, double[] Values);
}
