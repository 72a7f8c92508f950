using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Kkt;
using SparrowSdp.Sdp.Kkt.Dense;
using SparrowSdp.Sdp.Kkt.Sparse;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.InteriorPoint;

/// <summary>
/// Chooses the Newton solver that is expected to be faster, and a sturdier one for when rounding spoils its directions. That is
/// the extended solver if all cones hold vectors. Otherwise it is the dense one, which can pivot.
/// </summary>
/// <param name="embedding">The program.</param>
/// <param name="sizes">Its natural sizes.</param>
/// <param name="limits">Bounds the memory.</param>
/// <param name="bytes">The memory that the solve takes without a solver.</param>
internal sealed class SolverChoice(Embedding embedding, NaturalSizes sizes, Limits limits, double bytes)
{
    /// <summary>A dense iteration of fewer multiply-adds than this is over before a sparse plan has paid for itself.</summary>
    private const double SurelyDense = 2e5;

    /// <summary>From this cost, a dense iteration is mostly products of matrices.</summary>
    private const double DearDense = 1e7;

    /// <summary>The dense solver is the sturdier, so the sparse one has to cost at most this part of it.</summary>
    private const double ClearWin = 0.7;

    /// <summary>A sturdier iteration is affordable at this many multiply-adds, which take about a second.</summary>
    private const double Affordable = 1e10;

    /// <summary>
    /// An extended iteration that costs at most so many ordinary ones takes over at the first direction that is not accurate,
    /// and at the first spoilt one. The few that are left then cost less than a stall and another round.
    /// </summary>
    private const double Cheap = 10, Bearable = 40;

    private readonly double denseCost = DenseSolver.Cost(embedding);
    private SparsePlan? plan;
    private bool isSparse, hasChanged;

    /// <summary>Whether the first solver's factorisation costs more than the rest of an iteration.</summary>
    public bool IsFactorDear => isSparse ? 2 * Plan.FactorCost > Plan.Cost : denseCost > DearDense;

    private SparsePlan Plan => plan ??= new SparsePlan(embedding);

    /// <exception cref="ProblemTooLargeException">The faster solver needs too much memory.</exception>
    public NewtonSolver First()
    {
        isSparse = denseCost > SurelyDense && SparsePlan.MayPay(embedding) && Plan.Cost < ClearWin * denseCost;
        bytes += isSparse ? Plan.Bytes : DenseSolver.Bytes(embedding.Program);
        limits.RequireMemory(bytes);
        return isSparse ? new SparseSolver(embedding, Plan, sizes) : new DenseSolver(embedding);
    }

    /// <summary>A solver to take over at once from one whose direction was not accurate, or null.</summary>
    public NewtonSolver? AfterInaccuracy(bool isSpoilt) =>
        TryExtended((isSpoilt ? Bearable : Cheap) * Math.Max(isSparse ? Plan.Cost : denseCost, SurelyDense));

    /// <summary>A solver to take over from one that has stalled, or null.</summary>
    public NewtonSolver? AfterStall()
    {
        var solver = TryExtended(Affordable);
        bool canPivot = !hasChanged && isSparse && denseCost <= Affordable
            && limits.HasMemory(bytes + DenseSolver.Bytes(embedding.Program));
        hasChanged = true;
        return canPivot ? new DenseSolver(embedding) : solver;
    }

    private ExtendedSolver? TryExtended(double mostCost)
    {
        bool canChange = !hasChanged && !embedding.HasMatrices && Plan.ExtendedCost <= mostCost
            && limits.HasMemory(bytes + 2 * Plan.Bytes);
        hasChanged |= canChange;
        return canChange ? new ExtendedSolver(embedding, Plan, sizes) : null;
    }
}
