using System.Runtime.InteropServices;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Modeling;

/// <summary>Makes a cone of each column of a constraint's body, which is how a function acts entry by entry.</summary>
internal static class ColumnCones
{
    /// <summary>
    /// Up to this many coefficients, writing the x of |x| ≤ bound twice costs less than a cone of its own does.
    /// </summary>
    private const int LongestRepeated = 24;

    /// <summary>
    /// So few cones cost little. Unlike the inequalities, they let presolve eliminate both variables if x is a single one.
    /// </summary>
    private const int FewCones = 128;

    /// <summary>
    /// Second-order cones, with the bound in the first row. A column that is complex has a row for each real and each imaginary
    /// part. Many short ones of two real rows become the inequalities bound ± x ≥ 0, all in one block.
    /// </summary>
    public static ConeBlock[] SecondOrder(Affine body, Numbering numbering)
    {
        int parts = 2 * body.Rows;
        var entries = new ScalarRows(body, numbering).Where(entry => entry.Row % parts != 1);
        var (lengths, isComplex) = (new int[body.Columns], new bool[body.Columns]);
        foreach (ref readonly var entry in entries.AsSpan())
        {
            lengths[entry.Row / parts]++;
            isComplex[entry.Row / parts] |= entry.Row % 2 == 1;
        }

        int rows = 0, longest = body.Rows == 2 && body.Columns > FewCones ? LongestRepeated : -1;
        int[] firstRows = [.. lengths.Select((length, column) => !isComplex[column] && length <= longest ? 2 * rows++ : -1)];
        var joint = EntryFilter.Keep(entries, entry => firstRows[entry.Row / parts] < 0);
        var columns = Buckets.Group(joint, body.Columns, entry => entry.Row / parts);
        var cones = Enumerable.Range(0, body.Columns).Where(column => firstRows[column] < 0).Select(column =>
            CompiledConstraint.Gather(
                new Cone(ConeKind.SecondOrder, isComplex[column] ? parts - 1 : body.Rows), columns[column],
                row => isComplex[column] ? Math.Max(row % parts - 1, 0) : row % parts / 2));
        return rows == 0 ? [.. cones] : [Inequalities(entries, firstRows, 2 * rows), .. cones];
    }

    /// <summary>Copies of one cone, whose vectors are real.</summary>
    public static ConeBlock[] Of(Cone cone, string user, Affine body, Numbering numbering)
    {
        var entries = new ScalarRows(body, numbering).RequireReal(user);
        var columns = Buckets.Group(CollectionsMarshal.AsSpan(entries), body.Columns, entry => entry.Row / cone.Size);
        return [.. Enumerable.Range(0, body.Columns)
            .Select(column => CompiledConstraint.Gather(cone, columns[column], row => row % cone.Size))];
    }

    /// <summary>bound + x ≥ 0 and bound − x ≥ 0 for each column (bound, x) that has a first row.</summary>
    private static ConeBlock Inequalities(Entry[] entries, int[] firstRows, int rows)
    {
        const int Parts = 4;
        using EntryList constant = new(), terms = new();
        terms.Reserve(2 * entries.Count(entry => entry.Variable != Entry.Constant && firstRows[entry.Row / Parts] >= 0));
        foreach (ref readonly var entry in entries.AsSpan())
        {
            if (firstRows[entry.Row / Parts] is >= 0 and int row)
            {
                var target = entry.Variable == Entry.Constant ? constant : terms;
                target.Add(new Entry(entry.Variable, row, row, entry.Re));
                target.Add(new Entry(entry.Variable, row + 1, row + 1, entry.Row % Parts == 0 ? entry.Re : -entry.Re));
            }
        }

        return new ConeBlock(new Cone(ConeKind.Nonnegative, rows), constant.TakeNormalized(), terms.TakeNormalized(), []);
    }
}
