using SparrowSdp.Sparrow.Arrays;
using SparrowSdp.Sparrow.Formulations;
using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;

namespace SparrowSdp.Sparrow.Solvers;

/// <summary>
/// Gridless SPARROW directly in the atoms: add some where the dual polynomial q exceeds 1, move them all by Newton steps, and
/// repeat until q ≤ 1. Started from the atoms of an interior point, it is that point's polish.
/// </summary>
internal sealed class AtomSolver
{
    private const double TargetGap = 1e-11;
    private const int MostRounds = 300;
    private const int StepsPerRound = 12;

    /// <summary>Multiplications, about: a minute's work. Past it the best candidate so far is returned, with its gap.</summary>
    private const double MostWork = 2e10;

    private readonly Problem problem;
    private readonly SensorArray array;
    private readonly int mostAtoms;

    /// <summary>The error in q that rounding causes, which grows as λ falls.</summary>
    private readonly double rounding;

    private int steps;
    private double work;
    private bool mayRaiseFloor;

    private AtomSolver(Problem problem)
    {
        (this.problem, array) = (problem, problem.Data.Array);
        mostAtoms = Math.Min(Limits.Atoms, Limits.AtomEntries / array.Count);
        rounding = 1e-12 + (2e-16 * array.Count / problem.Lambda);
    }

    public static Fit Solve(Problem problem) => Polish(problem, Fit.Empty);

    /// <summary>The optimum, sought from these atoms, with its certificate and the number of Newton steps.</summary>
    public static Fit Polish(Problem problem, Fit start)
    {
        var solver = new AtomSolver(problem);
        var (best, array) = (solver.Run(start), problem.Data.Array);
        if (array.Wraps && best.Count >= array.Length)
        {
            // With this many atoms T has full rank and many decompositions; report the one with the largest floor.
            var canonical = solver.Run(Lattice.Canonical(array, best));
            best = canonical.Certificate!.Gap <= Math.Max(best.Certificate!.Gap, 1e-9) ? canonical : best;
        }

        return best with { Iterations = solver.steps };
    }

    private Fit Run(Fit start)
    {
        var candidate = Candidate.At(problem, start) ?? Candidate.At(problem, Fit.Empty)!;
        var model = Descend(new NewtonModel(candidate, mayRaiseFloor), rounding);
        var (best, certificate) = (model.Candidate, model.Candidate.Certify());
        for (int round = 0, idle = 0; round < MostRounds && idle < 3 && work < MostWork; round++)
        {
            candidate = model.Candidate;
            double excess = candidate.Peaks.Bound - 1;
            if (certificate.Gap <= TargetGap + rounding && model.Residual <= 100 * rounding)
            {
                break;
            }

            mayRaiseFloor = array.Wraps && excess < 1;
            model = Grow(model) is { } grown
                ? Descend(new NewtonModel(grown, mayRaiseFloor), Math.Max(rounding, 0.01 * Math.Min(excess, 1)))
                : Descend(model, rounding);
            var latest = model.Candidate.Certify();
            idle = latest.Gap < certificate.Gap || latest.Objective < candidate.Objective * (1 - 1e-14) ? 0 : idle + 1;
            (best, certificate) = latest.Gap <= Math.Max(certificate.Gap, TargetGap) ? (model.Candidate, latest) : (best, certificate);
        }

        return best.Fit with { Certificate = certificate };
    }

