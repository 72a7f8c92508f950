using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Dense;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>Takes a program with independent equalities and variables to the mixed form, and points of that form back.</summary>
internal sealed class Presolver
{
    private readonly FixedVariables fixedVariables;
    private readonly BlockSplitting splitting;
    private readonly Elimination elimination;

    public Presolver(ConicData data, Verifier verifier, Func<ConicData, EliminationPlan> planner)
    {
        Verifier = verifier;
        fixedVariables = new FixedVariables(data);
        splitting = new BlockSplitting(fixedVariables.Reduced);
        elimination = new Elimination(splitting.Reduced, planner(splitting.Reduced), fixedVariables.Offset);
        Program = elimination.Program with
        {
            Blocks = Array.ConvertAll(elimination.Program.Blocks, block => block with { Data = RankOne.Factor(block.Data) }),
        };
    }

    public MixedProgram Program { get; }

    /// <summary>Judges restored points.</summary>
    public Verifier Verifier { get; }

    /// <inheritdoc cref="Elimination.Restore"/>
    public ConicPoint Restore(ReadOnlySpan<double> w, MatrixView[] inputs, MatrixView[] outputs, double scale, bool isRay)
    {
        var point = splitting.Restore(elimination.Restore(w, inputs, outputs, scale, isRay));
        fixedVariables.Restore(point);
        return point;
    }
}
