using System.Numerics;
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

    /// <summary>In each column, the first entry is at least the modulus of the second.</summary>
    Moduli,
}

/// <summary>A constraint as conic blocks, with the way back from their multiplier to a dual of the body's shape.</summary>
internal sealed class CompiledConstraint
{
    private readonly Affine body;

    // For each row of a cone of vectors, the row of ScalarRows that it holds.
    private readonly List<int> sources = [];
    private readonly bool isUpperTriangle;

    public CompiledConstraint(Constraint constraint, Affine body, Numbering numbering)
    {
        // In a function's own bounds its variable is an ordinary one.
        (this.body, Functions) = (body, constraint.Body.FunctionName is null ? [] : Convexity.FunctionsIn(body));
        switch (constraint.Relation)
        {
            case Relation.Psd:
                Blocks = [new HermitianRows(body, numbering).Require("An LMI")];
                break;
            case Relation.Nonnegative:
                var real = new ScalarRows(body, numbering).RequireReal("An inequality");
                Convexity.Require(wantsConvex: false, real, Functions, numbering, "must be on the smaller side of an inequality",
                    "must be on the larger side of an inequality");
                sources.AddRange(Enumerable.Range(0, body.Rows * body.Columns).Select(entry => 2 * entry));
                Blocks = [Gather(ConeKind.Nonnegative, sources.Count, real)];
                break;
            case Relation.SecondOrder:
                new ScalarRows(body.Slice(0, 1, 0, 1), numbering).RequireReal("The bound of a second-order cone");
                Blocks = [Compact(ConeKind.SecondOrder, Array.FindAll(new ScalarRows(body, numbering).Entries, entry => entry.Row != 1))];
                break;
            case Relation.Moduli:
                Blocks = [.. Moduli(new ScalarRows(body, numbering).Entries)];
                break;
            default:
                // Half of a Hermitian equality repeats the other half.
                var square = body.Rows == body.Columns && !body.IsScalar ? new HermitianRows(body, numbering) : null;
                isUpperTriangle = square is not null && square.Asymmetry(Rounding.OfArithmetic) is null;
                var rows = isUpperTriangle ? new ScalarRows(body, numbering, square!.Block) : new ScalarRows(body, numbering);
                Blocks = [Compact(ConeKind.Zero, rows.Entries)];
                break;
        }

        if (!Array.TrueForAll(Blocks, block => block.IsFinite))
        {
            throw new ArgumentException("A coefficient of the constraint has overflowed.");
        }
    }

    public ConeBlock[] Blocks { get; }

    /// <summary>The variables in the body that stand for functions.</summary>
    public List<Variable> Functions { get; }

    /// <summary>The Y for which the constraint adds −Re tr(Yᴴ body) to the Lagrangian.</summary>
    public Matrix<Complex> Dual(ConeValue multiplier)
    {
        if (multiplier.Cone.IsMatrix)
        {
            return multiplier.ToMatrix();
        }

        var values = new Complex[body.Rows * body.Columns];
        for (int row = 0; row < sources.Count; row++)
        {
            values[sources[row] / 2] += sources[row] % 2 == 0 ? multiplier.Re[row] : new Complex(0, multiplier.Re[row]);
        }

        var dual = body.ToMatrix(values);
        return isUpperTriangle ? (dual + dual.ConjugateTranspose()) / 2 : dual;
    }

    private static ConeBlock Gather(ConeKind kind, int size, List<Entry> entries) => ConeBlock.From(
        new Cone(kind, size), entries.FindAll(entry => entry.Variable == Entry.Constant), entries.FindAll(entry => entry.Variable != Entry.Constant));

    private static Entry InRow(Entry entry, int row, double sign = 1) => new(entry.Variable, row, row, sign * entry.Re);

    /// <summary>A cone of the rows that are not empty. The first row always stays: a bound may be zero, and a cone may not be empty.</summary>
    private ConeBlock Compact(ConeKind kind, Entry[] entries)
    {
        var places = new int[2 * body.Rows * body.Columns];
        Array.ForEach(entries, entry => places[entry.Row] = 1);
        for (int row = 0; row < places.Length; row++)
        {
            if (row == 0 || places[row] != 0)
            {
                places[row] = sources.Count;
                sources.Add(row);
            }
        }

        return Gather(kind, sources.Count, [.. entries.Select(entry => InRow(entry, places[entry.Row]))]);
    }

    /// <summary>A cone (bound, Re, Im) for each complex entry, and the inequalities bound ± x ≥ 0 for each real one.</summary>
    private IEnumerable<ConeBlock> Moduli(Entry[] entries)
    {
        var columns = Buckets.Group(entries, body.Columns, entry => entry.Row / 4);
        for (int column = 0; column < body.Columns; column++)
        {
            List<Entry> own = [.. columns[column]];
            yield return own.Exists(entry => entry.Row % 4 == 3)
                ? Gather(ConeKind.SecondOrder, 3, own.ConvertAll(entry => InRow(entry, Math.Max(entry.Row % 4 - 1, 0))))
                : Gather(ConeKind.Nonnegative, 2,
                    [.. own.Select(entry => InRow(entry, 0)), .. own.Select(entry => InRow(entry, 1, entry.Row % 4 == 0 ? 1 : -1))]);
        }
    }
}
