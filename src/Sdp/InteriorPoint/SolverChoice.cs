using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Kkt;
using SparrowSdp.Sdp.Kkt.Dense;
using SparrowSdp.Sdp.Kkt.Sparse;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.InteriorPoint;

/// <summary>
/// Chooses the Newton solver that is expected to be faster. The sparse one cannot pivot, so where it finds no answer, the dense
/// one takes over if that is affordable.
/// </summary>
/// <param name="embedding">The program.</param>
/// <param name="limits">Bounds the memory.</param>
/// <param name="bytes">The memory that the solve takes without a solver.</param>
internal sealed class SolverChoice(Embedding embedding, Limits limits, double bytes)
{
    /// <summary>A dense iteration of fewer multiply-adds than this is over before a sparse plan has paid for itself.</summary>
    private const double SurelyDense = 2e5;

    /// <summary>The dense solver is the sturdier, so the sparse one has to cost at most this part of it.</summary>
    private const double ClearWin = 0.7;

    /// <summary>A dense iteration is affordable at this many multiply-adds, which take about a second.</summary>
    private const double Affordable = 1e10;

    private readonly double denseCost = DenseSolver.Cost(embedding);
    private bool isSparse;

    /// <exception cref="ProblemTooLargeException">The faster solver needs too much memory.</exception>
    public NewtonSolver First(NaturalSizes sizes)
    {
        var plan = denseCost > SurelyDense && SparsePlan.MayPay(embedding) ? new SparsePlan(embedding) : null;
        isSparse = plan?.Cost < ClearWin * denseCost;
        bytes += isSparse ? plan!.Bytes : DenseSolver.Bytes(embedding.Program);
        limits.RequireMemory(bytes);
        return isSparse ? new SparseSolver(embedding, plan!, sizes) : new DenseSolver(embedding);
    }

    /// <summary>A solver to take over from the last one, or null.</summary>
    public NewtonSolver? Sturdier()
    {
        bool canChange = isSparse && denseCost <= Affordable && limits.HasMemory(bytes + DenseSolver.Bytes(embedding.Program));
        isSparse = false;
        return canChange ? new DenseSolver(embedding) : null;
    }
}
