namespace SparrowSdp.Sparrow.Solvers;

/// <summary>
/// Gridless SPARROW directly in the atoms: add some where the dual polynomial q exceeds 1, move them all by Newton steps, and
/// repeat until q ≤ 1. Started from the atoms of an interior point, it is that point's polish.
/// </summary>
internal sealed class AtomSolver(Problem problem)
{
    /// <summary>Five digits beyond what counts as certified, so that the atoms' locations are accurate too.</summary>
    private const double TargetGap = 1e-11;

    /// <summary>A guard only: a round can double the number of atoms.</summary>
    private const int MostRounds = 300;

    /// <summary>A relative fall in the objective that is more than rounding.</summary>
    private const double LeastProgress = 1e-13;

    /// <summary>The atoms have settled when Newton's residual is within this many roundings of q.</summary>
    private const double Settled = 100;

    /// <summary>While atoms are still being added, a residual of this share of q's excess over 1 is small enough.</summary>
    private const double Inexactness = 0.01;

    /// <summary>From this residual two Newton steps reach rounding, which is cheaper than a scan before and after them.</summary>
    private const double NearlySettled = 1e-3;

    /// <summary>While q is above 2, a peak with less than this share of the highest one's excess may be its sidelobe.</summary>
    private const double SidelobeShare = 0.25;

    /// <summary>A peak within this many Newton residuals of 1 may be the hill of an atom that has yet to settle.</summary>
    private const double UnsettledHill = 4;

    /// <summary>
    /// A round adds at most this many atoms more than there are, since many of a larger batch would vanish again.
    /// </summary>
    private const int FirstBatch = 16;

    /// <summary>In beamwidths. A peak on the border of two intervals, such as the seam at ±1, may be listed twice.</summary>
    private const double SamePeak = 1e-3;

    /// <summary>In beamwidths: how far each half of a split atom is moved, which is towards the next hill.</summary>
    private const double SplitDistance = 0.25;

    /// <summary>The error in q at any λ, from its sums and solves, and the relative error of one operation.</summary>
    private const double LeastRounding = 1e-12, Epsilon = 2e-16;

    /// <summary>
    /// The damping for each round in a row that has brought nothing. Where the objective is flat to rounding, a full step wanders
    /// and keeps q unsettled; a damped one stays put and settles it.
    /// </summary>
    private static readonly double[] Dampings = [AtomDescent.LeastDamping, 1e-11, 1e-9, 1e-7, 1e-4];

    private readonly Manifold manifold = problem.Manifold;
    private readonly AtomDescent descent = new(problem);

    /// <summary>
    /// The error in q that rounding causes. It grows as λ falls, because W is a residual divided by λ, and with the phases of a
    /// long series.
    /// </summary>
    private readonly double rounding = LeastRounding + (Epsilon * problem.Data.Sensors / Math.Min(problem.Lambda, 1));

    /// <summary>No atom is added beyond this many.</summary>
    public int MostAtoms { get; set; } = Math.Min(Limits.Atoms, Limits.AtomEntries / problem.Data.Sensors);

    /// <summary>The Newton steps of all runs so far. They also share one limit on work.</summary>
    public int Steps => descent.Steps;

    /// <summary>The candidate with the smallest gap that was met before the target, a standstill or the limit on work.</summary>
    public MethodResult Run(AtomSet start)
    {
        var model = descent.Run(descent.Model(Candidate.At(problem, start) ?? Candidate.At(problem, AtomSet.Empty)!), rounding);
        var (best, certificate) = (model.Candidate, model.Candidate.Certify());
        for (int round = 0, idle = 0; round < MostRounds && idle < Dampings.Length && !descent.IsExhausted; round++)
        {
            if (certificate.Gap <= TargetGap + rounding && (model.Residual <= Settled * rounding || idle > 0))
            {
                break;
            }

            double before = model.Candidate.Objective, excess = model.Candidate.Violations.Bound - 1;
            descent.MayRaiseFloor = manifold.Wraps && excess < 1;
            model = Grow(model) is { } grown
                ? Settle(Split(model, grown), Math.Max(rounding, Inexactness * Math.Min(excess, 1)), Dampings[idle])
                : descent.Run(model, rounding, Dampings[idle]);

            descent.CountScan();
            var latest = model.Candidate.Certify();
            idle = latest.Objective < before * (1 - LeastProgress) ? 0 : latest.Gap < certificate.Gap / 2 ? idle : idle + 1;
            if (latest.Gap <= Math.Max(certificate.Gap, TargetGap))
            {
                (best, certificate) = (model.Candidate, latest);
            }
        }

        return new(best.Atoms, certificate);
    }

