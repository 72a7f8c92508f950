using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Framing;
using SparrowSdp.Sdp.InteriorPoint;
using SparrowSdp.Sdp.Presolve;
using SparrowSdp.Sdp.Verification;

namespace SparrowSdp.Sdp.Solving;

/// <summary>One solve of a program in one frame: presolve, then iterate.</summary>
internal static class Round
{
    /// <summary>An optimum far from the origin is solved again if its local error is so many times the tolerance.</summary>
    private const double FarAllowance = 10, VeryFarAllowance = 3;

    /// <summary>The origin is to blame for an error once the local error is this many times larger.</summary>
    private const double WorthMoving = 10;

    public static Outcome Solve(
        Judge judge, Func<ConicData, EliminationPlan> planner, Limits limits, int? stepsBefore, Shortcuts allowed)
    {
        var data = Redundancy.DropEqualities(judge.Frame.Data, limits, out var ray);
        var contradiction = Certify(ray, SolveStatus.PrimalInfeasible);
        if (contradiction is null || MayBeNoise(judge.Frame.Given, contradiction))
        {
            data = Redundancy.DropVariables(data, limits, out ray);
            contradiction ??= Certify(ray, SolveStatus.DualInfeasible);
        }

        if (contradiction is not null && !MayBeNoise(judge.Frame.Given, contradiction))
        {
            return contradiction;
        }

        using var workspace = new Workspace(limits.Options.Threads);
        double unit = 1 + Math.Min(judge.Verifier.LargestConstant, judge.Verifier.LargestCost);
        var presolved = new Presolver(data, new Allowance(limits.Options.Tolerance, unit), planner, workspace, allowed);
        var outcome = new PredictorCorrector(presolved, judge, limits, workspace, stepsBefore).Solve();

        // The contradiction is real if the rest of the program has an optimum, and the equation that was dropped fails there.
        bool isConfirmed = outcome is { HasConverged: true, Status: SolveStatus.Stalled or SolveStatus.IllPosed };
        return contradiction is not null && isConfirmed ? contradiction with { Iterations = outcome.Iterations }
            : outcome with { NextUnits = NextUnits(outcome, limits.Options.Tolerance) };

        Outcome? Certify(ConicPoint? ray, SolveStatus claim) =>
            ray is not null && judge.OfRay(ray, claim) is var verdict && verdict.Error <= limits.Options.Tolerance
                ? new Outcome(claim, verdict.Report, verdict) { Iterations = stepsBefore ?? 0 }
                : null;
    }

    /// <summary>The units for another round, or null if none is needed or none would help.</summary>
    private static Units? NextUnits(Outcome last, double tolerance)
    {
        if (last.IsCertificate || last.Verdict is not { } verdict || !double.IsFinite(verdict.Error))
        {
            return null;
        }

        var local = verdict.Local!;
        double allowed = (local.IsVeryFarOff ? VeryFarAllowance : FarAllowance) * tolerance;
        bool isWorthIt = last.Status switch
        {
            _ when last.Status == SolveStatus.Optimal || verdict.IsLimitedByRounding =>
                verdict.LocalError > allowed && (local.IsFarOff || Reframing.HasLopsidedCone(verdict)),
            SolveStatus.AlmostOptimal => verdict.AreUnitsToBlame || local.IsVeryFarOff || Reframing.HasLopsidedCone(verdict)
                || (local.IsFarOff && verdict.LocalError > WorthMoving * verdict.Error),
            _ => true,
        };
        return isWorthIt ? Reframing.Choose(verdict) : null;
    }

    /// <summary>
    /// Whether equations contradict each other by no more than a rounding error of the largest constant or cost. That happens
    /// where a zero was computed, but also where some rows have small units, and only the solution can tell which.
    /// </summary>
    public static bool MayBeNoise(Magnitudes given, Outcome contradiction)
    {
        var ray = contradiction.Report.Point;
        double weight = contradiction.Status == SolveStatus.PrimalInfeasible
            ? Vectors.MaxAbs(given.Diagonals(ray.Z)) * given.Constants.Max(entry => entry.Re)
            : Vectors.MaxAbs(ray.X) * Vectors.MaxAbs(given.Data.Cost);
        return Frame.Noise * weight >= 1;
    }
}
