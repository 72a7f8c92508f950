using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Dense;
using SparrowSdp.Sdp.Kkt;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.InteriorPoint;

/// <summary>
/// Decides when to stop, and keeps the best iterate. The iterate's own errors only say when an answer is worth checking: the
/// status comes from the <see cref="Conic.Verifier"/>, on the data as given.
/// </summary>
internal sealed class Termination
{
    private const double AlmostFactor = 100, Vanished = 1e-6;

    /// <summary>A ray of this error shows that any solution is a billion times larger than the data suggest.</summary>
    private const double RayTolerance = 1e-9;

    private readonly Presolver presolved;
    private readonly Embedding embedding;
    private readonly Limits limits;
    private readonly Point best;
    private readonly double startMu, primalSize, dualSize;
    private double bestError = double.PositiveInfinity, bestRay = double.PositiveInfinity, bestDistance = double.PositiveInfinity;
    private int iteration, idle, reported = -1, patience = 3;
    private bool isGapWorst, hasVanished, wasAccurate = true;
    private ConicSolution? certificate;

    public Termination(Presolver presolved, Embedding embedding, Scaling scaling, Limits limits)
    {
        (this.presolved, this.embedding, this.limits) = (presolved, embedding, limits);
        (best, startMu) = (embedding.NewPoint(), scaling.Mu);
        (primalSize, dualSize) = (1 + presolved.Verifier.LargestConstant, 1 + presolved.Verifier.LargestCost);
    }

    /// <summary>Whether the last few iterates were no better than those before.</summary>
    public bool HasStalled => idle >= patience;

    private double Tolerance => limits.Options.Tolerance;

    public void CountStep(bool isAccurate) => (iteration, wasAccurate) = (iteration + 1, isAccurate);

    /// <summary>The solution if the solve ends at this point, or null.</summary>
    public ConicSolution? Check(Point point, Residuals residuals, double step)
    {
        var info = Describe(point, residuals, step);
        if (iteration > reported)
        {
            reported = iteration;
            limits.Options.Progress?.Invoke(info);
        }

        // The DIMACS errors are absolute for small data and for rows far below the largest, so scaled errors must be small too.
        double unit = Math.Sqrt(embedding.Degree), scaled = Math.Max(residuals.Primal.Scaled, residuals.Dual.Scaled) / unit;
        double error = Math.Max(Math.Max(info.PrimalResidual, info.DualResidual), Math.Max(info.Gap, scaled / point.Tau));
        double dualRay = RayError(residuals.Dual.Scaled / unit + point.Tau, residuals.Objectives.Dual);
        double primalRay = RayError(residuals.Primal.Scaled / unit + point.Tau, -residuals.Objectives.Primal);

        // The errors may rise for a while, as τ adjusts. It is progress enough that accurate steps cut μ and the residuals.
        double ray = Math.Min(dualRay, primalRay), distance = Math.Max(residuals.Mu / startMu, scaled);
        bool isCloser = wasAccurate && distance < 0.9 * bestDistance;
        idle = error < 0.9 * bestError || ray < 0.9 * bestRay || isCloser ? 0 : double.IsFinite(error) ? idle + 1 : patience;
        (bestRay, bestDistance) = (Math.Min(bestRay, ray), isCloser ? distance : bestDistance);
        hasVanished |= point.Tau < Vanished && point.Kappa < Vanished * startMu;
        if (error < bestError || iteration == 0)
        {
            best.CopyFrom(point);
            (bestError, isGapWorst) = (error, error == info.Gap);
        }

        // A barely infeasible problem has no ray that good, but there τ vanishes beside κ.
        double rayTolerance = point.Tau * startMu < 1e-12 * point.Kappa ? 1000 * RayTolerance : RayTolerance;
        return (error <= Tolerance ? IfProved(Conclude(point, SolveStatus.Optimal)) : null)
            ?? (dualRay <= rayTolerance ? IfCertified(Conclude(point, SolveStatus.PrimalInfeasible)) : null)
            ?? (primalRay <= rayTolerance ? IfCertified(Conclude(point, SolveStatus.DualInfeasible)) : null)
            ?? (limits.Reached(iteration) is { } limit ? Conclude(best, limit) : null);
    }

    /// <summary>Goes back to the best iterate for a last few steps, if its gap is all that spoils it.</summary>
    public bool TryResumeFromBest(Point point)
    {
        point.CopyFrom(best);
        (idle, patience) = (0, 2);
        return isGapWorst && bestError < 1e-3;
    }

    /// <summary>The best iterate, when no further one can be had.</summary>
    public ConicSolution GiveUp()
    {
        var solution = Conclude(best, hasVanished ? SolveStatus.IllPosed : SolveStatus.Stalled);
        if (Math.Max(bestError, solution.WorstError) <= AlmostFactor * Tolerance)
        {
            solution.Status = solution.WorstError <= Tolerance ? SolveStatus.Optimal : SolveStatus.AlmostOptimal;
        }

        return BestCertificate() ?? solution;
    }

    private IterationInfo Describe(Point point, Residuals residuals, double step)
    {
        double tau = point.Tau, offset = embedding.Program.Offset;
        double primal = residuals.Objectives.Primal / tau + offset, dual = residuals.Objectives.Dual / tau + offset;
        double gap = Math.Max(Math.Abs(residuals.Objectives.Primal - residuals.Objectives.Dual), residuals.Complementarity / tau) / tau;
        return new IterationInfo
        {
            Iteration = iteration,
            PrimalObjective = primal,
            DualObjective = dual,
            PrimalResidual = residuals.Primal.Plain / (tau * primalSize),
            DualResidual = residuals.Dual.Plain / (tau * dualSize),
            Gap = gap / (Math.Min(1, 0.01 * startMu) + Math.Abs(primal) + Math.Abs(dual)),
            Step = step,
            Elapsed = limits.Elapsed,
        };
    }

    private double RayError(double residual, double improvement) => improvement > 0 ? residual * startMu / improvement : double.PositiveInfinity;

    private ConicSolution? IfProved(ConicSolution solution) => presolved.Verifier.Proves(solution, Tolerance) ? solution : null;

    /// <summary>A certificate that meets the tolerance, or the best one once they stop improving, if rounding explains its error.</summary>
    private ConicSolution? IfCertified(ConicSolution ray)
    {
        bool isImproving = certificate is null || ray.WorstError < 0.5 * certificate.WorstError;
        certificate = isImproving ? ray : certificate;
        return IfProved(ray) ?? (isImproving ? null : BestCertificate());
    }

    private ConicSolution? BestCertificate() =>
        certificate is not null && presolved.Verifier.ProvesToRounding(certificate, Tolerance) ? certificate : null;

    private ConicSolution Conclude(Point point, SolveStatus status)
    {
        bool isRay = status is SolveStatus.PrimalInfeasible or SolveStatus.DualInfeasible;
        MatrixView[] inputs = new MatrixView[embedding.Cones.Length], outputs = new MatrixView[inputs.Length];
        for (int k = 0; k < inputs.Length; k++)
        {
            (inputs[k], outputs[k]) = (embedding.Cones[k].View(point.Input), embedding.Cones[k].View(point.Output));
        }

        var restored = presolved.Restore(point.Unknowns.Span, inputs, outputs, isRay ? 1 : 1 / point.Tau, isRay);
        return presolved.Verifier.Assess(restored, status, iteration, embedding.Order);
    }
}
