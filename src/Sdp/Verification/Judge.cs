using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Framing;

namespace SparrowSdp.Sdp.Verification;

/// <summary>
/// Turns the <see cref="Verifier"/>'s measurements into a <see cref="Verdict"/>. DIMACS errors compare every row with the largest
/// and with 1, so they overlook small rows and depend on units. Here each row must also hold beside its own size.
/// </summary>
internal sealed class Judge
{
    /// <summary>An error beside the local sizes may be this many times the tolerance, since they are only estimates.</summary>
    public const double LocalAllowance = 30;

    /// <summary>While steps still help, such an error is cut to this many times the tolerance.</summary>
    private const double LocalAim = 10;

    /// <summary>An almost optimal objective may have this many times the error of a row, since the gap overstates it.</summary>
    private const double LenientGap = 2;

    /// <summary>The place of the primal residual among the DIMACS errors.</summary>
    private const int PrimalResidual = 2;

    /// <summary>
    /// A feasible point that a certificate overlooks needs terms this many times the constants, at a tolerance of 1e-8.
    /// </summary>
    private const double Horizon = 1e4;

    /// <summary>
    /// The most that a certificate's terms may exceed their sum: in the frame, where a smaller contradiction is within what an
    /// optimum may have; and as given, where it would not survive rounding errors in the data.
    /// </summary>
    private const double MostCancellation = 1e9, MostGivenCancellation = 1e12;

    /// <summary>Terms that grow by more than this from one iterate to a later one are diverging, and excuse no error.</summary>
    private const double MostGrowth = 10;

    private readonly Verifier ofGiven;
    private readonly ModelTerms? model;
    private readonly Limits limits;
    private readonly double tolerance;
    private double leastScale = double.PositiveInfinity;

    // Once a point has shown lopsided cones: the way to a frame that balances them, and the judge of that frame.
    private (LopsidedCones Cones, Judge Judge)? balanced;

    /// <param name="frame">The program.</param>
    /// <param name="model">
    /// Its model, if any. The units of a compiled program are ours to choose, so its DIMACS errors are the frame's.
    /// </param>
    /// <param name="limits">The tolerance and the threads.</param>
    public Judge(Frame frame, ModelTerms? model, Limits limits)
    {
        Frame = frame;
        this.model = model;
        this.limits = limits;
        tolerance = limits.Options.Tolerance;
        Verifier = new Verifier(frame.Data, limits);
        ofGiven = frame.IsIdentity ? Verifier : new Verifier(frame.Given.Data, limits);
    }

    public Frame Frame { get; }

    /// <summary>Measures in the frame.</summary>
    public Verifier Verifier { get; }

    /// <summary>Judges a point as an optimum.</summary>
    public Verdict OfPoint(ConicPoint point, Func<EarlierPoint?> earlier)
    {
        if (balanced is null && LopsidedCones.Find(Frame, point) is { } found)
        {
            balanced = (found, new Judge(found.Frame, model, limits));
        }

        var verdict = balanced is not var (cones, other) ? InThisFrame(point, earlier) : other.InThisFrame(
            cones.Carry(point), () => earlier() is { } before ? before with { Point = cones.Carry(before.Point) } : null);
        bool isLimited = model is null && verdict.LenientError <= tolerance && verdict.Error > tolerance
            && verdict.Error <= LopsidedCones.Loss(Frame.Given, verdict.Report, ofGiven);
        return verdict with { IsLimitedByRounding = isLimited };
    }

