using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Numerics.Sparse;

/// <summary>
/// The tree in which a node's parent is the first later node that eliminating it touches (J. Liu, 1990). Nodes are numbered by
/// their step of elimination, in an order that finishes each subtree before it starts the next.
/// </summary>
internal sealed class EliminationTree
{
    public const int None = -1;

    /// <param name="pattern">The cliques of the matrix.</param>
    /// <param name="neighbours">For each node, those that single entries join it to.</param>
    /// <param name="order">Its nodes in an order of elimination. The one used has the same fill.</param>
    public EliminationTree(IndexLists pattern, IndexLists neighbours, int[] order)
    {
        int n = order.Length;
        int[] parents = FindParents(pattern, neighbours, order), steps = Postorder(parents);
        Order = new int[n];
        Steps = new int[n];
        Parents = new int[n];
        for (int j = 0; j < n; j++)
        {
            Order[Steps[order[j]] = steps[j]] = order[j];
            Parents[steps[j]] = parents[j] == None ? None : steps[parents[j]];
        }
    }

    /// <summary>The node of each step.</summary>
    public int[] Order { get; }

    /// <summary>The step of each node.</summary>
    public int[] Steps { get; }

    /// <summary>The parent of each step, or <see cref="None"/>.</summary>
    public int[] Parents { get; }

    /// <summary>Each member of a clique is joined to the member before it, and the paths to the roots are kept short.</summary>
    private static int[] FindParents(IndexLists pattern, IndexLists neighbours, int[] order)
    {
        var cliquesOfNode = pattern.Transposed(order.Length);
        int[] parents = new int[order.Length], ancestors = new int[order.Length], latest = new int[pattern.Count];
        var steps = new int[order.Length];
        latest.AsSpan().Fill(None);
        steps.AsSpan().Fill(None);
        for (int j = 0; j < order.Length; j++)
        {
            parents[j] = ancestors[j] = None;
            steps[order[j]] = j;
            Interruption.Poll(cliquesOfNode[order[j]].Length + neighbours[order[j]].Length);
            foreach (int clique in cliquesOfNode[order[j]])
            {
                Join(latest[clique], j);
                latest[clique] = j;
            }

            foreach (int neighbour in neighbours[order[j]])
            {
                Join(steps[neighbour], j);
            }
        }

        return parents;

        void Join(int earlier, int later)
        {
            for (int i = earlier, next; i != None && i != later; i = next)
            {
                next = ancestors[i];
                ancestors[i] = later;
                parents[i] = next == None ? later : parents[i];
            }
        }
    }

    /// <summary>Gives each subtree a range of steps, with its root at the end and its last child just before that.</summary>
    private static int[] Postorder(int[] parents)
    {
        int n = parents.Length;
        int[] sizes = new int[n], steps = new int[n], free = new int[n];
        for (int j = 0; j < n; j++)
        {
            sizes[j]++;
            if (parents[j] != None)
            {
                sizes[parents[j]] += sizes[j];
            }
        }

        int freeForRoots = n;
        for (int j = n - 1; j >= 0; j--)
        {
            ref int end = ref parents[j] == None ? ref freeForRoots : ref free[parents[j]];
            free[j] = steps[j] = end - 1;
            end -= sizes[j];
        }

        return steps;
    }
}
