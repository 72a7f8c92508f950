using System.Runtime.InteropServices;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Numerics.Sparse;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Kkt.Sparse;

/// <summary>
/// The nodes and the entries of a sparse Newton system, as its parts declare them. The first nodes are the unknowns, and the
/// others are added by the parts. Each part later gets the places of its entries, in the order in which it declared them.
/// </summary>
internal sealed class SystemPattern(int unknowns, int primalCount, int longestShort)
{
    // For each declaration, whether it is the next star, and not the next clique.
    private readonly List<bool> isStar = [];

    /// <summary>The longest row that is multiplied out. A longer one gets a node.</summary>
    public int LongestShort => longestShort;

    public IndexLists Cliques { get; } = new();

    /// <summary>Each list joins its first node to the others.</summary>
    public IndexLists Stars { get; } = new();

    /// <summary>For each node, whether its pivot is negative.</summary>
    public List<bool> IsNegative { get; } = [.. Enumerable.Range(0, unknowns).Select(unknown => unknown >= primalCount)];

    /// <summary>The number of places declared so far.</summary>
    public long PlaceCount { get; private set; }

    /// <summary>The sign of a node's pivot.</summary>
    public double Sign(int node) => IsNegative[node] ? -1 : 1;

    /// <summary>Adds a node whose diagonal entry is 1 or −1.</summary>
    public int AddNode(double sign)
    {
        IsNegative.Add(sign < 0);
        return IsNegative.Count - 1;
    }

    /// <summary>Declares the entries that join one node to some others. No other star may hold any of them.</summary>
    public void AddStar(int centre, ReadOnlySpan<int> others)
    {
        if (!others.IsEmpty)
        {
            Stars.Add(centre, others);
            isStar.Add(true);
            PlaceCount += others.Length;
        }
    }

    /// <summary>Declares an entry for each term whose row has a node, which joins its variable to that node.</summary>
    /// <param name="terms">In the order of their variables.</param>
    /// <param name="nodeOfRow">A row's node, or a negative number.</param>
    public void AddStars(ReadOnlySpan<Entry> terms, Func<int, int> nodeOfRow)
    {
        List<int> others = [];
        Stars.Reserve(terms.IsEmpty ? 0 : terms.Length + Math.Min(terms.Length, terms[^1].Variable + 1));
        for (int start = 0, end; start < terms.Length; start = end)
        {
            end = ConeBlock.RunEnd(terms, start);
            Interruption.Poll(end - start);
            others.Clear();
            foreach (ref readonly var term in terms[start..end])
            {
                if (nodeOfRow(term.Row) is >= 0 and int node)
                {
                    others.Add(node);
                }
            }

            AddStar(terms[start].Variable, CollectionsMarshal.AsSpan(others));
        }
    }

    /// <summary>Declares the lower triangle over some unknowns, column by column.</summary>
    public void AddTriangle(ReadOnlySpan<int> nodes)
    {
        if (!nodes.IsEmpty)
        {
            Cliques.Add(nodes);
            isStar.Add(false);
            PlaceCount += nodes.Length * (nodes.Length + 1L) / 2;
        }
    }

    /// <summary>For each star, the index of its first place.</summary>
    public IEnumerable<int> FirstPlacesOfStars()
    {
        int next = 0, star = 0, clique = 0;
        foreach (bool isAStar in isStar)
        {
            if (isAStar)
            {
                yield return next;
            }

            long length = isAStar ? Stars[star++].Length : Cliques[clique++].Length;
            next += (int)(isAStar ? length - 1 : length * (length + 1) / 2);
        }
    }

    public int[] Places(PanelLayout layout)
    {
        var places = GC.AllocateUninitializedArray<int>((int)PlaceCount);
        int next = 0, star = 0, clique = 0;
        foreach (bool isAStar in isStar)
        {
            var nodes = isAStar ? Stars[star++] : Cliques[clique++];
            for (int j = 0; j < (isAStar ? 1 : nodes.Length); j++)
            {
                Interruption.Poll(nodes.Length);
                foreach (int node in nodes[(isAStar ? 1 : j)..])
                {
                    places[next++] = layout.Place(node, nodes[j]);
                }
            }
        }

        return places;
    }
}

/// <summary>One block's share of a sparse Newton system.</summary>
internal interface ISystemPart
{
    /// <summary>Writes the entries that it declared, with the scaling that its cone has now.</summary>
    void Write(ref EntryWriter writer);
}
