using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Framing;
using SparrowSdp.Sdp.InteriorPoint;
using SparrowSdp.Sdp.Presolve;
using SparrowSdp.Sdp.Verification;

namespace SparrowSdp.Sdp.Solving;

/// <summary>
/// Solves a program, and repeats a solve that falls short in the units and from the origin that its best point suggests. Most
/// programs need one <see cref="Round"/>. All rounds share the limits.
/// </summary>
internal sealed class Attempts(Magnitudes given, ModelTerms? model, Func<ConicData, EliminationPlan> planner, Limits limits)
{
    private const int MostFrames = 4;

    /// <summary>
    /// An objective whose terms have grown by this factor since the first round has followed diverging iterates.
    /// </summary>
    private const double MostGrowth = 1e3;

    private int? iterations;
    private Shortcuts standing = Shortcuts.Cliques;

    // Whether some round headed for a certificate of infeasibility, and whether a feasible point has been found since.
    private bool isSuspect, isFeasible;

    /// <summary>The best outcome, and the steps of all rounds.</summary>
    public (Outcome Best, int Iterations) Run()
    {
        var frame = new Frame(given, Balancing.IsOrdinary(given) ? null : Balancing.Guess(given));
        Outcome first = Solve(frame, Shortcuts.Squares), best = first, last = first;
        try
        {
            if (first.Shortcuts.HasFlag(Shortcuts.Squares) && NeedsCones(first))
            {
                isSuspect = false;
                bool isSound = first is { Status: SolveStatus.AlmostOptimal, NextUnits: null, Verdict.Local.IsFarOff: false };
                best = last = isSound ? first : first with { Status = SolveStatus.Stalled };
                last = Solve(frame);
                first = best = isSound ? Better(best, last) : last;
            }

            for (int frames = 1; last.NextUnits is { } units; frames++)
            {
                if (ProveInfeasible(frame, last) is { } certificate)
                {
                    best = certificate;
                    break;
                }

                // A round that fails to improve on an answer shows that the frame is not what limits it.
                if (frames == MostFrames || (best.IsAnswer && !ReferenceEquals(best, last)))
                {
                    break;
                }

                frame = new Frame(given, units);
                last = Solve(frame);
                best = last.IsCertificate && best.HasConverged && Round.MayBeNoise(given, last) ? best : Better(best, last);
            }
        }
        catch (InterruptedException)
        {
            best = Better(best, last with { Status = limits.Stop!.Value, Verdict = null });
        }
        catch (ProblemTooLargeException)
        {
            // Moving the origin can fill the constants in. The answer so far stands.
        }

        // An optimum that is very far from the origin, and still asks for it to move, has fewer digits than its terms suggest.
        var status = IsInDoubt(best, first) ? SolveStatus.IllPosed
            : best is { Status: SolveStatus.Optimal, NextUnits: not null, Verdict.Local.IsVeryFarOff: true }
                ? SolveStatus.AlmostOptimal
            : best.Status;
        return (best with { Status = status }, iterations ?? 0);
    }

    /// <summary>
    /// Whether an answer is too weak to outweigh what went before it. A frame that follows diverging iterates has huge units, in
    /// which a point can pass for feasible. Such a point has an objective that is lost in its terms, or none.
    /// </summary>
    private bool IsInDoubt(Outcome best, Outcome first)
    {
        bool isAlmost = best.Status == SolveStatus.AlmostOptimal;
        return best.IsAnswer && best.Verdict!.IsObjectiveLost
            ? (isSuspect && !isFeasible) || (isAlmost && !ReferenceEquals(best, first))
                || best.Verdict.GivenScale > MostGrowth * first.Verdict!.GivenScale
            : isAlmost && isSuspect && Vectors.MaxAbs(given.Data.Cost) == 0;
    }

