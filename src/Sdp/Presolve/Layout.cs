using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Where each row of each cone goes in the mixed form. Eliminated rows come first in their cone, and all scalar inequalities
/// gather in two blocks: the eliminated and the others.
/// </summary>
internal sealed class Layout
{
    private readonly (int Block, int Row)[][] places;
    private readonly EliminationPlan plan;

    public Layout(ConicData data, EliminationPlan plan)
    {
        this.plan = plan;
        places = new (int, int)[data.Blocks.Length][];
        int[] scalarBlock = [-1, -1];
        for (int k = 0; k < places.Length; k++)
        {
            var (cone, eliminated) = (data.Blocks[k].Cone, plan.Rows[k]);
            places[k] = new (int, int)[cone.Kind == ConeKind.Zero ? 0 : cone.Size];
            if (cone.Kind is ConeKind.Zero or ConeKind.Nonnegative || cone is { Size: 1, IsQuadratic: false })
            {
                for (int row = 0; row < places[k].Length; row++)
                {
                    places[k][row] = AddScalar(ref scalarBlock[eliminated[row] ? 1 : 0], eliminated[row]);
                }

                continue;
            }

            int split = eliminated.AsSpan().Count(true);
            for (int row = 0, first = 0, rest = split; row < cone.Size; row++)
            {
                places[k][row] = (Cones.Count, eliminated[row] ? first++ : rest++);
            }

            Cones.Add(cone);
            Splits.Add(split);
        }
    }

    /// <summary>The cones of the mixed form.</summary>
    public List<Cone> Cones { get; } = [];

    /// <summary>The number of eliminated rows in each.</summary>
    public List<int> Splits { get; } = [];

    public (int Block, int Row) this[int block, int row] => places[block][row];

    /// <summary>How many rows from this one on are all eliminated or all kept, and so stay together.</summary>
    public int RunFrom(int block, int row) =>
        plan.Rows[block].AsSpan(row).IndexOf(!plan.Rows[block][row]) is >= 0 and var run ? run : plan.Rows[block].Length - row;

    private (int, int) AddScalar(ref int block, bool eliminated)
    {
        if (block < 0)
        {
            block = Cones.Count;
            Cones.Add(new Cone(ConeKind.Nonnegative, 0));
            Splits.Add(0);
        }

        int row = Cones[block].Size;
        Cones[block] = Cones[block] with { Size = row + 1 };
        Splits[block] += eliminated ? 1 : 0;
        return (block, row);
    }
}
