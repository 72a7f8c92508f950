using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Conic;

/// <summary>One end of a link, and the modulus of its coefficient.</summary>
internal readonly record struct Link(int To, double Modulus);

/// <summary>The moduli of a sparse matrix, grouped by its rows or by its columns.</summary>
internal sealed class Links
{
    private readonly int[] starts;
    private readonly Link[] links;

    /// <summary>Groups the entries that lie on diagonals.</summary>
    /// <param name="moduli">Entries with their modulus in <see cref="Entry.Re"/>.</param>
    /// <param name="groups">The number of rows, or of variables.</param>
    /// <param name="byRow">Whether each row lists its variables, and not each variable its rows.</param>
    public Links(Entry[] moduli, int groups, bool byRow)
    {
        Interruption.Poll(moduli.Length);
        starts = new int[groups + 2];
        foreach (ref readonly var entry in moduli.AsSpan())
        {
            starts[(byRow ? entry.Row : entry.Variable) + 2] += entry.Row == entry.Column ? 1 : 0;
        }

        for (int k = 2; k < starts.Length; k++)
        {
            starts[k] += starts[k - 1];
        }

        links = new Link[starts[^1]];
        foreach (ref readonly var entry in moduli.AsSpan())
        {
            if (entry.Row == entry.Column)
            {
                var (group, to) = byRow ? (entry.Row, entry.Variable) : (entry.Variable, entry.Row);
                links[starts[group + 1]++] = new Link(to, entry.Re);
            }
        }
    }

    /// <summary>The number of links in all groups.</summary>
    public int Length => links.Length;

    public ReadOnlySpan<Link> this[int group] => links.AsSpan(starts[group], starts[group + 1] - starts[group]);
}
