using SparrowSdp.Numerics.Sparse;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Kkt.Dense;

namespace SparrowSdp.Sdp.Kkt.Sparse;

/// <summary>
/// The pattern of a sparse Newton system and of its factor, from which its cost is known before anything is formed.
/// </summary>
internal sealed class SparsePlan
{
    /// <summary>
    /// What an iteration spends on each node, place and entry of the factor, in multiply-adds of a dense product.
    /// </summary>
    private const double PerNode = 1500, PerPlace = 20, PerEntry = 80, PerMultiplyAdd = 2;

    /// <summary>Up to this length, the entries of aaᵀ always cost less than a node and its pivot.</summary>
    private const int AlwaysShort = 12;

    /// <summary>A matrix cone that holds this part of the unknowns leaves too little sparsity to gain by.</summary>
    private const double MostJoined = 0.75;

    public SparsePlan(Embedding embedding)
    {
        Pattern = new SystemPattern(embedding.Order, embedding.Program.PrimalCount, LongestShort(embedding));
        Array.ForEach(embedding.Program.Equalities, entry => Pattern.AddEntry(entry.Variable, entry.Row));
        Parts = [.. embedding.Blocks.Where(block => block.Data.Terms.Length > 0).Select(ISystemPart (block) => block.Cone switch
        {
            SecondOrderCone cone when LongRowsPart.Suits(block.Data, Pattern.LongestShort) =>
                new LongRowsPart(block.Data.Terms, cone, Pattern),
            VectorCone cone => new VectorPart(block.Data.Terms, cone, Pattern),
            _ => new MatrixPart((MatrixBlock)block, Pattern, embedding.Workspace),
        })];
        Factor = new Supernodes(Pattern.IsNegative.Count, Pattern.Cliques);
    }

    /// <summary>Its first places are those of the equalities, and those of the parts follow.</summary>
    public SystemPattern Pattern { get; }

    public ISystemPart[] Parts { get; }

    public Supernodes Factor { get; }

    /// <inheritdoc cref="DenseSolver.Cost"/>
    public double Cost => Math.Max(Factor.Entries, Pattern.PlaceCount) >= Array.MaxLength ? double.PositiveInfinity
        : PerNode * Factor.Order.Length + PerPlace * Pattern.PlaceCount + PerEntry * Factor.Entries
            + PerMultiplyAdd * Factor.Work;

    /// <summary>The factor, and for each place an index and at most two entries of a block's own matrix.</summary>
    public double Bytes => sizeof(double) * Factor.Entries + (sizeof(int) + 2.0 * sizeof(double)) * Pattern.PlaceCount;

    /// <summary>
    /// Whether a plan is worth making. It is not if one matrix joins most of the unknowns, and there is none if an equality
    /// touches the eliminated block of a <see cref="SplitCone"/>.
    /// </summary>
    public static bool MayPay(Embedding embedding) => Array.TrueForAll(embedding.Blocks, block => block is not MatrixBlock matrix
        || (matrix.PlainTerms.Count == block.Data.Terms.Length
            && ConeBlock.Variables(block.Data.Terms).Length < MostJoined * embedding.Order));

    /// <summary>
    /// The longest row to multiply out. That is more stable than a node, so it is done, shortest first, for as long as it costs
    /// no more than an iteration would cost anyway.
    /// </summary>
    private static int LongestShort(Embedding embedding)
    {
        List<int> lengths = [];
        double budget = PerNode * embedding.Order;
        foreach (var block in embedding.Blocks.Where(block => block.Cone is VectorCone))
        {
            var terms = block.Data.Terms;
            budget += PerEntry * terms.Length;
            if (terms.Length > AlwaysShort)
            {
                var byRow = new int[block.Data.Cone.Size + 1];
                Array.ForEach(terms, term => byRow[term.Row]++);
                byRow[^1] = block.Data.Cone.IsJoint ? ConeBlock.Variables(terms).Length : 0;
                lengths.AddRange(byRow.Where(length => length > AlwaysShort));
            }
        }

        int longest = AlwaysShort;
        foreach (var (length, count) in lengths.CountBy(length => length).OrderBy(pair => pair.Key))
        {
            budget -= PerPlace * count * length * length / 2;
            longest = budget >= PerMultiplyAdd * length * length * length / 6 ? length : longest;
        }

        return longest;
    }
}
