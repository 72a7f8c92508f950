using System.Runtime.InteropServices;
using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Numerics.Sparse;

/// <summary>
/// The pattern of a Cholesky factor, as supernodes: runs of columns that have the same rows below them, and so form a dense
/// panel. A few zeros are stored where that makes a panel wider. Rows and columns are numbered by their step of elimination.
/// </summary>
internal sealed class Supernodes
{
    /// <summary>A panel may hold so many zeros, and one more in so many of its entries.</summary>
    private const int FreeZeros = 2, EntriesPerZero = 12;

    private const int None = EliminationTree.None;

    private readonly List<int> firsts = [0];

    /// <param name="n">The order of the matrix.</param>
    /// <param name="pattern">Its cliques.</param>
    /// <param name="stars">Its other entries, none of them twice. Each list joins its first node to the others.</param>
    public Supernodes(int n, IndexLists pattern, IndexLists? stars = null)
    {
        var neighbours = (stars ?? new()).Neighbours(n);
        var tree = new EliminationTree(pattern, neighbours, MinimumDegree.Order(pattern, neighbours));
        Order = tree.Order;
        Below.Reserve(neighbours.Length / 2 + n);

        // Each clique waits for its first member. So do the rows of each finished supernode, which count on from the cliques.
        int[] heads = new int[n], links = new int[pattern.Count + n], marks = new int[n];
        heads.AsSpan().Fill(None);
        marks.AsSpan().Fill(None);
        for (int clique = 0; clique < pattern.Count; clique++)
        {
            int first = n;
            foreach (int node in pattern[clique])
            {
                first = Math.Min(first, tree.Steps[node]);
            }

            Wait(clique, first < n ? first : None);
        }

        // The rows of the open supernode. They keep their mark for as long as each column is the parent of the one before.
        List<int> rows = [];
        long zeros = 0;
        int chain = 0;
        for (int j = 0; j < n; j++)
        {
            int before = rows.Count, width = j - firsts[^1];
            AddRows(neighbours[Order[j]], tree.Steps, j);
            for (int waiting = heads[j]; waiting != None; waiting = links[waiting])
            {
                bool isClique = waiting < pattern.Count;
                AddRows(isClique ? pattern[waiting] : Below[waiting - pattern.Count], isClique ? tree.Steps : null, j);
            }

            zeros += (long)width * (rows.Count - before);
            if (zeros > FreeZeros + (long)width * (rows.Count - width / 2) / EntriesPerZero)
            {
                Close(rows, before, j);
                zeros = 0;
            }

            if (tree.Parents[j] != j + 1)
            {
                Wait(pattern.Count + Count, tree.Parents[j]);
                Close(rows, rows.Count, j + 1);
                rows.Clear();
                zeros = 0;
                chain++;
            }
        }

        // Takes the rows below a column. They are given as steps, or as nodes with the step of each.
        void AddRows(ReadOnlySpan<int> members, int[]? steps, int column)
        {
            Interruption.Poll(members.Length);
            foreach (int member in members)
            {
                int row = steps?[member] ?? member;
                if (row > column && marks[row] != chain)
                {
                    marks[row] = chain;
                    rows.Add(row);
                }
            }
        }

        void Wait(int item, int step)
        {
            if (step != None)
            {
                links[item] = heads[step];
                heads[step] = item;
            }
        }
    }

    public int Count => Below.Count;

    /// <summary>The node of each step.</summary>
    public int[] Order { get; }

    /// <summary>The rows below each supernode, in no order.</summary>
    public IndexLists Below { get; } = new();

    /// <summary>The doubles in all the panels.</summary>
    public double Entries { get; private set; }

    /// <summary>The multiply-adds of a factorisation.</summary>
    public double Work { get; private set; }

    /// <summary>The columns of one supernode.</summary>
    public (int First, int Width) this[int supernode] => (firsts[supernode], firsts[supernode + 1] - firsts[supernode]);

    /// <summary>Ends a supernode before a column. Its rows are the leading ones of the list, less its own columns.</summary>
    private void Close(List<int> rows, int leading, int end)
    {
        var all = CollectionsMarshal.AsSpan(rows);
        int kept = 0;
        foreach (int row in all[..leading])
        {
            all[kept] = row;
            kept += row >= end ? 1 : 0;
        }

        double width = end - firsts[^1];
        Entries += width * (width + kept);
        Work += width * (width * width / 6 + kept * (width + kept) / 2);
        Below.Add(all[..kept]);
        firsts.Add(end);
        rows.RemoveRange(kept, leading - kept);
    }
}
