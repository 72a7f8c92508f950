using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Substitutes variables that only carry a short affine expression into a cone: each is in one equality, and fills one row of a
/// cone by itself. Files in standard form are full of them. The dual form would remove them too, but there is none for a program
/// with an exponential or a power cone, or with a quadratic term.
/// </summary>
internal sealed class SlackVariables : IReduction<ConicData, ConicPoint>
{
    /// <summary>A longer equality would join too many variables to each other in the Newton system.</summary>
    private const int LongestEquality = 12;

    private readonly double[] cost;

    // For each block of equalities that has a slack: the block, and the slack of each row.
    private readonly List<(int Index, ConeBlock Block, Slack?[] OfRow)> sources;

    private SlackVariables(ConicData data, List<(int, ConeBlock, Slack?[])> sources)
    {
        (cost, this.sources) = (data.Cost, sources);
        double[] reducedCost = [.. cost];
        double offset = data.Offset;
        ConeBlock[] blocks = [.. data.Blocks];
        var gained = new List<Entry>?[blocks.Length];
        foreach (var (index, block, ofRow) in this.sources)
        {
            Interruption.Poll(block.Terms.Length);
            foreach (var entry in block.Constant.Concat(block.Terms))
            {
                if (ofRow[entry.Row] is { } slack)
                {
                    // The slack's own term takes it out of the cost and out of its cone.
                    double share = -entry.Re / slack.InEquality;
                    ref double price = ref entry.Variable == Entry.Constant ? ref offset : ref reducedCost[entry.Variable];
                    price += share * cost[slack.InCone.Variable];
                    var moved = slack.InCone with { Variable = entry.Variable, Re = share * slack.InCone.Re };
                    (gained[slack.Cone] ??= []).Add(moved);
                }
            }

            Func<Entry, bool> stays = entry => ofRow[entry.Row] is null;
            blocks[index] = new(block.Cone, EntryFilter.Keep(block.Constant, stays), EntryFilter.Keep(block.Terms, stays), []);
        }

        for (int k = 0; k < blocks.Length; k++)
        {
            blocks[k] = gained[k] is not { } more ? blocks[k] : ConeBlock.From(
                blocks[k].Cone, [.. blocks[k].Constant, .. more.FindAll(entry => entry.Variable == Entry.Constant)],
                [.. blocks[k].Terms, .. more.FindAll(entry => entry.Variable != Entry.Constant)]);
        }

        Reduced = data with { Cost = reducedCost, Blocks = blocks, Offset = offset };
    }

    /// <summary>The program with those variables and their equalities left empty.</summary>
    public ConicData Reduced { get; }

    /// <summary>The reduction of a program, or null if it has none.</summary>
    public static SlackVariables? Of(ConicData data)
    {
        if (Array.TrueForAll(data.Blocks, block => block.Cone.IsSelfDual)
            || !Array.Exists(data.Blocks, block => block.Cone.Kind == ConeKind.Zero))
        {
            return null;
        }

        var places = PlacesInCones(data);
        List<(int, ConeBlock, Slack?[])> sources = [];
        foreach (var (index, block) in data.Blocks.Index().Where(pair => pair.Item.Cone.Kind == ConeKind.Zero))
        {
            var (lengths, ofRow) = (block.RowLengths(), new Slack?[block.Cone.Size]);
            foreach (ref readonly var term in block.Terms.AsSpan())
            {
                if (places[term.Variable] is var (cone, inCone) && lengths[term.Row] <= LongestEquality)
                {
                    ofRow[term.Row] ??= new Slack(cone, inCone, term.Re);
                }
            }

            if (Array.Exists(ofRow, slack => slack is not null))
            {
                sources.Add((index, block, ofRow));
            }
        }

        return sources.Count == 0 ? null : new SlackVariables(data, sources);
    }

    /// <summary>Sets each such variable from its equality, and that equality's multiplier from the variable's cost.</summary>
    public ConicPoint Restore(ConicPoint point, Workspace scratch)
    {
        foreach (var (index, block, ofRow) in sources)
        {
            foreach (var entries in (ReadOnlySpan<Entry[]>)[block.Constant, block.Terms])
            {
                foreach (ref readonly var entry in entries.AsSpan())
                {
                    if (ofRow[entry.Row] is not var (cone, inCone, inEquality))
                    {
                        continue;
                    }

                    if (entry.Variable == inCone.Variable)
                    {
                        point.Z[index].Re[entry.Row] =
                            (point.Tau * cost[entry.Variable] - inCone.Re * point.Z[cone].Re[inCone.Row]) / inEquality;
                    }
                    else
                    {
                        double value = entry.Variable == Entry.Constant ? point.Tau : point.X[entry.Variable];
                        point.X[inCone.Variable] -= entry.Re / inEquality * value;
                    }
                }
            }
        }

        return point;
    }

    /// <summary>For each variable with two terms, of which one has a row of a cone to itself: that cone and term.</summary>
    private static (int Cone, Entry Term)?[] PlacesInCones(ConicData data)
    {
        var (uses, places) = (data.TermCounts(), new (int, Entry)?[data.Cost.Length]);
        foreach (var (k, block) in data.Blocks.Index().Where(pair => pair.Item.Cone.IsJoint))
        {
            var lengths = block.RowLengths();
            foreach (ref readonly var term in block.Terms.AsSpan())
            {
                places[term.Variable] = uses[term.Variable] == 2 && lengths[term.Row] == 1 ? (k, term) : null;
            }
        }

        return places;
    }

    /// <param name="Cone">The block that the variable is in.</param>
    /// <param name="InCone">Its term there.</param>
    /// <param name="InEquality">Its coefficient in its equality.</param>
    private sealed record Slack(int Cone, Entry InCone, double InEquality);
}
