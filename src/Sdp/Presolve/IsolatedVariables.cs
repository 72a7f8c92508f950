using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Finds variables that are plainly independent of the rest, without copying their coefficients: those with a coordinate to
/// themselves, and pairs that have two rows to themselves, as in −t ≤ x ≤ t.
/// </summary>
internal static class IsolatedVariables
{
    /// <summary>Taking some variables away isolates others. Long chains are left to <see cref="DependentVectors"/>.</summary>
    private const int Passes = 3;

    /// <summary>Two rows are clearly not parallel if their ratios differ by this part.</summary>
    private const double Distinct = 1e-3;

    /// <summary>Marks those that it finds.</summary>
    public static void Mark(ConeBlock[] blocks, bool[] isolated, bool[] used)
    {
        foreach (var block in blocks)
        {
            var users = block.Cone.IsMatrix && block.Basis.Length == 0 ? Coordinate.CountUsers(block) : null;
            foreach (ref readonly var term in block.Terms.AsSpan())
            {
                used[term.Variable] = true;
                isolated[term.Variable] |= users?[new Coordinate(term.Row, term.Column, term.Re == 0).Index(block.Cone)] == 1;
            }
        }

        int longest = blocks.Select(block => block.Cone.IsMatrix ? 0 : block.Cone.Size).DefaultIfEmpty().Max();
        var rows = new (int Count, int First, int Last)[longest];
        var pairs = new (int Partner, double Ratio)[longest > 0 ? isolated.Length : 0];
        for (int pass = 0; pass < Passes && longest > 0 && !used.AsSpan().SequenceEqual(isolated); pass++)
        {
            foreach (var block in blocks.Where(block => !block.Cone.IsMatrix))
            {
                MarkInRows(block.Terms, rows.AsSpan(0, block.Cone.Size), pairs, isolated);
            }
        }
    }

    /// <param name="terms">Those of a cone of vectors.</param>
    /// <param name="rows">Room for the number of each row's terms that are left, and the places of its first and last.</param>
    /// <param name="pairs">For each variable, a later one that it has a row with, and the ratio of their coefficients.</param>
    /// <param name="isolated">The marks.</param>
    private static void MarkInRows(
        Entry[] terms, Span<(int Count, int First, int Last)> rows, (int Partner, double Ratio)[] pairs, bool[] isolated)
    {
        Interruption.Poll(terms.Length);
        rows.Clear();
        for (int i = 0; i < terms.Length; i++)
        {
            if (!isolated[terms[i].Variable])
            {
                ref var row = ref rows[terms[i].Row];
                row = (row.Count + 1, row.Count == 0 ? i : row.First, i);
            }
        }

        foreach (var (count, first, last) in rows)
        {
            if (count is 1 or 2)
            {
                var (a, b, ratio) = (terms[first].Variable, terms[last].Variable, terms[first].Re / terms[last].Re);
                bool isSecondRow = pairs[a].Partner == b && Math.Abs(pairs[a].Ratio / ratio - 1) > Distinct;
                if (count == 1 || isSecondRow)
                {
                    isolated[a] = isolated[b] = true;
                }

                pairs[a] = (b, ratio);
            }
        }
    }
}
