using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Chooses the cheapest of three plans: the program as written; matrix variables eliminated where that pays; and every slack a
/// variable, which is the dual form. It works in units: a cone, or one row of a nonnegative block. A variable can be replaced
/// only if every other unit that it appears in is eliminated whole.
/// </summary>
internal sealed class EliminationPlanner
{
    /// <summary>Faces are found only in the standard form, which is worth so many operations an iteration to find them.</summary>
    private const double Cheap = 1e9;

    /// <summary>A change of form has a price of its own, so it must cost at most this part of the program as written.</summary>
    private const double ClearWin = 0.9;

    /// <summary>The operations that an entry adds to an iteration, when a factored coefficient has to be written out.</summary>
    private const double PerSparseEntry = 3000;

    /// <summary>Applying the scaling of a split cone takes so many times n³ operations. Complex ones count fourfold.</summary>
    private const int PerScaling = 4;

    private readonly ConeBlock[] blocks;
    private readonly List<Owner>[] owners;
    private readonly int[] firstUnit;
    private readonly int[] blockOf;
    private readonly Buckets appearances;
    private readonly int variableCount;
    private readonly int usedVariables;
    private readonly int equalities;

    private EliminationPlanner(ConicData data)
    {
        blocks = data.Blocks;
        variableCount = data.Cost.Length;
        owners = new List<Owner>[blocks.Length];
        firstUnit = new int[blocks.Length];
        var used = new bool[variableCount];
        List<int> units = [];
        for (int k = 0; k < blocks.Length; k++)
        {
            var (cone, terms) = (blocks[k].Cone, blocks[k].Terms);
            owners[k] = Owner.Find(blocks[k], k, data.HasUnitSizes);
            firstUnit[k] = units.Count;
            for (int row = 0; row < (IsRows(k) ? cone.Size : 1); row++)
            {
                units.Add(k);
            }

            var filled = new bool[cone.Kind == ConeKind.Zero ? cone.Size : 0];
            Interruption.Poll(terms.Length);
            for (int i = 0; i < terms.Length; i++)
            {
                used[terms[i].Variable] = true;
                if (cone.Kind == ConeKind.Zero)
                {
                    filled[terms[i].Row] = true;
                }
            }

            equalities += filled.AsSpan().Count(true);
        }

        blockOf = [.. units];
        usedVariables = used.AsSpan().Count(true);
        KeepVariablesOfOtherCones();
        appearances = AppearancesOfOwners();
    }

    public static EliminationPlan Choose(ConicData data)
    {
        var planner = new EliminationPlanner(data);
        var best = EliminationPlan.None(data);
        var standard = NullEquation.IsLikelyIn(data, planner.owners) ? planner.Complete(planner.Everywhere()) : null;
        if (standard is not null && planner.Cost(standard) < Cheap)
        {
            return standard;
        }

        double cheapest = ClearWin * planner.Cost(best);
        Consider(planner.WherePaying(EliminationPlan.None(data).Rows));

        // The dual form has a multiplier for each coordinate and equality, less one at most for each variable.
        double coordinates =
            data.Blocks.Sum(block => block.Cone is { IsSelfDual: true, Kind: not ConeKind.Zero } ? block.Cone.Dimension : 0);
        if (Math.Pow(coordinates + planner.equalities - planner.usedVariables, 3) / 3 < cheapest)
        {
            Consider(planner.Everywhere());
        }

        return best;

        void Consider(bool[][] rows)
        {
            Interruption.Poll(data.Cost.Length);
            var plan = planner.Complete(rows);
            double cost = planner.Cost(plan);
            best = cost < cheapest ? plan : best;
            cheapest = Math.Min(cost, cheapest);
        }
    }

    /// <summary>A cone that is not its own dual is never eliminated, so no variable in it can be replaced.</summary>
    private void KeepVariablesOfOtherCones()
    {
        if (!Array.TrueForAll(blocks, block => block.Cone.IsSelfDual))
        {
            var isKept = new bool[variableCount];
            foreach (var block in blocks.Where(block => !block.Cone.IsSelfDual))
            {
                foreach (ref readonly var term in block.Terms.AsSpan())
                {
                    isKept[term.Variable] = true;
                }
            }

            Predicate<Owner> staysAsItIs = owner => isKept[owner.Variable];
            Array.ForEach(owners, ofBlock => ofBlock.RemoveAll(staysAsItIs));
        }
    }

    /// <summary>For each variable that could be replaced, the units that it appears in, each as the Row of an entry.</summary>
    private Buckets AppearancesOfOwners()
    {
        var isOwner = new bool[variableCount];
        Array.ForEach(owners, ofBlock => ofBlock.ForEach(owner => isOwner[owner.Variable] = true));
        using var found = new EntryList();
        for (int k = 0; k < blocks.Length; k++)
        {
            var terms = blocks[k].Cone.Kind == ConeKind.Zero ? [] : blocks[k].Terms;
            Interruption.Poll(terms.Length);
            for (int i = 0; i < terms.Length; i++)
            {
                if (isOwner[terms[i].Variable] && (IsRows(k) || i == 0 || terms[i].Variable != terms[i - 1].Variable))
                {
                    found.Add(new Entry(terms[i].Variable, Unit(k, terms[i].Row), 0, 0));
                }
            }
        }

        return Buckets.Group(found.Entries, variableCount, entry => entry.Variable);
    }

    private bool IsRows(int block) => blocks[block].Cone.Kind == ConeKind.Nonnegative;

