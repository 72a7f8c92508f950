using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Conic;

/// <summary>The terms of a cone of vectors row by row, in the order of their variables. Long rows are left empty.</summary>
internal sealed class PackedRows
{
    /// <param name="terms">In the order of their variables.</param>
    /// <param name="lengths">The number of terms in each row.</param>
    /// <param name="longest">The longest row that is kept.</param>
    public PackedRows(ReadOnlySpan<Entry> terms, ReadOnlySpan<int> lengths, int longest)
    {
        Interruption.Poll(terms.Length);
        Starts = new int[lengths.Length + 1];
        int count = 0;
        for (int row = 0; row < lengths.Length; row++)
        {
            Starts[row + 1] = count;
            count += lengths[row] <= longest ? lengths[row] : 0;
        }

        // Filling a row moves its start to its end, which is the start of the next.
        (Variables, Values) = (new int[count], new double[count]);
        foreach (ref readonly var term in count > 0 ? terms : [])
        {
            if (lengths[term.Row] <= longest)
            {
                int at = Starts[term.Row + 1]++;
                (Variables[at], Values[at]) = (term.Variable, term.Re);
            }
        }
    }

    /// <summary>Where each row starts, and where the last one ends.</summary>
    public int[] Starts { get; }

    public int[] Variables { get; }

    public double[] Values { get; }

    public Range this[int row] => Starts[row]..Starts[row + 1];
}