    /// <summary>Adds an atom at each of the highest peaks of q, by the exact step on its magnitude; null if none helps.</summary>
    private Candidate? Grow(NewtonModel model)
    {
        var (candidate, fit) = (model.Candidate, model.Candidate.Fit);
        var (search, frequencies, heights) = (candidate.Peaks, new List<double>(), new List<double>());

        // A low peak may be a sidelobe of a high one, or the hill of an atom that has yet to settle.
        double[] depths = Reals.Times([.. search.Heights], -1);
        double excess = depths.Length > 0 ? -depths[Reals.IndexOfLargest([.. search.Heights])] - 1 : 0;
        double level = 1 + Math.Max(excess > 1 ? excess / 4 : 0, (4 * model.Residual) + rounding);
        int room = Math.Min(mostAtoms - fit.Count, Math.Min(array.Count, 16 + fit.Count));
        foreach (int i in Reals.Order(depths))
        {
            // A peak on the border of two intervals, such as the seam at ±1, may be listed twice.
            double peak = array.Confine(search.Peaks[i]);
            if (search.Heights[i] > level && frequencies.Count < room
                && !frequencies.Exists(other => Math.Abs(array.Difference(other, peak)) < 1e-3 * array.Beamwidth))
            {
                frequencies.Add(peak);
                heights.Add(search.Heights[i]);
            }
        }

        if (frequencies.Count == 0)
        {
            return null;
        }

        var added = array.Steering([.. frequencies]);
        var (solved, magnitudes) = (candidate.Solve(added), new double[frequencies.Count]);
        for (int k = 0; k < magnitudes.Length; k++)
        {
            magnitudes[k] = (Math.Sqrt(heights[k]) - 1) / ComplexMatrix.Dot(added, k, solved, k).Real;
        }

        // Each step is exact on its own; together they may overshoot.
        for (double fraction = 1; fraction * magnitudes.Length > 0.4; fraction /= 2)
        {
            var grown = new Fit(
                [.. fit.Frequencies, .. frequencies], [.. fit.Magnitudes, .. Reals.Times(magnitudes, fraction)], Floor: fit.Floor);
            if (Improved(candidate, grown.Above(0)) is { } better)
            {
                return better;
            }
        }

        return null;
    }

    private NewtonModel Descend(NewtonModel model, double tolerance)
    {
        for (int step = 0; step < StepsPerRound && model.Residual > tolerance && work < MostWork; step++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            if ((Merge(model) ?? NewtonStep(model)) is not { } next)
            {
                break;
            }

            var previous = model;
            model = new NewtonModel(next, mayRaiseFloor);
            if (model.Residual > previous.Residual / 2 && next.Objective > previous.Candidate.Objective * (1 - 1e-15)
                && next.Fit.Count == previous.Candidate.Fit.Count)
            {
                return model.Residual < previous.Residual ? model : previous;
            }
        }

        return model;
    }

    private Candidate? NewtonStep(NewtonModel model)
    {
        steps++;
        for (double damping = 1e-14; damping < 1e3; damping *= 1e4)
        {
            double[]? step = model.Step(damping);
            for (double fraction = 1; step is not null && fraction > 0.01; fraction /= 3)
            {
                if (Improved(model.Candidate, model.After(step, fraction)) is { } better)
                {
                    return better;
                }
            }
        }

        return null;
    }

    /// <summary>Joins two neighbouring atoms that are climbing the same hill of q, if that lowers the objective.</summary>
    private Candidate? Merge(NewtonModel model)
    {
        var fit = model.Candidate.Fit;
        int[] order = Reals.Order(fit.Frequencies);
        for (int i = 0; i < order.Length && order.Length > 1; i++)
        {
            var (left, right) = (order[i], order[(i + 1) % order.Length]);
            double apart = array.Difference(fit.Frequencies[right], fit.Frequencies[left]);
            double peaksApart = apart + model.DistanceToPeak(right) - model.DistanceToPeak(left);
            if (apart >= 0 && apart < array.Beamwidth / 4 && (Math.Abs(peaksApart) < apart / 2 || apart < 1e-7 * array.Beamwidth)
                && Improved(model.Candidate, fit.Merge(left, right, array)) is { } merged)
            {
                return merged;
            }
        }

        return null;
    }

    /// <summary>The candidate at these atoms, unless it is worse by more than rounding.</summary>
    private Candidate? Improved(Candidate current, Fit fit)
    {
        work += 4.0 * fit.Count * (array.Count + fit.Count) * (fit.Count + problem.Data.Factor.Columns);
        return Candidate.At(problem, fit) is { } next && next.Objective <= current.Objective * (1 + 1e-14) ? next : null;
    }
}
