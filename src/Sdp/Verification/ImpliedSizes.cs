using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Verification;

/// <summary>
/// The size of an objective that no constant reaches through linear rows. In t ≥ x², with x held near 10⁻⁶ by an equation, the
/// row of t has no constant, but the cone gives it the size 10⁻¹². Sizes pass from the constants through cones and rows until the
/// objective has one.
/// </summary>
internal static class ImpliedSizes
{
    /// <summary>Each hop passes one cone or one row. A tower of squares for a high power takes several.</summary>
    private const int MostHops = 12;

    /// <summary>The size, or infinity if none is implied.</summary>
    public static double OfObjective(Magnitudes magnitudes) => magnitudes.ImpliedObjective ??= Find(magnitudes);

    private static double Find(Magnitudes magnitudes)
    {
        var sizes = new double[magnitudes.Data.Cost.Length];
        double[] prices = Array.ConvertAll(magnitudes.Data.Cost, Math.Abs);
        for (int hop = 0; hop < MostHops && Vectors.MaxAbs(prices) > 0; hop++)
        {
            double[] rows = RowSizes(magnitudes, sizes), before = [.. sizes];
            foreach (ref readonly var term in magnitudes.Terms.AsSpan())
            {
                if (term.Row == term.Column && before[term.Variable] == 0)
                {
                    sizes[term.Variable] = Math.Max(sizes[term.Variable], rows[term.Row] / term.Re);
                }
            }

            if (Vectors.Dot(prices, sizes) is > 0 and var objective)
            {
                return objective;
            }

            if (sizes.AsSpan().SequenceEqual(before))
            {
                break;
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>Each row's own size, or else the one that its cone implies, or else 0.</summary>
    private static double[] RowSizes(Magnitudes magnitudes, double[] sizes)
    {
        Interruption.Poll(magnitudes.Terms.Length);
        double[] own = magnitudes.DiagonalConstants(), implied = new double[own.Length];
        foreach (ref readonly var term in magnitudes.Terms.AsSpan())
        {
            own[term.Row] += term.Row == term.Column ? term.Re * sizes[term.Variable] : 0;
        }

        foreach (var entries in (ReadOnlySpan<Entry[]>)[magnitudes.Constants, magnitudes.Terms])
        {
            foreach (ref readonly var entry in entries.AsSpan())
            {
                if (entry.Row != entry.Column)
                {
                    double bound = entry.Re * (entry.Variable == Entry.Constant ? 1 : sizes[entry.Variable]);
                    BoundMean(entry.Row, entry.Column, 0.5, bound);
                }
            }
        }

        foreach (var (k, block) in magnitudes.Data.Blocks.Index().Where(pair => pair.Item.Cone.Kind == ConeKind.Power))
        {
            int first = magnitudes.RowsOf(k).Start.Value;
            BoundMean(first, first + 1, block.Cone.Exponent, own[first + 2]);
        }

        for (int row = 0; row < own.Length; row++)
        {
            own[row] = own[row] > 0 ? own[row] : implied[row];
        }

        return own;

        // The weighted geometric mean of rows a and b is at least the bound.
        void BoundMean(int a, int b, double weight, double bound)
        {
            implied[a] = Math.Max(implied[a], own[b] > 0 ? own[b] * Math.Pow(bound / own[b], 1 / weight) : bound);
            implied[b] = Math.Max(implied[b], own[a] > 0 ? own[a] * Math.Pow(bound / own[a], 1 / (1 - weight)) : bound);
        }
    }
}
