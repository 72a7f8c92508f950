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

    /// <summary>
    /// The damping for each round in a row that has brought nothing. Where the objective is flat to rounding, a full step wanders
    /// and keeps q unsettled; a damped one stays put and settles it.
    /// </summary>
    private static readonly double[] Dampings = [AtomDescent.LeastDamping, 1e-11, 1e-9, 1e-7, 1e-4];

    private readonly Problem problem;
    private readonly SensorArray array;
    private readonly AtomDescent descent;
    private readonly int mostAtoms;

    /// <summary>The error in q that rounding causes, which grows as λ falls.</summary>
    private readonly double rounding;

    private AtomSolver(Problem problem)
    {
        (this.problem, array, descent) = (problem, problem.Data.Array, new AtomDescent(problem));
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

        return best with { Iterations = solver.descent.Steps };
    }

    /// <summary>The candidate with the smallest gap that was met before the target, a standstill or the limit on work.</summary>
    private Fit Run(Fit start)
    {
        var model = descent.Run(descent.Model(Candidate.At(problem, start) ?? Candidate.At(problem, Fit.Empty)!), rounding);
        var (best, certificate) = (model.Candidate, model.Candidate.Certify());
        for (int round = 0, idle = 0; round < MostRounds && idle < Dampings.Length && !descent.IsExhausted; round++)
        {
            if (certificate.Gap <= TargetGap + rounding && (model.Residual <= 100 * rounding || idle > 0))
            {
                break;
            }

            var (before, excess) = (model.Candidate.Objective, model.Candidate.Peaks.Bound - 1);
            descent.MayRaiseFloor = array.Wraps && excess < 1;
            model = Split(model, Grow(model)) is { } grown
                ? descent.Run(descent.Model(grown), Math.Max(rounding, 0.01 * Math.Min(excess, 1)), Dampings[idle])
                : descent.Run(model, rounding, Dampings[idle]);

            descent.CountScan();
            var latest = model.Candidate.Certify();
            idle = latest.Objective < before * (1 - 1e-13) ? 0 : latest.Gap < certificate.Gap / 2 ? idle : idle + 1;
            if (latest.Gap <= Math.Max(certificate.Gap, TargetGap))
            {
                (best, certificate) = (model.Candidate, latest);
            }
        }

        return best.Fit with { Certificate = certificate };
    }

    /// <summary>
    /// An atom in a valley of q stands for two. Parting it gets there in half the steps that new atoms on the hills to either
    /// side would take to draw its magnitude away. Returns the other candidate unless this one is better.
    /// </summary>
    private Candidate? Split(NewtonModel model, Candidate? other)
    {
        var (fit, k) = (model.Candidate.Fit, model.DeepestValley());
        if (k < 0 || other is null)
        {
            return other;
        }

        double[] frequencies = [.. fit.Frequencies, array.Confine(fit.Frequencies[k] + (array.Beamwidth / 4))];
        double[] magnitudes = [.. fit.Magnitudes, fit.Magnitudes[k] / 2];
        (frequencies[k], magnitudes[k]) = (array.Confine(frequencies[k] - (array.Beamwidth / 4)), magnitudes[^1]);
        return descent.Improved(other, new Fit(frequencies, magnitudes, Floor: fit.Floor)) ?? other;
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
                [.. fit.Frequencies, .. frequencies], [.. fit.Magnitudes, .. Reals.Times(magnitudes, fraction)],
                Floor: fit.Floor);
            if (descent.Improved(candidate, grown.Above(0)) is { } better)
            {
                return better;
            }
        }

        return null;
    }
}
