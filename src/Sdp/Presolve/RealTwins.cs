using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Goes back from LMIs that are real twins to the Hermitian ones. Tools for real solvers write every complex LMI so. The
/// Hermitian block takes half the arithmetic, its cliques share half as many entries, and its multiplier is unique where that of
/// the twin is not.
/// </summary>
internal sealed class RealTwins : IReduction<ConicData, ConicPoint>
{
    private readonly TwinPairing?[] pairings;

    private RealTwins(ConicData data, TwinPairing?[] pairings)
    {
        this.pairings = pairings;
        Reduced = data with { Blocks = [.. data.Blocks.Zip(pairings, (block, pairing) => pairing?.Fold(block) ?? block)] };
    }

    public ConicData Reduced { get; }

    /// <summary>The reduction, or null if no block is a twin.</summary>
    public static RealTwins? Of(ConicData data)
    {
        var pairings = Array.ConvertAll(data.Blocks, TwinPairing.Of);
        return Array.Exists(pairings, pairing => pairing is not null) ? new RealTwins(data, pairings) : null;
    }

    /// <summary>The inner product of two twins is twice that of the Hermitian matrices, so the multiplier is halved.</summary>
    public ConicPoint Restore(ConicPoint point, Workspace scratch) => point with
    {
        S = [.. point.S.Zip(pairings, (slack, pairing) => pairing is null ? slack : Unfold(pairing, slack, 1))],
        Z = [.. point.Z.Zip(pairings, (multiplier, pairing) => pairing is null ? multiplier : Unfold(pairing, multiplier, 0.5))],
    };

    private static unsafe ConeValue Unfold(TwinPairing pairing, ConeValue value, double factor)
    {
        var twin = new ConeValue(new Cone(ConeKind.Symmetric, 2 * pairing.Order));
        fixed (double* re = value.Re, im = value.Im, target = twin.Re)
        {
            pairing.Unfold(ConeValue.View(value.Cone, re, im), factor, ConeValue.View(twin.Cone, target, null));
        }

        return twin;
    }
}
