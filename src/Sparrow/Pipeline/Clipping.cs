using System.Numerics;
using System.Runtime.CompilerServices;
using static System.FormattableString;
using static SparrowSdp.Numerics.VectorLoops;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>
/// Notices overdriven converters. Their samples pile up at one largest value, and the harmonics of a clipped source look like
/// sources in other directions.
/// </summary>
internal static class Clipping
{
    /// <summary>Less clipping than this many values, or this share of them, makes no ghost that matters.</summary>
    private const double FewestClipped = 8, LeastShare = 0.002;

    /// <summary>The pile is this many times that of the next lower value, which rounding to a few bits does not give.</summary>
    private const int PileUp = 5;

    /// <summary>The values nearest below the pile are within this share of it. The levels of a keyed signal are not.</summary>
    private const double Continuity = 0.85;

    /// <summary>Values that agree to this are the same but for rounding.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Warns of the first channel that is clipped.</summary>
    public static void Check(ComplexMatrix y, DirectionOptions options, List<Warning> warnings)
    {
        var (rails, piles) = Piles(y);
        for (int m = 0; m < y.Rows && y.Columns > FewestClipped; m++)
        {
            // A converter's two rails differ by one step, so the pile at either is enough.
            var (rail, pile) = (rails[m], (int)piles[m]);
            if (pile >= Math.Max(FewestClipped, LeastShare * y.Columns) && IsRail(Sizes(y, m), rail * (1 - Rounding), pile))
            {
                warnings.Add(new(WarningKind.Clipping, $"Channel {Channels.Name(m, options)} shows clipping: "
                    + Invariant($"{pile} of its values are at the limit, {rail:G4}. ")
                    + "Overdriven converters make ghosts, so weak sources may not be real. Lower the gain and record again."));
                return;
            }
        }
    }

    /// <summary>For each row, the largest size of a real or imaginary part, and how many parts have it.</summary>
    [MethodImpl(Kernel)]
    private static (double[] Rails, double[] Piles) Piles(ComplexMatrix y)
    {
        var (rails, piles) = (new double[y.Stride], new double[y.Stride]);
        for (int i = 0; i < y.Stride; i += Width)
        {
            Vector<double> rail = default, pile = default;
            for (int at = i; at < y.Data.Length; at += y.Stride)
            {
                rail = Vector.MaxNative(rail, Vector.Abs(Load(y.Data, at)));
            }

            for (int at = i; at < y.Data.Length; at += y.Stride)
            {
                var size = Vector.Abs(Load(y.Data, at));
                pile += Vector.GreaterThanOrEqual<double>(size, rail * (1 - Rounding)) & Vector<double>.One;
            }

            Store(rails, i, rail);
            Store(piles, i, pile);
        }

        return (rails, piles);
    }

    private static double[] Sizes(ComplexMatrix y, int row) =>
        Array.ConvertAll(Reals.Range(2 * y.Columns), i => Math.Abs(y.Data[(i * y.Stride) + row]));

    /// <summary>Compares the pile with the second level below it, since the first may be the other rail.</summary>
    private static bool IsRail(double[] sizes, double edge, int pile)
    {
        double Below(double level) => sizes.Max(size => size < level ? size : 0) * (1 - Rounding);
        double first = Below(edge), second = Below(first);
        return second > Continuity * edge && pile >= PileUp * sizes.Count(size => size >= second && size < first);
    }
}
