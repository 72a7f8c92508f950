using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Modeling;

/// <summary>
/// An expression written out as real affine functions of x. The real part of entry i, counted by columns, is row 2i, and its
/// imaginary part is row 2i + 1.
/// </summary>
internal sealed class ScalarRows
{
    private readonly Affine expression;
    private readonly Numbering numbering;

    /// <summary>The rows of every entry.</summary>
    public ScalarRows(Affine expression, Numbering numbering)
    {
        this.expression = expression;
        this.numbering = numbering;
        using EntryList constants = new(), terms = new();

        // The largest contribution to each entry, from constants and from variables.
        var sizes = new double[checked(2 * expression.Rows * expression.Columns)];

        // Taken in the order of their variables, a large matrix's entries mostly need no sorting.
        Term[] parts = Array.ConvertAll(expression.Terms, term => term.IsCrowded ? Merging.MultiplyOut(term) : term);
        var starts = Array.ConvertAll(parts, numbering.StartOf);
        var counts = Array.ConvertAll(parts, term => term.Variable is null ? 0 : term.Cells.All.Length * term.Spread);
        Limits.RequireMemory(MemoryEstimate.OfEntries(counts.Sum()), limit: null);
        terms.Reserve(checked((int)parts.Zip(counts, (term, count) => term.IsReal ? count : 2 * count).Sum()));
        foreach (int k in Enumerable.Range(0, parts.Length).OrderBy(k => starts[k]))
        {
            var target = parts[k].Variable is null ? constants : terms;
            parts[k].ForEachCell(cell =>
            {
                int row = 2 * (cell.Row + cell.Column * expression.Rows);
                var entry = new Entry(Numbering.IndexOf(starts[k], cell), row, row, cell.Value.Real, cell.Value.Imaginary);
                ref double size = ref sizes[Kind(entry, row)];
                size = Math.Max(size, entry.Size);
                AddParts(target, entry, row);
            });
        }

        Constants = WithoutNoise(constants.TakeNormalized(), sizes);
        Terms = WithoutNoise(terms.TakeNormalized(), sizes);
    }

    /// <summary>The rows of the upper triangle of a Hermitian expression.</summary>
    public ScalarRows(Affine expression, Numbering numbering, ConeBlock hermitian)
    {
        this.expression = expression;
        this.numbering = numbering;
        (Constants, Terms) = (Parts(hermitian.Constant), Parts(hermitian.Expanded().Terms));

        Entry[] Parts(Entry[] entries)
        {
            using var parts = new EntryList();
            Array.ForEach(entries, entry => AddParts(parts, entry, 2 * (entry.Row + entry.Column * expression.Rows)));
            return parts.Take();
        }
    }

    /// <summary>The constant parts, in order.</summary>
    public Entry[] Constants { get; }

    /// <summary>The coefficients of the variables, in order.</summary>
    public Entry[] Terms { get; }

    /// <summary>Both, with the constant parts first.</summary>
    public Entry[] Entries => field ??= Constants.Length == 0 ? Terms : [.. Constants, .. Terms];

    /// <summary>The coefficients that pass a test.</summary>
    public Entry[] Where(Func<Entry, bool> test) => EntryFilter.Keep(Entries, test);

    /// <summary>The coefficients of the real parts, with entry i in row i. The imaginary parts must vanish.</summary>
    public List<Entry> RequireReal(string user)
    {
        var imaginary = Where(entry => entry.Row % 2 == 1);
        if (Rounding.FirstAbove(Rounding.OfConstants, imaginary, expression, numbering) is { } bad)
        {
            var (column, row) = Math.DivRem(bad.Row / 2, expression.Rows);
            string what = expression.IsScalar ? "this one" : $"entry ({row}, {column})";
            throw new ArgumentException(
                $"{user} needs a real expression, and {what} is complex. For its real part, write e.Real().");
        }

        var real = new List<Entry>(Entries.Length - imaginary.Length);
        foreach (var entry in Entries)
        {
            if (entry.Row % 2 == 0)
            {
                real.Add(new Entry(entry.Variable, entry.Row / 2, entry.Row / 2, entry.Re));
            }
        }

        return real;
    }

    private static int Kind(in Entry entry, int row) => row + (entry.Variable == Entry.Constant ? 0 : 1);

    private static void AddParts(EntryList target, in Entry entry, int row)
    {
        if (entry.Re != 0)
        {
            target.Add(new Entry(entry.Variable, row, row, entry.Re));
        }

        if (entry.Im != 0)
        {
            target.Add(new Entry(entry.Variable, row + 1, row + 1, entry.Im));
        }
    }

    /// <summary>Drops a row's constant, or its variables, if only rounding is left: Im tr(CX) = 0 must ask nothing.</summary>
    private static Entry[] WithoutNoise(Entry[] entries, double[] sizes)
    {
        var matters = new bool[2 * sizes.Length];
        foreach (var entry in entries)
        {
            matters[Kind(entry, 2 * entry.Row)] |= !Rounding.IsNoise(entry.Size, sizes[Kind(entry, entry.Row & ~1)]);
        }

        return EntryFilter.Keep(entries, entry => matters[Kind(entry, 2 * entry.Row)]);
    }
}
