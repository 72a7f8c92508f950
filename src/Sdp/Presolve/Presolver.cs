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
    /// <param name="takesSquares">Whether squares in the objective become a quadratic term.</param>
    public Presolver(
        ConicData data, Allowance allowance, Func<ConicData, EliminationPlan> planner, Workspace workspace,
        bool takesSquares = true)
    {
        threads = workspace.Threads;
        HasUnitSizes = data.HasUnitSizes;

        // The iteration counts its objective from the frame's origin, so the constant term starts at zero.
        ofConicData = new(
            data with { Offset = 0 },
            program => new FixedVariables(program),
            program => new BlockSplitting(program),
            program => takesSquares ? QuadraticObjective.Of(program) : null);
        elimination = new Elimination(ofConicData.Reduced, planner(ofConicData.Reduced));
        ofMixedForm = new(
            elimination.Program,
            program => new BlockCompression(program, workspace),
            ChordalDecomposition.Of,
            program => new RankOne(program),
            program => FacialReduction.Of(program, allowance));
    }

    public MixedProgram Program => ofMixedForm.Reduced;

    /// <inheritdoc cref="ConicData.HasUnitSizes"/>
    public bool HasUnitSizes { get; }

    /// <summary>The point or the ray of the program that a point of the mixed form stands for.</summary>
    public ConicPoint Restore(MixedPoint point)
    {
        using var scratch = new Workspace(threads);
        return ofConicData.Restore(elimination.Restore(ofMixedForm.Restore(point, scratch), scratch), scratch);
    }
}
