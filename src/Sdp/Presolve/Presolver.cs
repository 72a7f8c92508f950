using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>Takes a program with independent equalities and variables to the mixed form, and points of that form back.</summary>
internal sealed class Presolver
{
    private readonly ReductionList<ConicData, ConicPoint> ofConicData;
    private readonly Elimination elimination;
    private readonly ReductionList<MixedProgram, MixedPoint> ofMixedForm;
    private readonly int threads;

    /// <param name="data">The program.</param>
    /// <param name="allowance">How far a restored point may lie outside its cones.</param>
    /// <param name="planner">Chooses what to eliminate.</param>
    /// <param name="workspace">Holds what the way back needs.</param>
    /// <param name="allowed">The shortcuts that may be taken.</param>
    public Presolver(
        ConicData data, Allowance allowance, Func<ConicData, EliminationPlan> planner, Workspace workspace,
        Shortcuts allowed = Shortcuts.All)
    {
        threads = workspace.Threads;
        HasUnitSizes = data.HasUnitSizes;

        // The iteration counts its objective from the frame's origin, so the constant term starts at zero.
        ofConicData = new(
            data with { Offset = 0 },
            program => new FixedVariables(program),
            program => new BlockSplitting(program),
            RealTwins.Of,
            program => allowed.HasFlag(Shortcuts.Squares) ? QuadraticObjective.Of(program) : null,
            SlackVariables.Of);
        elimination = new Elimination(ofConicData.Reduced, planner(ofConicData.Reduced));
        ChordalDecomposition? chordal = null;
        ofMixedForm = new(
            elimination.Program,
            TwinVariables.Of,
            program => new BlockCompression(program, workspace),
            program => chordal = ChordalDecomposition.Of(program, allowed.HasFlag(Shortcuts.Cliques)),
            program => new RankOne(program),
            program => FacialReduction.Of(program, allowance),
            program => ToeplitzBlocks.Of(program, workspace));
        Taken = (Array.Exists(Program.Blocks, block => block.Data.Cone.IsQuadratic) ? Shortcuts.Squares : Shortcuts.None)
            | (chordal?.IsShortcut == true ? Shortcuts.Cliques : Shortcuts.None);
    }

    public MixedProgram Program => ofMixedForm.Reduced;

    /// <summary>The shortcuts that were taken.</summary>
    public Shortcuts Taken { get; }

    /// <inheritdoc cref="ConicData.HasUnitSizes"/>
    public bool HasUnitSizes { get; }

    /// <summary>The point or the ray of the program that a point of the mixed form stands for.</summary>
    public ConicPoint Restore(MixedPoint point)
    {
        using var scratch = new Workspace(threads);
        return ofConicData.Restore(elimination.Restore(ofMixedForm.Restore(point, scratch), scratch), scratch);
    }
}