    private int Unit(int block, int row) => firstUnit[block] + (IsRows(block) ? row : 0);

    private Span<bool> RowsOf(bool[][] rows, int unit) =>
        IsRows(blockOf[unit]) ? rows[blockOf[unit]].AsSpan(unit - firstUnit[blockOf[unit]], 1) : rows[blockOf[unit]];

    private long Dimension(int block, int rows) => (blocks[block].Cone with { Size = rows }).Dimension;

    private bool[][] Everywhere() => Array.ConvertAll(blocks, block =>
    {
        var rows = new bool[block.Cone.Size];
        rows.AsSpan().Fill(block.Cone.Kind != ConeKind.Zero && block.Cone.IsSelfDual);
        return rows;
    });

    /// <summary>Takes the cones with most owners first, and in each the block that shrinks the system most.</summary>
    private bool[][] WherePaying(bool[][] rows)
    {
        int[] order = new int[blocks.Length], keys = new int[blocks.Length];
        for (int k = 0; k < order.Length; k++)
        {
            order[k] = k;
            keys[k] = -owners[k].Count;
        }

        Array.Sort(keys, order);
        foreach (int k in order)
        {
            if (!IsRows(k) && owners[k].Count > 0 && rows[k].AsSpan().Contains(false))
            {
                // Owners that appear in other cones may cost more than they save, so try without them too.
                List<Owner> local = [.. owners[k]];
                local.RemoveAll(owner => !IsLocal(owner));
                var choice = Evaluate(k, local, rows);
                var other = local.Count < owners[k].Count ? Evaluate(k, owners[k], rows) : choice;
                Apply(k, other.Gain > choice.Gain ? other : choice, rows);
            }
        }

        return rows;
    }

    private bool IsLocal(Owner owner)
    {
        foreach (var appearance in appearances[owner.Variable])
        {
            if (blockOf[appearance.Row] != owner.Block && !IsRows(blockOf[appearance.Row]))
            {
                return false;
            }
        }

        return true;
    }

    private Choice Evaluate(int block, List<Owner> candidates, bool[][] rows)
    {
        var (chosen, gain) = DensestBlock.Find(blocks[block].Cone, candidates);
        HashSet<int> touched = [];
        foreach (var owner in candidates)
        {
            foreach (var appearance in chosen[owner.At.Row] && chosen[owner.At.Column] ? appearances[owner.Variable] : [])
            {
                int unit = appearance.Row;
                if (gain <= 0)
                {
                    break;
                }

                if (unit != firstUnit[block] && touched.Add(unit))
                {
                    Interruption.Poll(1);
                    var its = RowsOf(rows, unit);
                    gain -= Dimension(blockOf[unit], its.Length) - Dimension(blockOf[unit], its.Count(true));
                }
            }
        }

        return new Choice(chosen, touched, gain);
    }

    private void Apply(int block, Choice choice, bool[][] rows)
    {
        if (choice.Gain > 0)
        {
            rows[block] = choice.Rows;
            foreach (int unit in choice.Touched)
            {
                RowsOf(rows, unit).Fill(true);
            }
        }
    }

    /// <summary>Replaces every variable that can be, and eliminates each nonnegative row that can replace one.</summary>
    private EliminationPlan Complete(bool[][] rows)
    {
        var whole = new bool[blockOf.Length];
        for (int unit = 0; unit < whole.Length; unit++)
        {
            whole[unit] = !RowsOf(rows, unit).Contains(false);
        }

        var taken = new bool[variableCount];
        var replaced = new List<Owner>(Math.Min(variableCount, owners.Sum(ofBlock => ofBlock.Count)));
        foreach (var ofBlock in owners)
        {
            foreach (var owner in ofBlock)
            {
                var inside = rows[owner.Block];
                bool eligible = IsRows(owner.Block) || (inside[owner.At.Row] && inside[owner.At.Column]);
                if (eligible && !taken[owner.Variable] && AllOthersWhole(owner, whole))
                {
                    taken[owner.Variable] = inside[owner.At.Row] = true;
                    replaced.Add(owner);
                }
            }
        }

        return new EliminationPlan(rows, replaced);
    }

    private bool AllOthersWhole(Owner owner, bool[] whole)
    {
        foreach (var appearance in appearances[owner.Variable])
        {
            if (!whole[appearance.Row] && appearance.Row != Unit(owner.Block, owner.At.Row))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The operations to form and factorise the system, roughly.</summary>
    private double Cost(EliminationPlan plan)
    {
        double primal = usedVariables - plan.Replaced.Count, dual = equalities - plan.Replaced.Count, perMultiplier = 0,
            expanded = 0;
        for (int k = 0; k < blocks.Length; k++)
        {
            var cone = blocks[k].Cone;
            int rows = plan.Rows[k].AsSpan().Count(true);
            dual += Dimension(k, rows);
            perMultiplier += cone.IsMatrix && rows > 0 && rows < cone.Size
                ? PerScaling * (cone.IsComplex ? 4 : 1) * Math.Pow(cone.Size, 3) : 0;
            expanded += rows == cone.Size ? blocks[k].ExpandedCount - blocks[k].Terms.Length : 0;
        }

        return Math.Pow(primal + dual, 3) / 3 * (primal > 0 && dual > 0 ? 2 : 1) + dual * perMultiplier
            + PerSparseEntry * expanded;
    }

    private sealed record Choice(bool[] Rows, HashSet<int> Touched, long Gain);
}
