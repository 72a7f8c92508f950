using System.Numerics;
using System.Runtime.InteropServices;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Carries out an <see cref="EliminationPlan"/>: rewrites a program in the mixed form, and maps its points back. Variables and
/// equalities that earlier steps left empty get no place in w.
/// </summary>
internal sealed class Elimination
{
    private const int None = int.MinValue;

    private readonly ConicData data;
    private readonly EliminationPlan plan;
    private readonly Layout layout;

    // For each variable: its place in w, its place among the replaced, and the constant of the coordinate that replaces it.
    private readonly int[] unknownOf;
    private readonly int[] ownerOf;
    private readonly double[] shifts;

    // For each coordinate of each cone: the place in w of its equality's multiplier, or ~variable if it replaces a variable.
    private readonly int[][] roles;

    private readonly List<double> cost = [];
    private readonly List<Entry> equalities = [];
    private readonly EntryList[] constants, terms;

    public Elimination(ConicData data, EliminationPlan plan)
    {
        this.data = data;
        this.plan = plan;
        layout = new Layout(data, plan);
        unknownOf = Filled(data.Cost.Length);
        ownerOf = Filled(data.Cost.Length);
        shifts = new double[data.Cost.Length];
        constants = new EntryList[layout.Cones.Count];
        terms = new EntryList[layout.Cones.Count];
        for (int k = 0; k < terms.Length; k++)
        {
            constants[k] = new();
            terms[k] = new();
        }

        int primalCount = NumberVariables();
        roles = new int[data.Blocks.Length][];
        NumberEqualities();
        var bases = new Complex[terms.Length][][];
        var blocks = new MixedBlock[terms.Length];
        Entry[] squares = [];
        ReserveScalars();
        for (int k = 0; k < roles.Length; k++)
        {
            Move(k, data.Blocks[k].Constant);
        }

        for (int k = 0; k < roles.Length; k++)
        {
            var block = plan.Rows[k].AsSpan().Contains(true) && Overlaps(k) ? data.Blocks[k].Expanded() : data.Blocks[k];
            if (block.Cone.IsQuadratic)
            {
                squares = Renumbered(block.Terms);
                continue;
            }

            Move(k, block.Terms);
            if (block.Basis.Length > 0)
            {
                bases[layout[k, 0].Block] = Array.ConvertAll(block.Basis, vector => Permuted(k, vector));
            }
        }

        double offset = data.Offset;
        foreach (var owner in plan.Replaced)
        {
            double slope = data.Cost[owner.Variable] / owner.Coefficient;
            AddToAffine(constants, Entry.Constant, owner.Block, owner.At, slope);
            offset -= slope * shifts[owner.Variable];
        }

        for (int k = 0; k < blocks.Length; k++)
        {
            var its = layout.Cones[k].IsQuadratic ? squares : terms[k].TakeNormalized();
            var block = new ConeBlock(layout.Cones[k], constants[k].TakeNormalized(), its, bases[k] ?? []);
            blocks[k] = new MixedBlock(block, layout.Splits[k]);
        }

        Program = new MixedProgram(
            [.. cost], primalCount, EntrySort.Normalize(CollectionsMarshal.AsSpan(equalities)), blocks, offset);
    }

    public MixedProgram Program { get; }

