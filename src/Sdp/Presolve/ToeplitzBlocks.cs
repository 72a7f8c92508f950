using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Operators;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Gives each block its <see cref="ToeplitzPattern"/>, and replaces those that have a <see cref="RealForm"/> by that. It is the
/// last step of presolve, since any other would lose the patterns.
/// </summary>
internal sealed class ToeplitzBlocks : IReduction<MixedProgram, MixedPoint>
{
    private readonly RealForm?[] forms;

    private ToeplitzBlocks(MixedProgram program, Workspace workspace)
    {
        var lags = ToeplitzPattern.GuessLags(program.Blocks.Select(block => block.Data), program.Cost.Length);
        MixedBlock[] blocks = [.. program.Blocks];
        forms = new RealForm?[blocks.Length];
        for (int k = 0; k < blocks.Length; k++)
        {
            var data = blocks[k].Data;
            if (data.Cone.IsMatrix
                && ToeplitzPattern.Find(program.PlainTerms(blocks[k]), data.Cone.Size + data.Basis.Length, lags) is { } pattern)
            {
                forms[k] = RealForm.Of(blocks[k], pattern, workspace);
                blocks[k] = forms[k]?.Reduced ?? blocks[k] with { Toeplitz = pattern };
            }
        }

        Reduced = program with { Blocks = blocks };
    }

    public MixedProgram Reduced { get; }

    /// <summary>The step, or null for a program with no matrices.</summary>
    public static ToeplitzBlocks? Of(MixedProgram program, Workspace workspace) =>
        Array.Exists(program.Blocks, block => block.Data.Cone.IsMatrix) ? new ToeplitzBlocks(program, workspace) : null;

    public MixedPoint Restore(MixedPoint point, Workspace scratch)
    {
        for (int k = 0; k < forms.Length; k++)
        {
            forms[k]?.Restore(ref point.Affines[k], ref point.Complements[k], point.Tau, scratch);
        }

        return point;
    }
}
