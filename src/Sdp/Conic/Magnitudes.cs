using System.Numerics;
using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Conic;

/// <summary>
/// The moduli of a program's data, with its rows numbered through all cones. A row here is whatever can have a unit of its own:
/// a scalar constraint, a row of a matrix together with its column, or a whole second-order cone. An entry in rows a and b has
/// the geometric mean of their units. Each entry of an exponential or a power cone is a row too, though their units are tied.
/// <para>
/// A second-order cone that is really a rotated one, such as (t + ½, t − ½, w), has two rows: u = (s₀ + sₖ)/√2 and
/// v = (s₀ − sₖ)/√2. It says 2uv ≥ ‖w‖², like a matrix with u and v on its diagonal and w beside it.
/// </para>
/// </summary>
internal sealed class Magnitudes
{
    private static readonly double RootOfHalf = Math.Sqrt(0.5);

    private readonly int[] firstRows;
    private readonly int[] axes;

    public Magnitudes(ConicData data)
        : this(data, Array.ConvertAll(data.Blocks, FindAxis))
    {
    }

    private Magnitudes(ConicData data, int[] axes)
    {
        Data = data;
        this.axes = axes;
        firstRows = new int[data.Blocks.Length + 1];
        using EntryList constants = new(), terms = new();
        terms.Reserve(data.Blocks.Sum(block =>
            block.Cone.Kind == ConeKind.SecondOrder ? Math.Min(block.Terms.Length, data.Cost.Length) : block.Terms.Length));
        for (int k = 0; k < axes.Length; k++)
        {
            var block = data.Blocks[k];
            firstRows[k + 1] = firstRows[k] + (block.Cone.Kind != ConeKind.SecondOrder ? block.Cone.Size : axes[k] > 0 ? 2 : 1);
            Add(k, block.Constant, constants);
            Add(k, block.Terms, terms);
        }

        Constants = constants.Take();
        Terms = terms.Take();
    }

    public ConicData Data { get; }

    public int RowCount => firstRows[^1];

    /// <summary>The moduli of h, each in <see cref="Entry.Re"/>.</summary>
    public Entry[] Constants { get; }

    /// <summary>The moduli of F. Of a dense coefficient of low rank they hold a sample.</summary>
    public Entry[] Terms { get; }

    /// <summary>For each row, the terms on its diagonal.</summary>
    public Links ByRow => field ??= new Links(Terms, RowCount, byRow: true);

    /// <summary>The same terms for each variable.</summary>
    public Links ByVariable => field ??= new Links(Terms, Data.Cost.Length, byRow: false);

    /// <summary>The size that the cones imply for the objective, once a verdict has needed it.</summary>
    public double? ImpliedObjective { get; set; }

    /// <summary>A size, or 1 in place of one that vanishes.</summary>
    public static double OrOne(double size) => size > 0 ? size : 1;

    /// <summary>The magnitudes of the same program in other units, with the same rows.</summary>
    public Magnitudes Of(ConicData other) => new(other, axes);

    public Range RowsOf(int block) => firstRows[block]..firstRows[block + 1];

    /// <summary>From a number for each row, the largest of each block.</summary>
    public double[] LargestByBlock(double[] byRow)
    {
        var largest = new double[axes.Length];
        for (int k = 0; k < largest.Length; k++)
        {
            largest[k] = Vectors.MaxAbs(byRow.AsSpan(RowsOf(k)));
        }

        return largest;
    }

    /// <summary>The k of a rotated cone, and 0 for any other.</summary>
    public int Axis(int block) => axes[block];

    /// <summary>The modulus of the constant on each row's diagonal.</summary>
    public double[] DiagonalConstants()
    {
        var moduli = new double[RowCount];
        foreach (ref readonly var entry in Constants.AsSpan())
        {
            moduli[entry.Row] += entry.Row == entry.Column ? entry.Re : 0;
        }

        return moduli;
    }

