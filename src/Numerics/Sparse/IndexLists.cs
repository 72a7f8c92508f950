using System.Runtime.InteropServices;
using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Numerics.Sparse;

/// <summary>
/// Lists of indices, stored end to end. The pattern of a symmetric matrix is given as such lists, each a clique: a set of nodes
/// that are all joined to each other. Entries by themselves are given as stars.
/// </summary>
internal sealed class IndexLists
{
    private readonly List<int> members, starts;

    public IndexLists()
        : this([], [0])
    {
    }

    private IndexLists(List<int> members, List<int> starts)
    {
        this.members = members;
        this.starts = starts;
    }

    public int Count => starts.Count - 1;

    /// <summary>The length of all lists together.</summary>
    public int Length => members.Count;

    /// <summary>One list. It is valid until the next is added.</summary>
    public Span<int> this[int list] => CollectionsMarshal.AsSpan(members)[starts[list]..starts[list + 1]];

    public void Add(params ReadOnlySpan<int> list)
    {
        members.AddRange(list);
        starts.Add(members.Count);
    }

    /// <summary>Makes room for so many more members, so that they are not copied as they grow.</summary>
    public void Reserve(int more) => members.EnsureCapacity(members.Count + more);

    public void Add(int first, ReadOnlySpan<int> others)
    {
        members.Add(first);
        Add(others);
    }

    public IndexLists Copy() => new([.. members], [.. starts]);

    /// <summary>For each node, its neighbours, if each list is a star that joins its first node to the others.</summary>
    public IndexLists Neighbours(int nodes)
    {
        var (lists, firsts) = (Zeros(2 * (Length - Count)), Zeros(nodes + 1));
        Span<int> all = CollectionsMarshal.AsSpan(lists), ends = CollectionsMarshal.AsSpan(firsts);
        for (int star = 0; star < Count; star++)
        {
            ends[this[star][0]] += this[star].Length - 1;
            foreach (int other in this[star][1..])
            {
                ends[other]++;
            }
        }

        AddUp(ends);
        for (int star = Count - 1; star >= 0; star--)
        {
            var list = this[star];
            Interruption.Poll(list.Length);
            for (int i = list.Length - 1; i > 0; i--)
            {
                all[--ends[list[0]]] = list[i];
                all[--ends[list[i]]] = list[0];
            }
        }

        return new IndexLists(lists, firsts);
    }

    /// <summary>For each index below a bound, the lists that hold it, in ascending order.</summary>
    public IndexLists Transposed(int bound)
    {
        var (lists, firsts) = (Zeros(Length), Zeros(bound + 1));
        Span<int> all = CollectionsMarshal.AsSpan(lists), ends = CollectionsMarshal.AsSpan(firsts);
        foreach (int member in CollectionsMarshal.AsSpan(members))
        {
            ends[member]++;
        }

        AddUp(ends);
        for (int list = Count - 1; list >= 0; list--)
        {
            Interruption.Poll(this[list].Length);
            foreach (int member in this[list])
            {
                all[--ends[member]] = list;
            }
        }

        return new IndexLists(lists, firsts);
    }

    private static List<int> Zeros(int count)
    {
        List<int> zeros = new(count);
        CollectionsMarshal.SetCount(zeros, count);
        return zeros;
    }

    /// <summary>Turns the lengths of lists into their ends. Filling each from its end then leaves its start behind.</summary>
    private static void AddUp(Span<int> lengths)
    {
        for (int i = 1; i < lengths.Length; i++)
        {
            lengths[i] += lengths[i - 1];
        }
    }
}
