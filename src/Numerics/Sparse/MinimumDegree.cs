using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Numerics.Sparse;

/// <summary>
/// An order of elimination with little fill, by approximate minimum degree (P. Amestoy, T. Davis and I. Duff, 1996). The graph
/// is held as cliques and single edges: eliminating a node replaces those that hold it by their union. Nodes that lie in the
/// same ones are merged, and go on as one node with a weight.
/// </summary>
internal sealed class MinimumDegree
{
    /// <summary>
    /// A node with more links than this times the root of the order would slow every step, and is left to the end.
    /// </summary>
    private const int DenseFactor = 10;

    private const int None = -1;

    private readonly IndexLists cliques;
    private readonly DegreeQueue queue;

    // The links of each node, in ascending order: an edge as the complement ~ of its other end, and then the cliques.
    private readonly int[] links, starts, lengths;

    // For each node, those that it stands for, in number and as a ring.
    private readonly int[] weights, nextMerged;
    private readonly int[] degrees, nodeMarks, hashes, nextInBin, bins;

    // For each clique: its weight, which is 0 once it has been absorbed, and the part of that outside the newest clique.
    private readonly int[] cliqueWeights, outside, cliqueMarks;
    private readonly List<int> union = [], order = [];
    private int mark, remaining;

    private MinimumDegree(IndexLists pattern, IndexLists neighbours)
    {
        int n = neighbours.Count;
        var cliquesOfNode = pattern.Transposed(n);
        cliques = pattern.Copy();
        starts = new int[n + 1];
        queue = new DegreeQueue(n);
        lengths = new int[n];
        weights = new int[n];
        nextMerged = new int[n];
        degrees = new int[n];
        nodeMarks = new int[n];
        hashes = new int[n];
        nextInBin = new int[n];
        bins = new int[n];
        bins.AsSpan().Fill(None);
        cliqueWeights = new int[pattern.Count + n];
        outside = new int[cliqueWeights.Length];
        cliqueMarks = new int[cliqueWeights.Length];
        for (int node = 0; node < n; node++)
        {
            nextMerged[node] = node;
            lengths[node] = cliquesOfNode[node].Length + neighbours[node].Length;
            remaining += weights[node] = lengths[node] > DenseFactor * Math.Sqrt(n) ? 0 : 1;
        }

        for (int node = 0; node < n; node++)
        {
            Interruption.Poll(lengths[node]);
            foreach (int neighbour in weights[node] > 0 ? neighbours[node] : [])
            {
                // The dense nodes count in the first degree, so that a node that is joined to many goes after its neighbours.
                lengths[node] -= 1 - weights[neighbour];
                degrees[node] += 1 - weights[neighbour];
            }

            starts[node + 1] = starts[node] + weights[node] * lengths[node];
        }

        // Going through the other ends from the last to the first leaves each list in order.
        links = new int[starts[n]];
        int[] free = [.. starts];
        for (int node = n - 1; node >= 0; node--)
        {
            foreach (int neighbour in weights[node] > 0 ? neighbours[node] : [])
            {
                if (weights[neighbour] > 0)
                {
                    links[free[neighbour]++] = ~node;
                }
            }
        }

        for (int node = 0; node < n; node++)
        {
            (weights[node] > 0 ? cliquesOfNode[node] : []).CopyTo(links.AsSpan(free[node]));
        }

        for (int clique = 0; clique < pattern.Count; clique++)
        {
            foreach (int node in pattern[clique])
            {
                cliqueWeights[clique] += weights[node];
            }
        }
    }

    /// <summary>The nodes of a pattern, in the order in which to eliminate them.</summary>
    /// <param name="pattern">The cliques.</param>
    /// <param name="neighbours">For each node, the other ends of its edges.</param>
    public static int[] Order(IndexLists pattern, IndexLists neighbours) => new MinimumDegree(pattern, neighbours).Run();

    private int[] Run()
    {
        List<int> dense = [];
        for (int node = weights.Length - 1; node >= 0; node--)
        {
            if (weights[node] == 0)
            {
                dense.Add(node);
                continue;
            }

            long degree = degrees[node];
            foreach (int link in LinksOf(node))
            {
                degree += link < 0 ? 1 : cliqueWeights[link] - 1;
            }

            queue.Insert(node, degrees[node] = (int)Math.Min(degree, remaining - 1));
        }

        while (remaining > 0)
        {
            int pivot = queue.TakeLeast();
            Emit(pivot);
            Unite(pivot);
            MeasureOverlaps();
            Prune();
            MergeTwins();
            Requeue();
        }

        return [.. order, .. dense.OrderBy(node => lengths[node])];
    }

