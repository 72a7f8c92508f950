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

    /// <summary>A multiply-add of extended numbers, and the passes over one of their entries, in the same unit.</summary>
    private const double PerExtendedMultiplyAdd = 40, PerExtendedEntry = 400;

    public SparsePlan(Embedding embedding)
    {
        var blocks = Array.FindAll(embedding.Blocks, block => block.Data.Terms.Length > 0);
        var lengths = Array.ConvertAll(blocks, block => block.Cone is VectorCone ? block.Data.RowLengths() : []);
        Pattern = new SystemPattern(embedding.Order, embedding.Program.PrimalCount, LongestShort(embedding, blocks, lengths));
        Pattern.AddStars(embedding.Program.Equalities, row => row);
        int quadratic = Array.FindIndex(blocks, block => block.Cone is QuadraticTerm);
        Quadratic = quadratic < 0 ? null : Part(quadratic);
        ConstantPlaces = Pattern.PlaceCount;
        Parts = [.. Enumerable.Range(0, blocks.Length).Where(k => k != quadratic).Select(Part)];
        Factor = new Supernodes(Pattern.IsNegative.Count, Pattern.Cliques, Pattern.Stars);

        ISystemPart Part(int k) => blocks[k].Cone switch
        {
            SecondOrderCone cone when lengths[k].Max() > Pattern.LongestShort =>
                new LongRowsPart(blocks[k].Data.Terms, cone, Pattern),
            VectorCone cone => new VectorPart(blocks[k].Data.Terms, lengths[k], cone, Pattern),
            _ => new MatrixPart((MatrixBlock)blocks[k], Pattern, embedding.Workspace),
        };
    }

    /// <summary>Its first places are those of the equalities and of the quadratic term, and those of the parts follow.</summary>
    public SystemPattern Pattern { get; }

    /// <summary>The number of those first places. Their entries never change.</summary>
    public long ConstantPlaces { get; }

    /// <summary>Whether they outnumber the entries of the factor, so that their sum is kept as a second matrix.</summary>
    public bool KeepsConstants => ConstantPlaces > Factor.Entries;

    public ISystemPart? Quadratic { get; }

    public ISystemPart[] Parts { get; }

    public Supernodes Factor { get; }

    /// <inheritdoc cref="DenseSolver.Cost"/>
    public double Cost => Math.Max(Factor.Entries, Pattern.PlaceCount) >= Array.MaxLength ? double.PositiveInfinity
        : PerNode * Factor.Order.Length + PerPlace * Pattern.PlaceCount + PerEntry * Factor.Entries + FactorCost;

    /// <summary>The part of that which the factorisation's products take.</summary>
    public double FactorCost => PerMultiplyAdd * Factor.Work;

    /// <summary>The same for the <see cref="ExtendedSolver"/>.</summary>
    public double ExtendedCost => Cost + PerExtendedEntry * Factor.Entries + PerExtendedMultiplyAdd * Factor.Work;

    /// <summary>The factor, and for each place an index and at most two entries of a block's own matrix.</summary>
    public double Bytes => sizeof(double) * Factor.Entries * (KeepsConstants ? 2 : 1)
        + (sizeof(int) + 2.0 * sizeof(double)) * Pattern.PlaceCount;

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
    private static int LongestShort(Embedding embedding, EmbeddedBlock[] blocks, int[][] rowLengths)
    {
        List<int> lengths = [];
        double budget = PerNode * embedding.Order;
        foreach (var (block, byRow) in blocks.Zip(rowLengths))
        {
            var terms = block.Cone is VectorCone ? block.Data.Terms : [];
            budget += PerEntry * terms.Length;
            if (terms.Length > AlwaysShort)
            {
                int ofParts = block.Data.Cone.IsJoint ? ConeBlock.Variables(terms).Length : 0;
                lengths.AddRange(byRow.Append(ofParts).Where(length => length > AlwaysShort));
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