    /// <summary>The point or the ray of the original program that a point of the mixed form stands for.</summary>
    public unsafe ConicPoint Restore(MixedPoint mixed, Workspace workspace)
    {
        var (w, affines, complements, tau) = mixed;
        var (point, scale) = (ConicPoint.Zero(data, isRay: tau == 0, workspace), tau == 0 ? 1 : 1 / tau);
        for (int k = 0; k < roles.Length; k++)
        {
            var (cone, s, z) = (data.Blocks[k].Cone, point.S[k], point.Z[k]);
            for (int column = 0; column < cone.Size; column++)
            {
                if (cone.Kind == ConeKind.Zero)
                {
                    z.Re[column] = roles[k][column] == None ? 0 : scale * w[roles[k][column]];
                    continue;
                }

                var (block, j) = layout[k, column];
                if (!cone.IsMatrix)
                {
                    var (affine, complement) = (scale * affines[block].Re[j], scale * complements[block].Re[j]);
                    (s.Re[column], z.Re[column]) = plan.Rows[k][column] ? (complement, affine) : (affine, complement);
                    continue;
                }

                for (int row = 0, count; row < cone.Size; row += count)
                {
                    count = layout.RunFrom(k, row);
                    var (ofAffine, ofComplement) = IsEliminated(k, row, column) ? (z, s) : (s, z);
                    ofAffine.SetColumn(row, column, scale, affines[block].Block(layout[k, row].Row, j, count, 1));
                    ofComplement.SetColumn(row, column, scale, complements[block].Block(layout[k, row].Row, j, count, 1));
                }
            }
        }

        for (int variable = 0; variable < unknownOf.Length; variable++)
        {
            point.X[variable] = unknownOf[variable] == None ? 0 : scale * w[unknownOf[variable]];
        }

        foreach (var (variable, block, at, coefficient) in plan.Replaced)
        {
            point.X[variable] = (at.In(point.S[block]) - shifts[variable] * point.Tau) / coefficient;
        }

        return point;
    }

    private static int[] Filled(int length)
    {
        var array = new int[length];
        array.AsSpan().Fill(None);
        return array;
    }

    private bool IsEliminated(int block, int row, int column) =>
        Math.Max(row, column) < plan.Rows[block].Length && plan.Rows[block][row] && plan.Rows[block][column];

    /// <summary>Whether a basis vector reaches into the eliminated rows.</summary>
    private bool Overlaps(int block) => Array.Exists(data.Blocks[block].Basis, vector =>
        Enumerable.Range(0, vector.Length).Any(row => plan.Rows[block][row] && vector[row] != 0));

    private Complex[] Permuted(int block, Complex[] vector)
    {
        var permuted = new Complex[vector.Length];
        for (int row = 0; row < vector.Length; row++)
        {
            permuted[layout[block, row].Row] = vector[row];
        }

        return permuted;
    }

    /// <summary>
    /// The terms of the quadratic block, which may be most of the data, changed in place. Presolve made them, and the way back
    /// does not read them. None of their variables is replaced, so their order stays.
    /// </summary>
    private Entry[] Renumbered(Entry[] squares)
    {
        foreach (ref var term in squares.AsSpan())
        {
            term = term with { Variable = unknownOf[term.Variable] };
        }

        return squares;
    }

    /// <summary>Makes room for the inequalities that stay as they are, so that their list is not copied as it grows.</summary>
    private void ReserveScalars()
    {
        var (target, count) = (0, 0);
        for (int k = 0; k < data.Blocks.Length; k++)
        {
            if (data.Blocks[k].Cone.Kind == ConeKind.Nonnegative && !plan.Rows[k].AsSpan().Contains(true))
            {
                (target, count) = (layout[k, 0].Block, count + data.Blocks[k].Terms.Length);
            }
        }

        if (count > 0)
        {
            terms[target].Reserve(count);
        }
    }

    private int NumberVariables()
    {
        for (int i = 0; i < plan.Replaced.Count; i++)
        {
            ownerOf[plan.Replaced[i].Variable] = i;
        }

        var used = new bool[unknownOf.Length];
        foreach (var block in data.Blocks)
        {
            foreach (ref readonly var term in block.Terms.AsSpan())
            {
                used[term.Variable] = true;
            }
        }

        for (int variable = 0; variable < used.Length; variable++)
        {
            if (used[variable] && ownerOf[variable] == None)
            {
                unknownOf[variable] = cost.Count;
                cost.Add(data.Cost[variable]);
            }
        }

        return cost.Count;
    }

