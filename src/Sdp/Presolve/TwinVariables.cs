using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Does for a real matrix variable what <see cref="RealTwins"/> does for an LMI. If its cost and its equalities are all twins,
/// then so is some optimum, though nothing constrains the variable to be one. That shows only once it is eliminated.
/// </summary>
internal sealed class TwinVariables : IReduction<MixedProgram, MixedPoint>
{
    private readonly TwinPairing?[] pairings;

    private TwinVariables(MixedProgram program, TwinPairing?[] pairings)
    {
        this.pairings = pairings;
        var blocks = program.Blocks.Zip(
            pairings, (block, pairing) => pairing is null ? block : new MixedBlock(pairing.Fold(block.Data), pairing.Order));
        Reduced = program with { Blocks = [.. blocks] };
    }

    public MixedProgram Reduced { get; }

    /// <summary>The reduction, or null if no variable has such data.</summary>
    public static TwinVariables? Of(MixedProgram program)
    {
        var pairings =
            Array.ConvertAll(program.Blocks, block => block.Split == block.Data.Cone.Size ? TwinPairing.Of(block.Data) : null);
        return Array.Exists(pairings, pairing => pairing is not null) ? new TwinVariables(program, pairings) : null;
    }

    public MixedPoint Restore(MixedPoint point, Workspace scratch)
    {
        for (int k = 0; k < pairings.Length; k++)
        {
            if (pairings[k] is { Order: var n } pairing)
            {
                point.Affines[k] = pairing.Unfold(point.Affines[k], 1, scratch.Matrix(2 * n, 2 * n, complex: false));
                point.Complements[k] = pairing.Unfold(point.Complements[k], 0.5, scratch.Matrix(2 * n, 2 * n, complex: false));
            }
        }

        return point;
    }
}
