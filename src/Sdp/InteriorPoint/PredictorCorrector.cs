using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Kkt;
using SparrowSdp.Sdp.Presolve;
using SparrowSdp.Sdp.Verification;

namespace SparrowSdp.Sdp.InteriorPoint;

/// <summary>Mehrotra's predictor-corrector method on the homogeneous embedding.</summary>
internal sealed class PredictorCorrector
{
    /// <summary>After a step shorter than this, one that centres and cuts μ only to the second figure is tried.</summary>
    private const double ShortStep = 0.2, CentringSigma = 0.8;

    /// <summary>Once only residuals are left, a μ that fell faster would spoil the directions before they are gone.</summary>
    private const double LeastLateSigma = 0.01;

    /// <summary>A step this long is not recentred. A shorter one aims at so many times its length, and so much more.</summary>
    private const double GoodStep = 0.9, AimFactor = 1.5, AimIncrease = 0.3;

    /// <summary>Recentring goes on for as long as it gains this part of what it aims at.</summary>
    private const double WorthRecentring = 0.1;

    /// <summary>The step that is taken is located to a quarter. The predictor's only sets σ, and may be rougher.</summary>
    private static readonly StepSearch ForStep = new(Precision: 0.25, IsTaken: true), ForSigma = new(1, IsTaken: false);

    private readonly Embedding embedding;
    private readonly Point point, predictor, direction;
    private readonly Residuals residuals;
    private readonly SolverChoice solvers;
    private readonly NewtonSystem newton;
    private readonly Termination termination;
    private readonly Pace pace;
    private readonly Limits limits;
    private bool wasSpoilt, wasLong;

    public PredictorCorrector(Presolver presolved, Judge judge, Limits limits, Workspace workspace, int? stepsBefore)
    {
        double bytes = MemoryEstimate.Of(judge.Frame.Data, presolved.Program, limits.Options.Threads);
        limits.RequireMemory(bytes);
        this.limits = limits;
        var sizes = new NaturalSizes(presolved.Program, presolved.HasUnitSizes);
        embedding = new Embedding(presolved.Program, workspace);
        point = embedding.Start(sizes);
        predictor = embedding.NewPoint();
        direction = embedding.NewPoint();
        residuals = new Residuals(embedding, sizes);
        solvers = new SolverChoice(embedding, sizes, limits, bytes);
        newton = new NewtonSystem(embedding, solvers.First(), residuals, point);
        pace = Pace.For(embedding.Cones, solvers.IsFactorDear);
        termination = new Termination(presolved, embedding, sizes, judge, limits, stepsBefore);
    }

    public Outcome Solve()
    {
        try
        {
            return Iterate(TryFollowPath, isClosing: false)
                ?? (TryChangeSolver() ? Iterate(TryFollowPath, isClosing: false) : null)
                ?? (termination.TryResumeFromBest(point) ? Iterate(TryCloseGap, isClosing: true) : null)
                ?? termination.GiveUp();
        }
        catch (InterruptedException) when (termination.HasIterate)
        {
            return termination.Stopped(limits.Stop!.Value);
        }
    }

    /// <summary>Takes steps until the solve ends. Returns null if progress ends first.</summary>
    private Outcome? Iterate(Func<bool> tryFindDirection, bool isClosing)
    {
        for (double step = 0; ; point.Add(step, direction))
        {
            residuals.Update(point);
            if (termination.Check(point, residuals, step) is { } solution)
            {
                return solution;
            }

            bool canGoOn = !termination.HasStalled && tryFindDirection();
            if (!termination.HasStalled && !newton.IsAccurate && solvers.AfterInaccuracy(newton.IsSpoilt) is { } sturdier)
            {
                newton.Solver = sturdier;
                canGoOn = tryFindDirection();
            }

            wasSpoilt |= newton.IsSpoilt;
            if (!canGoOn)
            {
                return null;
            }

            double longest = LongestStep(direction, pace.Overshoot, ForStep);
            longest = newton.IsAccurate && !isClosing ? Recentre(longest) : longest;

            // The start is on the central path, so the first step is never short for want of centring.
            longest = longest < ShortStep && step > 0 ? TryCentring(longest, isClosing) : longest;

            step = pace.Step(longest);
            wasLong = step > Termination.LongStep;
            termination.CountStep(newton.IsAccurate);
        }
    }

