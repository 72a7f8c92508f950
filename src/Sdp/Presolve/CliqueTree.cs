using SparrowSdp.Numerics.Sparse;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>Some rows of a matrix that are all joined to each other.</summary>
/// <param name="Rows">Those that it shares with its parent, and then its own.</param>
/// <param name="Shared">How many it shares.</param>
/// <param name="Parent">A later clique. It has no meaning if no row is shared.</param>
internal sealed record Clique(int[] Rows, int Shared, int Parent);

/// <summary>
/// Cliques that cover the pattern of a sparse block, in a tree such that those that hold any one row are connected. They are the
/// supernodes of a Cholesky factor. Every shared entry costs an unknown, so a clique joins its parent wherever that is cheaper.
/// </summary>
internal sealed class CliqueTree
{
    /// <summary>
    /// What an iteration spends, in multiply-adds of a dense product: on any block, on the cube of its order, and on the square
    /// and the cube of the number of its unknowns.
    /// </summary>
    private const double PerBlock = 1e5, PerOrderCubed = 2, PerUnknownsSquared = 80, PerUnknownsCubed = 0.4;

    /// <summary>It also spends about as much as this many products with the block's inverse.</summary>
    private const double Quotients = 10;

    private readonly Cone cone;

    public CliqueTree(ConeBlock block, Supernodes factor)
    {
        cone = block.Cone;
        Homes = new int[cone.Size];
        var own = new List<int>[factor.Count];
        for (int s = 0; s < own.Length; s++)
        {
            own[s] = [.. factor.Order.AsSpan(factor[s].First, factor[s].Width)];
            own[s].ForEach(row => Homes[row] = s);
        }

        int[][] shared = [.. own.Select((_, s) => Array.ConvertAll(factor.Below[s].ToArray(), step => factor.Order[step]))];
        int[] parents = Array.ConvertAll(shared, rows => rows.Length > 0 ? rows.Min(row => Homes[row]) : 0);
        Merge(block, own, shared, parents);

        int[] kept = [.. Enumerable.Range(0, own.Length).Where(s => own[s].Count > 0)];
        foreach (var (index, s) in kept.Index())
        {
            own[s].ForEach(row => Homes[row] = index);
        }

        Cliques = Array.ConvertAll(kept, s =>
            new Clique([.. shared[s], .. own[s]], shared[s].Length, shared[s].Length > 0 ? shared[s].Min(row => Homes[row]) : 0));
    }

    public Clique[] Cliques { get; }

    /// <summary>For each row, the clique whose own it is: the last that holds it.</summary>
    public int[] Homes { get; }

    /// <summary>The time of an iteration with a block for each clique, in multiply-adds of a dense product.</summary>
    public double Cost { get; private set; }

    /// <summary>The same for one block, whose products with its inverse may cost less than dense ones.</summary>
    public static double CostOf(Cone cone, double unknowns, double quotientCost = 1) =>
        PerBlock + (PerOrderCubed + Quotients * quotientCost) * (cone.IsComplex ? 4 : 1) * Math.Pow(cone.Size, 3)
        + unknowns * unknowns * (PerUnknownsSquared + PerUnknownsCubed * unknowns);

    /// <summary>The clique that takes an entry.</summary>
    public int HomeOf(in Entry entry) => Math.Min(Homes[entry.Row], Homes[entry.Column]);

    /// <summary>Works up from the leaves. A clique that joins its parent is left with no rows of its own.</summary>
    private void Merge(ConeBlock block, List<int>[] own, int[][] shared, int[] parents)
    {
        // The unknowns of a clique are the program's own, and the entries that it shares with its parent and its children.
        double[] links = Array.ConvertAll(shared, rows => (double)(cone with { Size = rows.Length }).Dimension);
        double[] unknowns = [.. links];
        foreach (var (_, home) in block.Terms.Select(term => (term.Variable, HomeOf(term))).Distinct())
        {
            unknowns[home]++;
        }

        for (int s = 0; s < own.Length; s++)
        {
            unknowns[parents[s]] += links[s];
        }

        for (int s = 0; s < own.Length; s++)
        {
            int parent = parents[s];
            double alone = CostOfClique(s, 0, unknowns[s]), together = unknowns[s] + unknowns[parent] - 2 * links[s];
            if (links[s] > 0 && CostOfClique(parent, own[s].Count, together) < alone + CostOfClique(parent, 0, unknowns[parent]))
            {
                own[parent].AddRange(own[s]);
                own[s].Clear();
                unknowns[parent] = together;
            }
            else
            {
                Cost += alone;
            }
        }

        double CostOfClique(int s, int moreRows, double count) =>
            CostOf(cone with { Size = shared[s].Length + own[s].Count + moreRows }, count);
    }
}
