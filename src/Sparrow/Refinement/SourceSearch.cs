using SparrowSdp.Sparrow.Numerics;

namespace SparrowSdp.Sparrow.Refinement;

/// <summary>
/// Finds how many sources there are, and where. It adds sources until several in a row fail to earn their threshold, then takes
/// the weakest away again, which also frees a source that an early step misplaced. Every set on the way is refined.
/// </summary>
internal sealed class SourceSearch
{
    /// <summary>From this many sensors on, all clear peaks are added at once, as a fit for each would take too long.</summary>
    private const int LongArray = 100;

    private readonly SourceModel model;
    private readonly int? wanted;
    private readonly int most;
    private readonly List<double> penalties = [0];

    /// <param name="model">What to fit.</param>
    /// <param name="wanted">The number of sources if it is known; at most <see cref="SourceModel.MostSources"/>.</param>
    /// <param name="reach">A number of sources to try at least, however little the first few explain.</param>
    public SourceSearch(SourceModel model, int? wanted, int reach)
    {
        (this.model, this.wanted) = (model, wanted);
        most = Math.Max(model.MostDetectable, wanted ?? 0);
        Best = Likelihood.At(model, [])!;
        Prune(Grow(Best, reach));
    }

    public Likelihood Best { get; private set; }

    /// <summary>Whether the search stopped only because more sources would take too long to fit.</summary>
    public bool IsCutOff => wanted is null && Best.Count >= model.Affordable - 2;

    /// <summary>The noise power. If sources were left unfitted, it is raised until the rule for λ hides them.</summary>
    public double NoisePower => IsCutOff || (wanted is not null && model.Array.Count >= LongArray)
        ? Math.Max(Best.UnbiasedNoisePower, new ResidualPeaks(Best).Highest / Math.Log(2 * model.Array.Count))
        : Best.UnbiasedNoisePower;

    /// <summary>
    /// While several sources are unexplained they pass for noise, and hide each other. Few snapshots need more steps to see past
    /// that.
    /// </summary>
    private int Patience => wanted is not null || model.Array.Count >= LongArray
        ? 1
        : Math.Clamp(model.Array.Count / (1 + model.Data.SnapshotCount), model.Data.SnapshotCount < 20 ? 4 : 2, 16);

    /// <summary>
    /// Also tries the leading few of these frequencies, which are the atoms of the convex optimum, largest first.
    /// </summary>
    public void Consider(double[] atoms)
    {
        int fewest = Math.Max(Best.Count, 1), count = Math.Min(Math.Min(atoms.Length, most), fewest + 2);
        if (count >= fewest && Refined(atoms[..count]) is { } start)
        {
            Offer(start);
            Prune(start);
        }
    }

    private Likelihood Grow(Likelihood fit, int reach)
    {
        for (int idle = 0; fit.Count < most && (idle < Patience || fit.Count < reach) && Extend(fit) is { } next;)
        {
            idle = Offer(next) ? 0 : idle + 1;
            fit = next;
        }

        return fit;
    }

    private Likelihood? Extend(Likelihood fit)
    {
        var peaks = new ResidualPeaks(fit);
        if (model.Array.Count >= LongArray && peaks.Clear(most - fit.Count) is { Count: > 1 } clear
            && Refined(With(fit, [.. clear])) is { } together)
        {
            return together;
        }

        foreach (double frequency in peaks.Frequencies[..Math.Min(3, peaks.Frequencies.Length)])
        {
            if (Refined(With(fit, [frequency])) is { } next)
            {
                return next;
            }
        }

        return null;
    }

    /// <summary>
    /// Two sources at one place are a saddle of the likelihood, so a newcomer beside a source is parted from it.
    /// </summary>
    private double[] With(Likelihood fit, double[] added)
    {
        double[] all = [.. fit.Frequencies, .. added];
        double least = model.Array.Beamwidth / 6;
        for (int j = fit.Count; j < all.Length; j++)
        {
            for (int i = 0; i < fit.Count; i++)
            {
                if (model.Array.Difference(all[j], all[i]) is var apart && Math.Abs(apart) < least)
                {
                    double half = Math.CopySign(least / 2, apart);
                    (all[i], all[j]) = (model.Confine(all[i] - half), model.Confine(all[i] + half));
                    break;
                }
            }
        }

        return all;
    }

    private void Prune(Likelihood fit)
    {
        while (fit.Count > Math.Max(wanted ?? Best.Count - 1, 1))
        {
            int weakest = Reals.IndexOfLargest(Reals.Times(fit.Contributions(), -1));
            if (Refined([.. fit.Frequencies[..weakest], .. fit.Frequencies[(weakest + 1)..]]) is not { } next)
            {
                break;
            }

            Offer(fit = next);
        }
    }

    private Likelihood? Refined(double[] frequencies) =>
        Likelihood.At(model, frequencies) is { } start ? Scoring.Maximise(start, Scoring.Rough) : null;

    private bool Offer(Likelihood fit)
    {
        int nearer = wanted is { } count ? Math.Abs(Best.Count - count) - Math.Abs(fit.Count - count) : 0;
        bool better = nearer > 0 || (nearer == 0 && Score(fit) < Score(Best));
        Best = better ? fit : Best;
        return better;
    }

    /// <summary>The cost with the sources' thresholds added: the lower the better.</summary>
    public double Score(Likelihood fit)
    {
        while (penalties.Count <= fit.Count)
        {
            penalties.Add(penalties[^1] + model.Threshold(penalties.Count));
        }

        return fit.Cost + penalties[fit.Count] - model.Discount(fit.Frequencies);
    }
}
