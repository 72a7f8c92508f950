namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// Finds how many sources there are, and where. It adds sources until several in a row fail to earn their threshold, then takes
/// the weakest away again, which also frees a source that an early step misplaced. Every set on the way is refined.
/// </summary>
internal sealed class SourceSearch
{
    /// <summary>From this many sensors on, all clear peaks are added at once, as a fit for each would take too long.</summary>
    private const int LongArray = 100;

    /// <summary>The highest peak may be too close to a source to be fitted; then the next is tried, up to this many.</summary>
    private const int PeaksTried = 3;

    /// <summary>
    /// The optimum's atoms are tried with this many to spare, in case a spurious one is larger than a true one.
    /// </summary>
    private const int SpareAtoms = 2;

    /// <summary>In beamwidths: the least distance at which a new source starts from an old one.</summary>
    private const double Parting = 1 / 6.0;

    /// <summary>The bounds on <see cref="Patience"/>. The lower one doubles below this many snapshots.</summary>
    private const int LeastPatience = 2, MostPatience = 16, FewSnapshots = 20;

    private readonly SourceModel model;
    private readonly int? wanted;
    private readonly int most;

    /// <param name="model">What to fit.</param>
    /// <param name="wanted">The number of sources if it is known; at most <see cref="SourceModel.MostSources"/>.</param>
    /// <param name="reach">A number of sources to try at least, however little the first few explain.</param>
    public SourceSearch(SourceModel model, int? wanted, int reach)
    {
        this.model = model;
        this.wanted = wanted;
        most = Math.Max(model.MostDetectable, wanted ?? 0);
        Best = Likelihood.At(model, [])!;
        Prune(Grow(Best, reach));
    }

    public Likelihood Best { get; private set; }

    /// <summary>Whether the search stopped only because more sources would take too long to fit.</summary>
    public bool IsCutOff => wanted is null && Best.Count >= model.Affordable - 2;

    /// <summary>The noise power. If sources were left unfitted, it is raised until the rule for λ hides them.</summary>
    public double NoisePower => IsCutOff || (wanted is not null && model.Data.Sensors >= LongArray)
        ? Math.Max(Best.UnbiasedNoisePower, new ResidualPeaks(Best).Highest / Math.Log(2 * model.Data.Sensors))
        : Best.UnbiasedNoisePower;

    /// <summary>
    /// How many sources in a row may fail before the search ends. While several are unexplained they pass for noise and hide
    /// each other, and few snapshots need more steps to see past that.
    /// </summary>
    private int Patience => wanted is not null || model.Data.Sensors >= LongArray
        ? 1
        : Math.Clamp(
            model.Data.Sensors / (1 + model.Data.SnapshotCount),
            model.Data.SnapshotCount < FewSnapshots ? 2 * LeastPatience : LeastPatience, MostPatience);

    /// <summary>Also tries the leading few of the convex optimum's atoms, which come largest first.</summary>
    public void Consider(Location[] atoms)
    {
        int fewest = Math.Max(Best.Count, 1), count = Math.Min(Math.Min(atoms.Length, most), fewest + SpareAtoms);
        if (count >= fewest && Refined(atoms[..count]) is { } start)
        {
            Offer(start);
            Prune(start);
        }
    }

    /// <summary>
    /// Two sources at one place are a saddle of the likelihood, so a newcomer beside a source is parted from it.
    /// </summary>
    public static Location[] With(Manifold manifold, Location[] sources, Location[] added)
    {
        Location[] all = [.. sources, .. added];
        for (int j = sources.Length; j < all.Length; j++)
        {
            for (int i = 0; i < sources.Length; i++)
            {
                if (manifold.Difference(all[j], all[i]) is var apart && apart.Length < Parting * manifold.Beamwidth)
                {
                    var half = apart.WithLength(Parting * manifold.Beamwidth / 2);
                    (all[i], all[j]) = (
                        manifold.ConfineSource(manifold.Step(all[i], -1 * half)),
                        manifold.ConfineSource(manifold.Step(all[i], half)));
                    break;
                }
            }
        }

        return all;
    }

    private Likelihood Grow(Likelihood fit, int reach)
    {
        int idle = 0;
        bool GoesOn() => idle == 0 || fit.Count < reach || (idle < Patience && !IsHopeless(fit.Count + 1));
        while (fit.Count < most && GoesOn() && Extend(fit) is { } next)
        {
            idle = Offer(next) ? 0 : idle + 1;
            fit = next;
        }

        return fit;
    }

    /// <summary>
    /// Whether the best fit leaves too little unexplained to pay for this many sources. With few snapshots that cannot be told.
    /// </summary>
    private bool IsHopeless(int count) => model.Data.SnapshotCount >= Math.Max(2 * model.Data.Sensors, FewSnapshots)
        && LeastScore(count) + model.LeastMisfit(count) > Best.Score;

    private double LeastScore(int count) => model.LeastCost(count) + model.Penalty(count) - SourceModel.LargestDiscount;

    private Likelihood? Extend(Likelihood fit)
    {
        var peaks = new ResidualPeaks(fit);
        if (model.Data.Sensors >= LongArray && peaks.Clear(most - fit.Count) is { Length: > 1 } clear
            && Refined(With(model.Manifold, fit.Locations, clear)) is { } together)
        {
            return together;
        }

        for (int i = 0; i < Math.Min(PeaksTried, peaks.Peaks.Count); i++)
        {
            if (Refined(With(model.Manifold, fit.Locations, [peaks.Peaks[i].Location])) is { } next)
            {
                return next;
            }
        }

        return null;
    }

    private void Prune(Likelihood fit)
    {
        while (fit.Count > Math.Max(wanted ?? Best.Count, 1)
            || (wanted is null && fit.Count == Best.Count && fit.Count > 1 && !(LeastScore(fit.Count - 1) > Best.Score)))
        {
            int weakest = Reals.IndexOfLargest(Reals.Times(fit.Contributions(), -1));
            if (Refined([.. fit.Locations[..weakest], .. fit.Locations[(weakest + 1)..]]) is not { } next)
            {
                break;
            }

            Offer(fit = next);
        }
    }

    private Likelihood? Refined(Location[] locations) =>
        Likelihood.At(model, locations) is { } start ? FisherScoring.Maximise(start, FisherScoring.Rough) : null;

    /// <summary>Keeps a fit that is nearer the count wanted or, if as near, has the lower score.</summary>
    private bool Offer(Likelihood fit)
    {
        int nearer = wanted is { } count ? Math.Abs(Best.Count - count) - Math.Abs(fit.Count - count) : 0;
        bool better = nearer > 0 || (nearer == 0 && fit.Score < Best.Score);
        Best = better ? fit : Best;
        return better;
    }
}