    private Span<int> LinksOf(int node) => links.AsSpan(starts[node], lengths[node]);

    private void Emit(int node)
    {
        remaining -= weights[node];
        for (int member = node; weights[node] > 0; weights[node]--, member = nextMerged[member])
        {
            order.Add(member);
        }
    }

    /// <summary>Gathers the pivot's neighbours, and absorbs the cliques that it was in.</summary>
    private void Unite(int pivot)
    {
        union.Clear();
        mark++;
        foreach (int link in LinksOf(pivot))
        {
            if (link < 0)
            {
                AddToUnion(~link);
            }
            else if (cliqueWeights[link] > 0)
            {
                cliqueWeights[link] = 0;
                foreach (int node in cliques[link])
                {
                    AddToUnion(node);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToUnion(int node)
    {
        if (weights[node] > 0 && nodeMarks[node] != mark)
        {
            nodeMarks[node] = mark;
            union.Add(node);
            queue.Remove(node, degrees[node]);
        }
    }

    /// <summary>Finds how much of each neighbouring clique lies outside the union.</summary>
    private void MeasureOverlaps()
    {
        int[] rest = outside, marks = cliqueMarks, whole = cliqueWeights;
        foreach (int node in CollectionsMarshal.AsSpan(union))
        {
            Interruption.Poll(lengths[node]);
            var list = LinksOf(node);
            for (int i = list.Length - 1, weight = weights[node]; i >= 0 && list[i] is >= 0 and int clique; i--)
            {
                rest[clique] = (marks[clique] == mark ? rest[clique] : whole[clique]) - weight;
                marks[clique] = mark;
            }
        }
    }

    /// <summary>
    /// Drops the links that lie inside the union, and bounds each degree outside it. A node with no link left has the pivot's
    /// neighbours, and is eliminated with it.
    /// </summary>
    private void Prune()
    {
        foreach (int node in union)
        {
            var list = LinksOf(node);
            int kept = 0;
            long degree = 0;
            uint sum = 0;
            foreach (int link in list)
            {
                int beyond = link >= 0 ? outside[link] : nodeMarks[~link] == mark ? 0 : weights[~link];
                if (beyond > 0)
                {
                    list[kept++] = link;
                    degree += beyond;
                    sum += (uint)link;
                }
                else if (link >= 0)
                {
                    cliqueWeights[link] = 0;
                }
            }

            if (kept == 0)
            {
                Emit(node);
                continue;
            }

            // There is room for the union, since the node lost the link through which it was reached.
            list[kept] = cliques.Count;
            lengths[node] = kept + 1;
            degrees[node] = (int)Math.Min(degrees[node], degree);
            hashes[node] = (int)(sum % (uint)bins.Length);
            nextInBin[node] = bins[hashes[node]];
            bins[hashes[node]] = node;
        }
    }

    /// <summary>Merges nodes with the same links. Those have the same hash.</summary>
    private void MergeTwins()
    {
        foreach (int member in union)
        {
            for (int node = bins[hashes[member]]; node != None; node = nextInBin[node])
            {
                for (int other = nextInBin[node]; other != None && weights[node] > 0; other = nextInBin[other])
                {
                    // The lists stay in ascending order, since each new clique has the highest number.
                    if (weights[other] > 0 && LinksOf(node).SequenceEqual(LinksOf(other)))
                    {
                        weights[node] += weights[other];
                        weights[other] = 0;
                        (nextMerged[node], nextMerged[other]) = (nextMerged[other], nextMerged[node]);
                    }
                }
            }

            bins[hashes[member]] = None;
        }
    }

    private void Requeue()
    {
        var nodes = CollectionsMarshal.AsSpan(union);
        int kept = 0, total = 0;
        foreach (int node in nodes)
        {
            total += weights[node];
            nodes[kept] = node;
            kept += weights[node] > 0 ? 1 : 0;
        }

        foreach (int node in nodes[..kept])
        {
            queue.Insert(node, degrees[node] = Math.Min(degrees[node] + total, remaining) - weights[node]);
        }

        cliqueWeights[cliques.Count] = total;
        cliques.Add(nodes[..kept]);
    }
}
