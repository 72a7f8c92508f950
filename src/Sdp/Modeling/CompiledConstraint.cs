using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Modeling;

/// <summary>What a constraint asks of its body.</summary>
internal enum Relation
{
    Zero,
    Nonnegative,
    SecondOrder,
    Psd,

    /// <summary>In each column, the first entry is at least the Euclidean norm of the others.</summary>
    Norms,

    /// <summary>Each column is in the exponential cone.</summary>
    Exponential,

    /// <summary>Each column is in a power cone.</summary>
    Power,
}

/// <summary>
/// A constraint as conic blocks, with the way back from their multiplier to a dual of the body's shape. An entry of an equality
/// or an inequality that is always zero asks nothing and gets no row, so a constraint may have no block at all.
/// </summary>
internal sealed class CompiledConstraint
{
    private readonly Affine body;

    // For each row of a cone of vectors, the row of ScalarRows that it holds.
    private readonly List<int> sources = [];
    private readonly bool isUpperTriangle;

    public CompiledConstraint(Constraint constraint, Affine body, Numbering numbering)
    {
        this.body = body;
        Functions = constraint.Body.FunctionName is null ? [] : Convexity.FunctionsIn(body);
        switch (constraint.Relation)
        {
            case var _ when constraint.Body.IsEmpty:
                Blocks = [];
                break;
            case Relation.Psd:
                Blocks = [new HermitianRows(body, numbering).Require("An LMI")];
                break;
            case Relation.Nonnegative:
                // The bounds of a function are exempt: Composition has checked its argument.
                var real = Convexity.Inequality.Require(body, constraint.Index is null ? [] : Functions, numbering);
                var entries = CollectionsMarshal.AsSpan(real);
                int constants = CountConstants(entries);
                Blocks = Compact(ConeKind.Nonnegative, [.. entries[..constants]], [.. entries[constants..]], partsPerRow: 2);
                break;
            case Relation.SecondOrder:
                new ScalarRows(body.Slice(0, 1, 0, 1), numbering).RequireReal("The bound of a second-order cone");
                var cone = new ScalarRows(body, numbering);
                Blocks = Compact(ConeKind.SecondOrder, WithRealBound(cone.Constants), WithRealBound(cone.Terms));
                break;
            case Relation.Norms:
                Blocks = ColumnCones.SecondOrder(body, numbering);
                break;
            case Relation.Exponential:
                Blocks = ColumnCones.Of(new Cone(ConeKind.Exponential, 3), "An exponential cone", body, numbering);
                break;
            case Relation.Power:
                var power = new Cone(ConeKind.Power, 3) { Exponent = constraint.Exponent };
                Blocks = ColumnCones.Of(power, "A power cone", body, numbering);
                break;
            default:
                // Half of a Hermitian equality repeats the other half.
                var square = body.Rows == body.Columns && !body.IsScalar ? new HermitianRows(body, numbering) : null;
                isUpperTriangle = square is not null && square.Asymmetry(Rounding.OfArithmetic) is null;
                var rows = isUpperTriangle ? new ScalarRows(body, numbering, square!.Block) : new ScalarRows(body, numbering);
                Blocks = Compact(ConeKind.Zero, rows.Constants, rows.Terms);
                break;
        }

        if (Blocks.Length == 0)
        {
            Functions.Clear();
        }

        if (!Array.TrueForAll(Blocks, block => block.IsFinite))
        {
            throw new ArgumentException($"A coefficient of the constraint is not finite, or has overflowed. {Infinite.Rule}");
        }
    }

    public ConeBlock[] Blocks { get; }

    /// <summary>The variables in the body that stand for functions.</summary>
    public HashSet<Variable> Functions { get; }

    /// <summary>The Y for which the constraint adds −Re tr(Yᴴ body) to the Lagrangian.</summary>
    /// <param name="multipliers">The multipliers of all blocks of the program.</param>
    /// <param name="block">The place of its first block among them.</param>
    public Matrix<Complex> Dual(ConeValue[] multipliers, int block)
    {
        if (Blocks.Length == 0)
        {
            return Matrix<Complex>.Build.Dense(body.Rows, body.Columns);
        }

        var multiplier = multipliers[block];
        if (multiplier.Cone.IsMatrix)
        {
            return multiplier.ToMatrix();
        }

        if (multiplier.Cone.Kind is ConeKind.Exponential or ConeKind.Power)
        {
            return Matrix<Complex>.Build.Dense(body.Rows, body.Columns, (row, column) => multipliers[block + column].Re[row]);
        }

        var values = new Complex[body.Rows * body.Columns];
        for (int row = 0; row < sources.Count; row++)
        {
            values[sources[row] / 2] += sources[row] % 2 == 0 ? multiplier.Re[row] : new Complex(0, multiplier.Re[row]);
        }

        var dual = body.ToMatrix(values);
        return isUpperTriangle ? (dual + dual.ConjugateTranspose()) / 2 : dual;
    }

    /// <summary>A cone of vectors from entries in order, each moved to a row that keeps that order.</summary>
    public static ConeBlock Gather(Cone cone, ReadOnlySpan<Entry> entries, Func<int, int> rowOf)
    {
        int constants = CountConstants(entries);
        return new ConeBlock(cone, Move([.. entries[..constants]], rowOf), Move([.. entries[constants..]], rowOf), []);
    }

    private static int CountConstants(ReadOnlySpan<Entry> entries) =>
        entries is [{ Variable: Entry.Constant }, ..] ? ConeBlock.RunEnd(entries, 0) : 0;

    private static Entry[] WithRealBound(Entry[] entries) => EntryFilter.Keep(entries, entry => entry.Row != 1);

    /// <summary>Changes the rows of some entries in place.</summary>
    private static Entry[] Move(Entry[] entries, Func<int, int> rowOf)
    {
        foreach (ref var entry in entries.AsSpan())
        {
            int row = rowOf(entry.Row);
            entry = new Entry(entry.Variable, row, row, entry.Re);
        }

        return entries;
    }

    /// <summary>A cone of the rows that are not empty, if there are any. A second-order cone keeps its bound even so.</summary>
    /// <param name="kind">The kind of cone.</param>
    /// <param name="constant">The constant parts in order. The block takes the array over.</param>
    /// <param name="terms">The same for the coefficients.</param>
    /// <param name="partsPerRow">1 if the rows are those of <see cref="ScalarRows"/>, and 2 if they count whole entries.</param>
    private ConeBlock[] Compact(ConeKind kind, Entry[] constant, Entry[] terms, int partsPerRow = 1)
    {
        if (constant.Length + terms.Length == 0)
        {
            return [];
        }

        var places = new int[2 / partsPerRow * body.Rows * body.Columns];
        Array.ForEach(constant, entry => places[entry.Row] = 1);
        Array.ForEach(terms, term => places[term.Row] = 1);
        for (int row = 0; row < places.Length; row++)
        {
            if (places[row] != 0 || (row == 0 && kind == ConeKind.SecondOrder))
            {
                places[row] = sources.Count;
                sources.Add(partsPerRow * row);
            }
        }

        var cone = new Cone(kind, sources.Count);
        return [new ConeBlock(cone, Move(constant, row => places[row]), Move(terms, row => places[row]), [])];
    }
}