    /// <summary>Judges a ray as a certificate for the claim, after cutting it to that half and normalising it.</summary>
    public Verdict OfRay(ConicPoint ray, SolveStatus claim)
    {
        Verifier.Normalize(ray, claim);
        var sizes = new Sizes(Frame.Magnitudes, Frame.Provenance, ray);
        bool isDual = claim == SolveStatus.PrimalInfeasible;
        if (Purification.Apply(
            Frame.Magnitudes, isDual ? ray.Z : ray.S, isDual ? sizes.Multipliers : sizes.Primal.Equations, tolerance, isDual))
        {
            Verifier.Normalize(ray, claim);
            sizes = new Sizes(Frame.Magnitudes, Frame.Provenance, ray);
        }

        var inFrame = Verifier.Measure(ray, sizes);
        var restored = Frame.Restore(ray);
        var asGiven = inFrame;
        if (!Frame.IsIdentity)
        {
            ofGiven.Normalize(restored, claim);
            asGiven = ofGiven.Measure(restored, null);
        }

        (restored, asGiven) = WithBetterSlacks(restored, asGiven);

        // The objective of the ray is 1, so its terms say how much has cancelled in it.
        double cancellation = (isDual ? sizes.Dual : sizes.Primal).ObjectiveTerms, givenCancellation = cancellation;
        var z = sizes.Dual.Values;
        foreach (ref readonly var term in isDual ? Frame.Magnitudes.Terms.AsSpan() : [])
        {
            givenCancellation +=
                term.Re * Math.Abs(Frame.Provenance.Origin[term.Variable]) * Math.Sqrt(z[term.Row] * z[term.Column]);
        }

        double residual = isDual ? inFrame.DualError : Vectors.MaxAbs(inFrame.RowErrors);
        bool survives = (isDual || !Frame.Units.AreMeasured) && cancellation <= MostCancellation
            && givenCancellation <= MostGivenCancellation;
        double exposure = Math.Max(cancellation, (isDual ? sizes.Dual : sizes.Primal).ObjectiveExposure());
        double error = survives ? residual * Math.Max(1, exposure / Horizon) : double.PositiveInfinity;
        return new Verdict(Frame, ray, sizes)
        {
            Error = error,
            LenientError = error,
            Blemish = Math.Max(asGiven.WorstDimacs, model is null ? 0 : inFrame.WorstDimacs),
            Report =
                ToReport(restored, inFrame, asGiven) with { Blame = Frame.Magnitudes.LargestByBlock(sizes.Dual.Significances) },
        };
    }

    /// <summary>
    /// Describes an iterate when a solve has been stopped. It lies inside the cones, and there is no time to check.
    /// </summary>
    public Report Describe(ConicPoint iterate)
    {
        var restored = Frame.Restore(iterate);
        var measured =
            model is null ? ofGiven.Measure(restored, null, isInside: true) : Verifier.Measure(iterate, null, isInside: true);
        return ToReport(restored, measured, measured);
    }