    /// <summary>Where spoilt directions have left no answer, goes back to the best iterate with a sturdier solver.</summary>
    private bool TryChangeSolver()
    {
        if (!wasSpoilt || termination.HasAnswer || solvers.AfterStall() is not { } solver)
        {
            return false;
        }

        newton.Solver = solver;
        termination.RestartFromBest(point);
        return true;
    }

    /// <summary>
    /// A few products of slack and multiplier that stray from the rest block a step. Corrections that move only those let it go
    /// further (J. Gondzio, 1996). Returns the longest step along the direction kept.
    /// </summary>
    private double Recentre(double longest)
    {
        for (int count = 0; count < pace.Recentrings && longest < GoodStep; count++)
        {
            double before = longest, aim = Math.Min(1, AimFactor * longest + AimIncrease);
            newton.Recentre(direction, aim, predictor);
            double longer = newton.IsAccurate ? LongestStep(predictor, pace.Overshoot, ForStep) : 0;
            if (longer > longest)
            {
                direction.CopyFrom(predictor);
                longest = longer;
            }

            if (!(longest > before + WorthRecentring * (aim - before)))
            {
                break;
            }
        }

        return longest;
    }

    /// <summary>
    /// A short step means that the iterate is near the boundary, where the corrector's second-order term misleads. A plain step
    /// towards the central path replaces it if that is much longer. Returns the longest step along the direction kept.
    /// </summary>
    private double TryCentring(double longest, bool isClosing)
    {
        predictor.Clear();
        double sigma = isClosing ? 1 : CentringSigma;
        newton.Correct(sigma, eta: termination.AreResidualsLagging ? 0 : 1 - sigma, predictor, predictor);
        double centring = LongestStep(predictor, pace.Overshoot, ForStep);
        if (!(centring > 2 * longest))
        {
            return longest;
        }

        direction.CopyFrom(predictor);
        return centring;
    }

    /// <summary>
    /// The further the predictor can go, the less the corrector has to centre. The embedding cuts the residuals only as fast as
    /// μ, so where they lag, μ would have to fall into rounding errors. With τ held they can be removed at once. Nor is the
    /// embedding needed while long steps follow from a feasible start, and holding τ then spares one direction in three.
    /// </summary>
    private bool TryFollowPath()
    {
        bool holdsTau = termination.AreResidualsLagging || (residuals.IsAffineMet && wasLong);
        if (!newton.TryFactor(holdsTau))
        {
            return false;
        }

        newton.Predict(predictor);
        double reach = LongestStep(predictor, 1, ForSigma), sigma = pace.Sigma(reach);

        sigma = termination.AreOnlyResidualsLeft && holdsTau ? Math.Max(sigma, LeastLateSigma) : sigma;

        // If the predictor at least halves τ, the point where it would reach zero is worth a look as a certificate.
        if (termination.IsRayInSight && predictor.Tau < -0.5 * point.Tau)
        {
            direction.CopyFrom(point);
            direction.Add(-point.Tau / predictor.Tau, predictor);
            termination.OfferRay(direction);
        }

        // The corrector uses the product of two parts of the predictor, so each is scaled by the root.
        if (reach < pace.TrustedReach)
        {
            predictor.Add(Math.Sqrt(reach / pace.TrustedReach) - 1, predictor);
        }

        newton.Correct(sigma, eta: holdsTau ? 1 : 1 - sigma, predictor, direction);
        return true;
    }

    /// <summary>
    /// Where a side has no interior, rounding stops the residuals while ⟨S, Z⟩ is still the largest error, and that can then be
    /// cut on its own. The difference of the objectives falls with it, below zero, so the aim is to make the two equal in size.
    /// </summary>
    private bool TryCloseGap()
    {
        if (!newton.TryFactor(holdsTau: true))
        {
            return false;
        }

        var (primal, dual) = residuals.Objectives;
        double balance = 0.5 * (1 - (primal - dual) * point.Tau / residuals.Complementarity);
        predictor.Clear();
        newton.Correct(sigma: Math.Clamp(balance, 0.5, 1), eta: 0, predictor, direction);
        return true;
    }

    private double LongestStep(Point along, double limit, StepSearch search)
    {
        limit = NonnegativeCone.RatioTest([point.Tau, point.Kappa], [along.Tau, along.Kappa], limit);
        foreach (var cone in embedding.Cones)
        {
            limit = cone.LongestStep(point, along, limit, search);
        }

        return limit;
    }
}