    private void NumberEqualities()
    {
        for (int k = 0; k < roles.Length; k++)
        {
            var cone = data.Blocks[k].Cone;
            roles[k] = Filled(cone.Kind == ConeKind.Zero || plan.Rows[k].AsSpan().Contains(true) ? Coordinate.Count(cone) : 0);
        }

        foreach (var owner in plan.Replaced)
        {
            roles[owner.Block][owner.At.Index(data.Blocks[owner.Block].Cone)] = ~owner.Variable;
        }

        for (int k = 0; k < roles.Length; k++)
        {
            var cone = data.Blocks[k].Cone;
            foreach (ref readonly var term in cone.Kind == ConeKind.Zero ? data.Blocks[k].Terms.AsSpan() : [])
            {
                roles[k][term.Row] = roles[k][term.Row] == None ? NewMultiplier() : roles[k][term.Row];
            }

            for (int column = 0; column < cone.Size; column++)
            {
                for (int row = cone.IsMatrix ? 0 : column; row <= column && plan.Rows[k][column]; row++)
                {
                    TieToSlack(k, new Coordinate(row, column, false));
                    if (cone.IsComplex && row < column)
                    {
                        TieToSlack(k, new Coordinate(row, column, true));
                    }
                }
            }
        }
    }

    private int NewMultiplier()
    {
        cost.Add(0);
        return cost.Count - 1;
    }

    /// <summary>Gives an eliminated coordinate that replaces no variable the equality h + F(x) − s = 0.</summary>
    private void TieToSlack(int block, Coordinate at)
    {
        ref int role = ref roles[block][at.Index(data.Blocks[block].Cone)];
        if (role == None && plan.Rows[block][at.Row])
        {
            role = NewMultiplier();
            AddToAffine(terms, role, block, at, 1);
        }
    }

    /// <summary>
    /// Adds the matrix whose inner product with a slack is <paramref name="factor"/> times one coordinate of it.
    /// </summary>
    private void AddToAffine(EntryList[] target, int unknown, int block, Coordinate at, double factor)
    {
        if (factor != 0)
        {
            var ((mixed, row), (_, column)) = (layout[block, at.Row], layout[block, at.Column]);
            target[mixed].Add(Entry.HermitianPart(unknown, row, column, at.IsImaginary ? new Complex(0, factor) : factor));
        }
    }

    /// <summary>Sends each entry to the affine half of its cone, or to the equalities of its coordinates.</summary>
    private void Move(int block, Entry[] entries)
    {
        var cone = data.Blocks[block].Cone;
        if ((cone.IsMatrix || cone.IsJoint) && entries.Length > 0 && !plan.Rows[block].AsSpan().Contains(true))
        {
            (entries[0].Variable == Entry.Constant ? constants : terms)[layout[block, 0].Block].Reserve(entries.Length);
        }

        foreach (ref readonly var entry in entries.AsSpan())
        {
            Interruption.Poll(1);
            if (cone.Kind == ConeKind.Zero || IsEliminated(block, entry.Row, entry.Column))
            {
                AddToEquality(roles[block][Coordinate.RealOf(entry).Index(cone)], entry.Variable, entry.Re);
                AddToEquality(roles[block][Coordinate.ImaginaryOf(entry).Index(cone)], entry.Variable, entry.Im);
                continue;
            }

            int mixed = layout[block, entry.Row < cone.Size ? entry.Row : 0].Block;
            int row = entry.Row < cone.Size ? layout[block, entry.Row].Row : entry.Row;
            int column = entry.Column < cone.Size ? layout[block, entry.Column].Row : entry.Column;
            bool isConstant = entry.Variable == Entry.Constant;
            (isConstant ? constants : terms)[mixed].Add(
                Entry.At(isConstant ? Entry.Constant : unknownOf[entry.Variable], row, column, entry.Value));
        }
    }

    private void AddToEquality(int role, int variable, double value)
    {
        if (value == 0 || role == None)
        {
            return;
        }

        if (role < 0)
        {
            shifts[~role] += variable == Entry.Constant ? value : 0;
        }
        else if (variable == Entry.Constant)
        {
            cost[role] += value;
        }
        else if (ownerOf[variable] == None)
        {
            equalities.Add(new Entry(unknownOf[variable], role, role, value));
        }
        else
        {
            // The variable is (s − shift) / coefficient.
            var owner = plan.Replaced[ownerOf[variable]];
            AddToAffine(terms, role, owner.Block, owner.At, -value / owner.Coefficient);
            cost[role] -= value / owner.Coefficient * shifts[variable];
        }
    }
}