    /// <summary>Moves a grown set of atoms, and does whatever else they call for that needs no scan of q.</summary>
    private NewtonModel Settle(Candidate grown, double tolerance, double damping)
    {
        var model = descent.Run(descent.Model(grown), tolerance, damping);
        if (Split(model, model.Candidate) is var parted && parted != model.Candidate)
        {
            model = descent.Run(descent.Model(parted), tolerance, damping);
        }

        return model.Residual < NearlySettled && model.DeepestValley() is null ? descent.Run(model, rounding, damping) : model;
    }

    /// <summary>
    /// An atom in a valley of q stands for two. Parting it gets there in half the steps that new atoms on the hills to either
    /// side would take to draw its magnitude away. Returns the other candidate unless this one is better.
    /// </summary>
    private Candidate Split(NewtonModel model, Candidate other)
    {
        if (model.Candidate.Atoms.Count >= MostAtoms || model.DeepestValley() is not var (k, axis))
        {
            return other;
        }

        var atoms = model.Candidate.Atoms;
        var move = Location.Along(axis, SplitDistance * manifold.Beamwidth);
        Location[] locations = [.. atoms.Locations, manifold.Move(atoms.Locations[k], move)];
        double[] magnitudes = [.. atoms.Magnitudes, atoms.Magnitudes[k] / 2];
        locations[k] = manifold.Move(locations[k], -1 * move);
        magnitudes[k] = magnitudes[^1];
        return descent.Improved(other, new(locations, magnitudes, atoms.Floor)) ?? other;
    }

    /// <summary>Adds an atom at each of the highest peaks of q; null if none helps.</summary>
    private Candidate? Grow(NewtonModel model)
    {
        var atoms = model.Candidate.Atoms;
        var peaks = WorthAdding(model);
        if (peaks.Count == 0)
        {
            return null;
        }

        // Along one new magnitude the objective is least at (√q − 1)/(aᴴQ⁻¹a). A band takes the mean of the divisor.
        Location[] locations = [.. atoms.Locations, .. peaks.ConvertAll(peak => peak.Location)];
        double[] magnitudes = model.Candidate.Precisions(locations.AsSpan(atoms.Count));
        for (int k = 0; k < magnitudes.Length; k++)
        {
            magnitudes[k] = (Math.Sqrt(peaks[k].Height) - 1) * problem.Bins.Length / magnitudes[k];
        }

        // Together n such steps may overshoot. By convexity 1/n of each cannot, so the halving stops just below that.
        // A band's step is only an estimate, and is halved further.
        const double LeastTotalStep = 0.4;
        for (double fraction = 1; fraction * magnitudes.Length * problem.Bins.Length > LeastTotalStep; fraction /= 2)
        {
            var grown = new AtomSet(locations, [.. atoms.Magnitudes, .. Reals.Times(magnitudes, fraction)], atoms.Floor);
            if (descent.Improved(model.Candidate, grown.Above(0)) is { } better)
            {
                return better;
            }
        }

        return null;
    }

    /// <summary>The peaks of q that call for an atom of their own, highest first.</summary>
    private List<Peak> WorthAdding(NewtonModel model)
    {
        List<Peak> peaks = model.Candidate.Violations.Peaks, chosen = [];
        peaks.Sort(Peak.HighestFirst);
        double excess = peaks.Count > 0 ? peaks[0].Height - 1 : 0;
        double level = 1 + Math.Max(excess > 1 ? SidelobeShare * excess : 0, (UnsettledHill * model.Residual) + rounding);
        int count = model.Candidate.Atoms.Count;
        int room = Math.Min(MostAtoms - count, Math.Min(manifold.Sensors, FirstBatch + count));
        for (int i = 0; i < peaks.Count && peaks[i].Height > level && chosen.Count < room; i++)
        {
            var location = manifold.Confine(peaks[i].Location);
            if (!chosen.Exists(other => manifold.Distance(other.Location, location) < SamePeak * manifold.Beamwidth))
            {
                chosen.Add(new(location, peaks[i].Height));
            }
        }

        return chosen;
    }
}