    /// <summary>
    /// An answer beats no answer, and otherwise the smaller error wins. A limit is named unless there is an answer.
    /// </summary>
    private static Outcome Better(Outcome earlier, Outcome later)
    {
        if (later.Verdict is null)
        {
            return earlier.IsAnswer ? earlier : earlier with { Status = later.Status };
        }

        bool isLater = Rank(later) != Rank(earlier) ? Rank(later) > Rank(earlier)
            : Rank(later) == 2 ? !later.Verdict.IsObjectiveLost || earlier.Verdict!.IsObjectiveLost
            : later.Verdict.Error < earlier.Verdict!.Error;
        return isLater ? later : earlier;

        static int Rank(Outcome outcome) => outcome.Status == SolveStatus.AlmostOptimal ? 1 : outcome.IsAnswer ? 2 : 0;
    }

    /// <summary>
    /// Whether a round with a quadratic term has to be repeated with the cones as they were given. Far from the origin, the
    /// squares cancel against the linear cost, and the cones keep more digits.
    /// </summary>
    private bool NeedsCones(Outcome outcome) => outcome is { Verdict: { } verdict, IsCertificate: false }
        && (!(outcome.Status == SolveStatus.Optimal || IsShortOnlyAsGiven(outcome)) || outcome.NextUnits is not null
            || (verdict.Local!.IsFarOff && (verdict.IsObjectiveCancelled || verdict.LocalError > limits.Options.Tolerance)));

    /// <summary>Whether all that fails is a DIMACS error in the units given, which the cones would not make smaller.</summary>
    private bool IsShortOnlyAsGiven(Outcome outcome) =>
        model is null && outcome.Status == SolveStatus.AlmostOptimal && outcome.Verdict!.LenientError <= limits.Options.Tolerance;

    /// <summary>One round. If cliques leave it with no answer, it is repeated with whole blocks, as are all later ones.</summary>
    private Outcome Solve(Frame frame, Shortcuts extra = Shortcuts.None)
    {
        var outcome = Round.Solve(new Judge(frame, model, limits), planner, limits, iterations, standing | extra);
        iterations = outcome.Iterations;
        if (outcome is { IsAnswer: false, Verdict: not null } && outcome.Shortcuts.HasFlag(Shortcuts.Cliques))
        {
            standing = Shortcuts.None;
            try
            {
                return Better(outcome, Solve(frame, extra));
            }
            catch (InterruptedException)
            {
                return outcome with { Status = limits.Stop!.Value, Verdict = null, NextUnits = null };
            }
            catch (ProblemTooLargeException)
            {
                standing = Shortcuts.Cliques;
            }
        }

        isSuspect |= outcome.Leaning is not null;
        return outcome;
    }

    /// <summary>
    /// After a round that headed for a certificate and fell short, solves for a feasible point alone. The error of a certificate
    /// is τ times the cost plus a residual, and rounding stops τ long before it stops the residual. After a round that came near
    /// an optimum, no ray is sought: without the constants, the way to a very distant optimum would pass for one.
    /// </summary>
    private Outcome? ProveInfeasible(Frame frame, Outcome last)
    {
        var data = given.Data;
        var half = last.IsAnswer ? null : last.Leaning switch
        {
            SolveStatus.PrimalInfeasible when !isFeasible && Vectors.MaxAbs(data.Cost) > 0 =>
                data with { Cost = new double[data.Cost.Length], Offset = 0 },
            SolveStatus.DualInfeasible when !frame.Units.AreMeasured && !last.HasConverged && given.Constants.Length > 0 =>
                data with { Blocks = [.. data.Blocks.Select(block => new ConeBlock(block.Cone, [], block.Terms, block.Basis))] },
            _ => null,
        };
        if (half is null)
        {
            return null;
        }

        var outcome = Solve(new Frame(given.Of(half), frame.IsIdentity ? null : frame.Units));

        // Measured units have followed the diverging iterates, and are too coarse to clear the suspicion.
        isFeasible |= last.Leaning == SolveStatus.PrimalInfeasible && outcome.Status == SolveStatus.Optimal
            && !frame.Units.AreMeasured;
        return outcome.Status == last.Leaning ? outcome : null;
    }
}