    /// <summary>The modulus on each row's diagonal, of the slacks or the multipliers.</summary>
    public double[] Diagonals(ConeValue[] values)
    {
        var moduli = new double[RowCount];
        for (int k = 0; k < values.Length; k++)
        {
            var (re, rows) = (values[k].Re, moduli.AsSpan(RowsOf(k)).Length);
            int step = values[k].Cone.IsMatrix ? rows + 1 : 1;
            for (int i = 0; i < rows; i++)
            {
                moduli[firstRows[k] + i] =
                    Math.Abs(axes[k] > 0 ? RootOfHalf * (re[0] + (1 - 2 * i) * re[axes[k]]) : re[i * step]);
            }
        }

        return moduli;
    }

    /// <summary>A cone is taken for a rotated one if some variable drops out of the sum or the difference of two rows.</summary>
    private static int FindAxis(ConeBlock block)
    {
        Entry head = new(Entry.Constant, 0, 0, 0);
        foreach (ref readonly var term in block.Cone.Kind == ConeKind.SecondOrder ? block.Terms.AsSpan() : [])
        {
            if (term.Row == 0)
            {
                head = term;
            }
            else if (term.Variable == head.Variable && Math.Abs(term.Re) == Math.Abs(head.Re))
            {
                return term.Row;
            }
        }

        return 0;
    }

    private static void AddIfPresent(EntryList target, int variable, int row, int column, double modulus)
    {
        if (modulus > 0)
        {
            target.Add(new Entry(variable, Math.Min(row, column), Math.Max(row, column), modulus));
        }
    }

    private void Add(int k, Entry[] entries, EntryList target)
    {
        var (block, first) = (Data.Blocks[k], firstRows[k]);
        Interruption.Poll(entries.Length);
        if (block.Cone.Kind == ConeKind.SecondOrder)
        {
            AddNorms(entries, axes[k], first, target);
            return;
        }

        int n = block.Cone.Size;
        var moduli = Array.ConvertAll(block.Basis, vector => Array.ConvertAll(vector, Complex.Abs));
        var peaks = Array.ConvertAll(moduli, vector => Array.IndexOf(vector, vector.Max()));
        target.Reserve(entries.Length);
        foreach (ref readonly var entry in entries.AsSpan())
        {
            if (entry.Column < n)
            {
                target.Add(new Entry(entry.Variable, first + entry.Row, first + entry.Column, entry.Size));
                continue;
            }

            // The entry stands for a product pqᴴ. Its diagonal is the sample, or else the lines through its largest entry.
            int left = entry.Row < n ? entry.Row : peaks[entry.Row - n], right = peaks[entry.Column - n];
            Interruption.Poll(n);
            int before = target.Entries.Length;
            for (int i = 0; i < n; i++)
            {
                AddIfPresent(target, entry.Variable, first + i, first + i, entry.Size * At(entry.Row, i) * At(entry.Column, i));
            }

            bool hasDiagonal = target.Entries.Length > before;
            for (int i = 0; i < n && !hasDiagonal; i++)
            {
                AddIfPresent(
                    target, entry.Variable, first + i, first + right, entry.Size * At(entry.Row, i) * At(entry.Column, right));
                AddIfPresent(
                    target, entry.Variable, first + left, first + i, entry.Size * At(entry.Row, left) * At(entry.Column, i));
            }
        }

        double At(int vector, int row) => vector >= n ? moduli[vector - n][row] : vector == row ? 1 : 0;
    }

    /// <summary>
    /// For each variable of a second-order cone, the norm of its coefficients, or of their parts in u, v and w.
    /// </summary>
    private static void AddNorms(Entry[] entries, int axis, int first, EntryList target)
    {
        for (int start = 0, end; start < entries.Length; start = end)
        {
            end = ConeBlock.RunEnd(entries, start);
            double head = 0, along = 0, squares = 0;
            foreach (ref readonly var entry in entries.AsSpan(start..end))
            {
                if (axis > 0 && (entry.Row == 0 || entry.Row == axis))
                {
                    (entry.Row == 0 ? ref head : ref along) = entry.Re;
                }
                else
                {
                    squares += entry.Re * entry.Re;
                }
            }

            int variable = entries[start].Variable, second = axis > 0 ? first + 1 : first;
            AddIfPresent(target, variable, first, first, RootOfHalf * Math.Abs(head + along));
            AddIfPresent(target, variable, second, second, RootOfHalf * Math.Abs(head - along));
            AddIfPresent(target, variable, first, second, Math.Sqrt(squares));
        }
    }
}
