using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Operators;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Substitutes each variable that has an equality to itself, and each that only one bound holds back, such as the t in
/// |aᵀx| ≤ t ≤ 1. The equalities must be independent.
/// </summary>
internal sealed class FixedVariables : IReduction<ConicData, ConicPoint>
{
    /// <summary>A bound this far out may be there for safety alone, and a variable on it would swamp its rows.</summary>
    private const double LooseBound = 1e3;

    private readonly ConicData original;
    private readonly List<Fixing> fixings = [];

    public FixedVariables(ConicData data)
    {
        original = Reduced = data;
        for (int k = 0; k < data.Blocks.Length; k++)
        {
            if (data.Blocks[k].Cone.Kind == ConeKind.Zero)
            {
                Find(k, data.Blocks[k]);
            }
        }

        FindAtBounds();
        if (fixings.Count > 0)
        {
            Reduced = Substitute();
        }
    }

    /// <summary>The program with those variables and their rows left empty.</summary>
    public ConicData Reduced { get; }

    /// <summary>Sets the fixed values, and the multipliers that make their dual constraints hold.</summary>
    public ConicPoint Restore(ConicPoint point, Workspace scratch)
    {
        if (fixings.Count == 0)
        {
            return point;
        }

        var residual = Evaluation.DualResidual(original, point);
        foreach (var (block, term, value) in fixings)
        {
            point.X[term.Variable] = value * point.Tau;
            point.Z[block].Re[term.Row] -= residual[term.Variable] / term.Re;
        }

        return point;
    }

    /// <summary>The number of terms in each row, and its constant.</summary>
    private static (int[] Counts, double[] Constants) Rows(ConeBlock block)
    {
        var (counts, constants) = (block.RowLengths(), new double[block.Cone.Size]);
        Array.ForEach(block.Constant, entry => constants[entry.Row] = entry.Re);
        return (counts, constants);
    }

    private void Find(int index, ConeBlock block)
    {
        var (counts, constants) = Rows(block);
        var onDiagonals = new Lazy<HashSet<int>>(() =>
        [
            .. original.Blocks.Where(other => other is { Cone.IsMatrix: true, Constant: [] }).SelectMany(other => other.Terms)
                .Where(term => term.Row == term.Column).Select(term => term.Variable),
        ]);
        foreach (var term in block.Terms)
        {
            // A zero on the diagonal of a matrix variable is left to facial reduction, which sees that its row vanishes too.
            if (counts[term.Row] == 1 && (constants[term.Row] != 0 || !onDiagonals.Value.Contains(term.Variable)))
            {
                fixings.Add(new Fixing(index, term, -constants[term.Row] / term.Re));
            }
        }
    }

    /// <summary>
    /// A variable may as well lie on its bound if moving towards that helps every other constraint and costs nothing. The bound's
    /// multiplier is then the sum of those gains, and so not negative.
    /// </summary>
    private void FindAtBounds()
    {
        if (!Array.Exists(original.Blocks, block => block.Cone.Kind == ConeKind.Nonnegative))
        {
            return;
        }

        // How many terms object to a rise of each variable, and how many to a fall.
        int[] toRise = Array.ConvertAll(original.Cost, cost => cost > 0 ? 1 : 0);
        int[] toFall = Array.ConvertAll(original.Cost, cost => cost < 0 ? 1 : 0);
        foreach (var block in original.Blocks)
        {
            Interruption.Poll(block.Terms.Length);
            foreach (ref readonly var term in block.Terms.AsSpan())
            {
                bool isOneWay = (block.Cone.Kind, term.Row) is (ConeKind.Nonnegative, _) or (ConeKind.SecondOrder, 0);
                toRise[term.Variable] += isOneWay && term.Re > 0 ? 0 : 1;
                toFall[term.Variable] += isOneWay && term.Re < 0 ? 0 : 1;
            }
        }

        foreach (var (index, block) in original.Blocks.Index().Where(pair => pair.Item.Cone.Kind == ConeKind.Nonnegative))
        {
            var (counts, constants) = Rows(block);
            foreach (ref readonly var term in block.Terms.AsSpan())
            {
                double bound = -constants[term.Row] / term.Re;
                if (counts[term.Row] == 1 && (term.Re < 0 ? toRise : toFall)[term.Variable] == 1 && Math.Abs(bound) <= LooseBound)
                {
                    fixings.Add(new Fixing(index, term, bound));
                    toRise[term.Variable] = toFall[term.Variable] = 0;
                }
            }
        }
    }

    private ConicData Substitute()
    {
        var values = new double?[original.Cost.Length];
        double offset = original.Offset;
        foreach (var (_, term, value) in fixings)
        {
            values[term.Variable] = value;
            offset += original.Cost[term.Variable] * value;
        }

        return original with { Blocks = Array.ConvertAll(original.Blocks, block => Substitute(block, values)), Offset = offset };
    }

    private static ConeBlock Substitute(ConeBlock block, double?[] values)
    {
        var gone = EntryFilter.Keep(block.Terms, term => values[term.Variable].HasValue);
        if (gone.Length == 0)
        {
            return block;
        }

        var sums = Evaluation.Constant(block, gone, variable => values[variable]!.Value);
        return new ConeBlock(
            block.Cone, sums, EntryFilter.Keep(block.Terms, term => values[term.Variable] is null), block.Basis);
    }

    private sealed record Fixing(int Block, Entry Term, double Value);
}