    private Verdict InThisFrame(ConicPoint point, Func<EarlierPoint?> earlier)
    {
        var sizes = new Sizes(Frame.Magnitudes, Frame.Provenance, point);
        var inFrame = Verifier.Measure(point, sizes);
        var (restored, asGiven) = Restore(point, inFrame);
        var objective = ObjectiveAt(inFrame, sizes);
        var local = new LocalSizes(sizes, point, Frame.Provenance.Origin, earlier, objective.Reach);
        double[] rowErrors = inFrame.RowErrors, rowSizes = sizes.Primal.Equations;
        model?.RaiseErrors(Frame.Given, restored.X, row => Frame.Units.Rows[row] * rowSizes[row], rowErrors);
        double localRowError = 0;
        for (int row = 0; row < rowErrors.Length; row++)
        {
            localRowError = Math.Max(localRowError, rowErrors[row] * rowSizes[row] / local.Rows[row]);
        }

        double objectiveSize = objective.LocalSize(local);
        double localError = Math.Max(localRowError, objective.Uncertainty / objectiveSize);
        double ofConstraints = Vectors.MaxAbs(
            [Vectors.MaxAbs(rowErrors), inFrame.DualError, (objective.IsResolved ? localError : localRowError) / LocalAllowance]);
        double dimacs = (model is null ? asGiven : inFrame).WorstDimacs;

        // A model's primal residual, in the units given, is a sum over rows that have each passed beside their own sizes.
        double givenDimacs = model is null ? dimacs
            : Vectors.MaxAbs([.. asGiven.Dimacs[..PrimalResidual], .. asGiven.Dimacs[(PrimalResidual + 1)..]]);
        double localBlemish =
            (model is null ? local.IsVeryFarOff : local.IsFarOff) || !objective.IsResolved ? localError : localError / LocalAim;

        // Where some of a model's variables are very far off, the others may be too, though nothing shows it.
        double farBlemish = model is not null && local.IsVeryFarOff ? Vectors.MaxAbs(rowErrors) / LocalSizes.VeryFarOff : 0;
        return new Verdict(Frame, point, sizes)
        {
            Error = Vectors.MaxAbs([ofConstraints, objective.Error, dimacs]),
            LenientError = Vectors.MaxAbs([ofConstraints, objective.Error / LenientGap, Math.Min(dimacs, inFrame.WorstDimacs)]),
            Blemish = Vectors.MaxAbs([localBlemish, farBlemish, givenDimacs, objective.Blemish]),
            ResidualError = Vectors.MaxAbs([Vectors.MaxAbs(rowErrors), localRowError, inFrame.DualError]),
            LocalError = localError,
            IsObjectiveLost = objective.IsLost,
            IsObjectiveCancelled = objective.IsCancelled,
            AreUnitsToBlame = model is not null && Math.Max(ofConstraints, objective.Error) <= tolerance,
            Local = local,
            ObjectiveSize = objectiveSize,
            GivenScale = sizes.Primal.Objective * Frame.Units.Objective,
            Report = ToReport(restored, inFrame, asGiven) with { Blame = Frame.Magnitudes.LargestByBlock(rowErrors) },
        };
    }

    /// <summary>The point in the units given.</summary>
    private (ConicPoint Point, Measurement Measured) Restore(ConicPoint point, Measurement inFrame)
    {
        var restored = Frame.Restore(point);
        return WithBetterSlacks(restored, Frame.IsIdentity ? inFrame : ofGiven.Measure(restored, null));
    }

    /// <summary>Where the primal residual is the worst error in the units given, exact slacks may do better.</summary>
    private (ConicPoint Point, Measurement Measured) WithBetterSlacks(ConicPoint restored, Measurement asGiven)
    {
        if (model is not null || !(asGiven.WorstDimacs > tolerance) || asGiven.Dimacs[PrimalResidual] < asGiven.WorstDimacs)
        {
            return (restored, asGiven);
        }

        var exact = ofGiven.WithExactSlacks(restored);
        var ofExact = ofGiven.Measure(exact, null);
        return ofExact.WorstDimacs < asGiven.WorstDimacs ? (exact, ofExact) : (restored, asGiven);
    }

    private ObjectiveAccuracy ObjectiveAt(Measurement inFrame, Sizes sizes)
    {
        // With no cost, every feasible point is optimal. Otherwise the optimum is taken to lie between the two objectives.
        double uncertainty = Verifier.LargestCost > 0 ? inFrame.Uncertainty / 2 : 0;
        double scale = Math.Min(sizes.Primal.Objective, Verifier.LargestConstant > 0 ? sizes.Dual.Objective : double.MaxValue);
        leastScale = Math.Min(leastScale, scale);
        double value = Math.Abs(inFrame.PrimalObjective + Frame.Data.Offset);
        return new ObjectiveAccuracy(Frame, sizes.Primal, value, uncertainty, Math.Min(scale, MostGrowth * leastScale));
    }

    private Report ToReport(ConicPoint restored, Measurement inFrame, Measurement asGiven) => model is null
        ? new Report(restored, asGiven.PrimalObjective, asGiven.DualObjective, asGiven.Dimacs)
        : new Report(
            restored, Frame.GivenObjective(inFrame.PrimalObjective), Frame.GivenObjective(inFrame.DualObjective), inFrame.Dimacs);
}
