using SparrowSdp.Sdp.Framing;

namespace SparrowSdp.Sdp.Verification;

/// <summary>
/// Chooses the <see cref="Units"/> of the next solve from the best point of the last: the origin moves to the variables that are
/// far off, and every variable and row is measured in its own size there. That balances an LMI by a diagonal congruence, and a
/// rotated cone by trading u against v.
/// </summary>
internal static class Reframing
{
    /// <summary>A rotated cone whose u and v are this factor apart has lost as many digits of the smaller.</summary>
    private const double Lopsided = 1e3;

    public static bool HasLopsidedCone(Verdict verdict)
    {
        var (magnitudes, sizes) = (verdict.Sizes.Magnitudes, RowSizes(verdict));
        return Enumerable.Range(0, magnitudes.Data.Blocks.Length).Any(k =>
            magnitudes.Axis(k) > 0 && sizes[magnitudes.RowsOf(k)] is [var u, var v] && Math.Max(u / v, v / u) > Lopsided);
    }

    /// <summary>The units that suit the best point of the last frame.</summary>
    public static Units Choose(Verdict verdict)
    {
        var (frame, magnitudes, local, x) = (verdict.Frame, verdict.Frame.Magnitudes, verdict.Local!, verdict.Point.X);
        var rows = RowSizes(verdict);

        // A variable that is near zero gets the size at which some row or the objective would notice it.
        double[] variables = [.. frame.Data.Cost.Select(cost => verdict.ObjectiveSize / Math.Abs(cost))];
        foreach (ref readonly var term in magnitudes.Terms.AsSpan())
        {
            variables[term.Variable] =
                Math.Min(variables[term.Variable], Math.Sqrt(rows[term.Row] * rows[term.Column]) / term.Re);
        }

        double[] origin = [.. frame.Units.Origin];
        for (int j = 0; j < x.Length; j++)
        {
            bool isFar = local.Reaches[j] < verdict.Sizes.Primal.Values[j];
            variables[j] =
                isFar ? local.Reaches[j] : Math.Max(local.Reaches[j], double.IsFinite(variables[j]) ? variables[j] : 1);
            origin[j] += isFar ? frame.Units.Variables[j] * x[j] : 0;
        }

        // Each row is as large as its slack and as much as its variables can add. No multiplier may be far above 1.
        double[] sizes = magnitudes.Diagonals(verdict.Point.S), z = verdict.Sizes.Dual.Values;
        foreach (ref readonly var term in magnitudes.Terms.AsSpan())
        {
            sizes[term.Row] += term.Row == term.Column ? term.Re * variables[term.Variable] : 0;
        }

        double objective = verdict.ObjectiveSize;
        for (int row = 0; row < sizes.Length; row++)
        {
            sizes[row] = sizes[row] > 0 ? sizes[row] : rows[row];
            objective = Math.Max(objective, sizes[row] * z[row]);
        }

        return UnitRounding.Round(
            magnitudes, origin, Times(variables, frame.Units.Variables), Times(sizes, frame.Units.Rows),
            objective * frame.Units.Objective, areMeasured: true);
    }

    private static double[] Times(double[] sizes, double[] units) => [.. sizes.Zip(units, (size, unit) => size * unit)];

    /// <summary>The local sizes, except that a row with room is not one whose terms vanish, and needs no raising.</summary>
    private static double[] RowSizes(Verdict verdict)
    {
        var (local, primal) = (verdict.Local!, verdict.Sizes.Primal);
        return [.. local.Rows.Select((size, row) =>
            local.HasRoom[row] && primal.Terms[row] > 0 ? size * primal.Terms[row] / primal.Equations[row] : size)];
    }
}
