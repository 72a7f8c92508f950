using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Kkt;
using SparrowSdp.Sdp.Presolve;
using SparrowSdp.Sdp.Verification;

namespace SparrowSdp.Sdp.InteriorPoint;

/// <summary>
/// Decides when to stop, and keeps the best iterate. An answer has to pass twice: by its <see cref="Accuracy"/>, which costs
/// nothing, and then by the <see cref="Judge"/>, which sees the program before presolve.
/// </summary>
internal sealed class Termination(
    Presolver presolved, Embedding embedding, NaturalSizes sizes, Judge judge, Limits limits, int? stepsBefore)
{
    /// <summary>The length from which a step is long, and so suggests that there is an optimum.</summary>
    public const double LongStep = 0.5;

    /// <summary>An answer within this many times the tolerance is almost optimal.</summary>
    private const double AlmostFactor = 100;

    /// <summary>The accuracy at which a ray is shown to the judge. A barely infeasible program has no very good one.</summary>
    private const double RayInSight = 1e-3, RayAccuracy = 1e-9, WeakRayAccuracy = 1e-6;

    /// <summary>
    /// κ/τ falls on the way to an optimum. Once it has risen by this factor, the iterates are heading elsewhere.
    /// </summary>
    private const double Divergence = 10;

    /// <summary>A ray can be no better once τ is this small beside κ.</summary>
    private const double TauBesideKappa = 1e-12;

    /// <summary>With both τ and κ below this, the iterates tend to neither an optimum nor a certificate.</summary>
    private const double Vanished = 1e-6;

    /// <summary>The accuracy from which an optimum is in sight.</summary>
    private const double InSight = 1e-2;

    /// <summary>An error of so many times the gap is far behind it.</summary>
    private const double FarBehind = 10;

    /// <summary>Steps that cut the gap alone are tried from an iterate this accurate.</summary>
    private const double WorthResuming = 1e-3;

    /// <summary>An answer that has passed is polished for as long as each step cuts its blemish by this factor.</summary>
    private const double WorthPolishing = 0.5;

    /// <summary>Where only rounding fails an iterate, so many get a chance to be rounded more luckily.</summary>
    private const int RoundingChances = 3;

    private readonly BestIterate best = new(embedding);
    private readonly double tolerance = limits.Options.Tolerance;
    private readonly List<Verdict> limitedByRounding = [];
    private StallWatch stalls = new();
    private Outcome? accepted, spareCertificate;
    private SolveStatus? rayInSight;
    private SolveStatus? leaning;
    private double objectivesThen;
    private double lastResidual = double.PositiveInfinity, leastKappa = double.PositiveInfinity;
    private int iteration = stepsBefore ?? 0, reported = stepsBefore ?? -1;
    private bool hasVanished, hasConverged, isJudging;

    /// <summary>Whether the last few iterates were no better than those before.</summary>
    public bool HasStalled => stalls.HasStalled;

    /// <summary>
    /// Whether an optimum is in sight, and the residuals are further from the tolerance than the gap. It takes a long step to say
    /// so: a short one may mean that the program is barely infeasible, which only the embedding can show.
    /// </summary>
    public bool AreResidualsLagging { get; private set; }

    /// <summary>
    /// Whether the gap has passed, and some row is still far behind it. The norms of the residuals overlook a small row.
    /// </summary>
    public bool AreOnlyResidualsLeft { get; private set; }

    /// <summary>Whether the iterates tend to a certificate, and none is in hand yet.</summary>
    public bool IsRayInSight => rayInSight is not null && !(spareCertificate?.Verdict!.Blemish <= tolerance);

    /// <summary>Whether there is a best iterate yet.</summary>
    public bool HasIterate => best.Point.Tau > 0;

    /// <summary>Whether giving up now would probably leave an optimum, if only almost, or a certificate.</summary>
    public bool HasAnswer => accepted is not null || limitedByRounding.Count > 0
        || (leaning is null ? best.Error <= AlmostFactor * tolerance : spareCertificate is not null);

    /// <summary>Whether a flawless certificate is in hand, and rounding spoils the steps that might refute it.</summary>
    private bool IsSpareTheLastWord =>
        !embedding.HasMatrices && !stalls.WasAccurate && leaning is not null && spareCertificate?.Verdict!.Blemish <= tolerance;

    public void CountStep(bool isAccurate)
    {
        iteration++;
        stalls.WasAccurate = isAccurate;
    }

    /// <summary>The outcome if the solve ends at this point, or null.</summary>
    public Outcome? Check(Point point, Residuals residuals, double step)
    {
        var accuracy = new Accuracy(
            point, residuals, embedding, sizes.Mu, judge.Verifier.LargestCost > 0, judge.Verifier.LargestConstant > 0);
        var info = Report(point, residuals, accuracy, step);
        double residual = Math.Max(info.PrimalResidual, info.DualResidual), mu = residuals.Mu / (point.Tau * point.Tau);
        hasVanished |= point.Tau < Vanished && point.Kappa < Vanished * sizes.Mu;
        hasConverged |= accuracy.Optimum <= AlmostFactor * tolerance;

        // The judge takes time, so it is not asked while the plain residuals are too large and still falling.
        bool isPromising = accuracy.Optimum <= tolerance && (residual <= tolerance || residual > 0.5 * lastResidual || isJudging);
        var verdict = isPromising ? Judge(point, mu) : null;
        if (verdict is not null && !isJudging)
        {
            // Until now errors were estimates, which cannot be compared with the judge's.
            isJudging = true;
            best.Distrust();
            stalls.Distrust();
        }

        double error = verdict is null && isJudging ? double.MaxValue : Math.Max(accuracy.Optimum, verdict?.Error ?? residual);
        AreOnlyResidualsLeft = !embedding.HasMatrices && verdict?.ResidualError > FarBehind * accuracy.Gap;
        AreResidualsLagging =
            (AreOnlyResidualsLeft || (accuracy.Optimum < InSight && residual > accuracy.Gap)) && step > LongStep;
        lastResidual = residual;
        stalls.Record(accuracy, error);
        double objectives = accuracy.PrimalObjective + accuracy.DualObjective;
        if (point.Kappa < leastKappa * point.Tau)
        {
            leastKappa = point.Kappa / point.Tau;
            objectivesThen = objectives;
        }

        leaning =
            !accuracy.LeansToRay || point.Kappa < Divergence * leastKappa * point.Tau ? (error < best.Error ? null : leaning)
            : objectives > objectivesThen ? SolveStatus.PrimalInfeasible
            : SolveStatus.DualInfeasible;
        best.Offer(point, accuracy, error, mu);

        rayInSight = leaning is null || !(Math.Min(accuracy.DualRay, accuracy.PrimalRay) < RayInSight) ? null
            : accuracy.DualRay <= accuracy.PrimalRay ? SolveStatus.PrimalInfeasible
            : SolveStatus.DualInfeasible;
        if (IsRayInSight)
        {
            OfferRay(point);
        }

        double rayAccuracy = point.Tau * sizes.Mu < TauBesideKappa * point.Kappa ? WeakRayAccuracy : RayAccuracy;
        var claim = verdict is not null ? SolveStatus.Optimal
            : accuracy.DualRay <= rayAccuracy ? SolveStatus.PrimalInfeasible
            : accuracy.PrimalRay <= rayAccuracy ? SolveStatus.DualInfeasible
            : (SolveStatus?)null;
        if (claim is { } status && status != SolveStatus.Optimal)
        {
            verdict = judge.OfRay(Restore(point, isRay: true), status);
            if (status == SolveStatus.PrimalInfeasible && !(verdict.Error <= tolerance) && accuracy.PrimalRay <= rayAccuracy)
            {
                claim = SolveStatus.DualInfeasible;
                verdict = judge.OfRay(Restore(point, isRay: true), claim.Value);
            }
        }

        if (verdict is { IsLimitedByRounding: true })
        {
            limitedByRounding.Add(verdict);
        }

        // Presolve may leave nothing to solve, and a solve that was cancelled from the start must still say so.
        bool wasCancelled = iteration == 0 && limits.Stop == SolveStatus.Cancelled;
        return !wasCancelled && IsSettled(claim, verdict) ? Finish(accepted!)
            : limitedByRounding.Count == RoundingChances || IsSpareTheLastWord ? GiveUp()
            : limits.Reached(iteration) is { } limit ? Stopped(limit)
            : null;
    }

    /// <summary>
    /// Keeps the point where the predictor reaches τ = 0, if it is a certificate. Its error is about the square of the iterate's,
    /// so it is there when rounding stops the iterates short of one.
    /// </summary>
    public void OfferRay(Point ray)
    {
        var verdict = judge.OfRay(Restore(ray, isRay: true), rayInSight!.Value);
        if (verdict.Error <= tolerance && !(spareCertificate?.Verdict!.Blemish < verdict.Blemish))
        {
            spareCertificate = new Outcome(rayInSight.Value, verdict.Report, verdict);
        }
    }

    /// <summary>Goes back to the best iterate, to follow the path from there afresh.</summary>
    public void RestartFromBest(Point point)
    {
        point.CopyFrom(best.Point);
        stalls = new();
    }

    /// <summary>Goes back to the best iterate for a last few steps, if its gap is all that spoils it.</summary>
    public bool TryResumeFromBest(Point point)
    {
        point.CopyFrom(best.Point);
        stalls.Resume();
        return accepted is null && leaning is null && best.Error <= 2 * best.Accuracy.Gap && best.Error < WorthResuming;
    }

    /// <summary>The best answer so far, when no further iterate can be had.</summary>
    public Outcome GiveUp()
    {
        if (accepted is not null)
        {
            return Finish(accepted);
        }

        if (spareCertificate is not null && leaning is not null)
        {
            return Finish(spareCertificate);
        }

        if (limitedByRounding.MinBy(one => one.Error) is { } least)
        {
            return Finish(new Outcome(SolveStatus.AlmostOptimal, least.Report, least));
        }

        var verdict = Judge(best.Point, best.Mu);
        bool isNear = leaning is null && Math.Max(best.Accuracy.Optimum, verdict.LenientError) <= AlmostFactor * tolerance;
        var status = isNear ? (verdict.Error <= tolerance ? SolveStatus.Optimal : SolveStatus.AlmostOptimal)
            : hasVanished ? SolveStatus.IllPosed
            : SolveStatus.Stalled;
        return Finish(new Outcome(status, verdict.Report, verdict));
    }

    /// <summary>The best answer so far, when a limit has been reached.</summary>
    public Outcome Stopped(SolveStatus limit)
    {
        using var suspension = Interruption.Suspend();
        return Finish(accepted ?? new Outcome(limit, Describe(), null));

        // Only the limit on iterations leaves time to find out which constraints are broken.
        Report Describe() => judge.Describe(Restore(best.Point)) with
        {
            Blame = limit == SolveStatus.IterationLimit ? Judge(best.Point, best.Mu).Report.Blame : [],
        };
    }

    /// <summary>Keeps an answer that passes. Returns whether one has passed, and more steps would not improve it.</summary>
    private bool IsSettled(SolveStatus? claim, Verdict? verdict)
    {
        if (claim is not { } status || !(verdict!.Error <= tolerance))
        {
            // A later iterate can show a far origin that the accepted one hid.
            bool isDiscredited = verdict?.Local?.IsFarOff == true && accepted?.Verdict!.Local?.IsFarOff == false;
            accepted = isDiscredited ? null : accepted;
            return accepted is not null;
        }

        double before = accepted?.Verdict!.Blemish ?? double.PositiveInfinity;
        accepted = accepted is not null && before < verdict.Blemish ? accepted : new Outcome(status, verdict.Report, verdict);

        // The steps towards a certificate are uneven, so those go on until they stall.
        return verdict.Blemish <= tolerance || (!accepted.IsCertificate && !(verdict.Blemish < WorthPolishing * before));
    }

    private Outcome Finish(Outcome outcome) => outcome with
    {
        Iterations = iteration,
        Order = embedding.Order,
        HasConverged = hasConverged,
        Leaning = leaning,
        Shortcuts = presolved.Taken,
    };

    private IterationInfo Report(Point point, Residuals residuals, in Accuracy accuracy, double step)
    {
        var info = new IterationInfo
        {
            Iteration = iteration,
            PrimalObjective = judge.Frame.GivenObjective(accuracy.PrimalObjective),
            DualObjective = judge.Frame.GivenObjective(accuracy.DualObjective),
            PrimalResidual = residuals.Primal.Plain / (point.Tau * (1 + judge.Verifier.LargestConstant)),
            DualResidual = residuals.Dual.Plain / (point.Tau * (1 + judge.Verifier.LargestCost)),
            Gap = accuracy.Gap,
            Step = step,
            Elapsed = limits.Elapsed,
        };
        if (iteration > reported)
        {
            reported = iteration;
            limits.Options.Progress?.Invoke(info);
        }

        return info;
    }

    private Verdict Judge(Point point, double mu) => judge.OfPoint(Restore(point), () => Earlier(mu));

    private EarlierPoint? Earlier(double mu) => best.Before(mu) is var (point, progress) ? new(Restore(point), progress) : null;

    private ConicPoint Restore(Point point, bool isRay = false)
    {
        MatrixView[] affines = new MatrixView[embedding.Cones.Length], complements = new MatrixView[affines.Length];
        for (int k = 0; k < affines.Length; k++)
        {
            affines[k] = embedding.Cones[k].View(point.Affine);
            complements[k] = embedding.Cones[k].View(point.Complement);
        }

        return presolved.Restore(new MixedPoint([.. point.Unknowns.Span], affines, complements, isRay ? 0 : point.Tau));
    }
}
