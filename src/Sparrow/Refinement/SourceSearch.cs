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
    public SourceSearch(SourceModel model, int? wanted)
    {
        (this.model, this.wanted) = (model, wanted);
        most = Math.Max(model.MostDetectable, wanted ?? 0);
        Best = Likelihood.At(model, [])!;
        Prune(Grow(Best));
    }

    public Likelihood Best { get; private set; }

    /// <summary>Whether the search stopped only because more sources would take too long to fit.</summary>
    public bool IsCutOff => wanted is null && Best.Count >= model.Affordable - 2;

    /// <summary>The noise power. If sources were left unfitted, it is raised until the rule for λ hides them.</summary>
    public double NoisePower => Math.Max(
        Best.UnbiasedNoisePower, IsCutOff || (wanted is not null && model.Array.Count >= LongArray) ? new ResidualPeaks(Best).Highest / Math.Log(2 * model.Array.Count) : 0);

    /// <summary>
    /// While several sources are unexplained they pass for noise, and hide each other. Few snapshots need more steps to see past that.
    /// </summary>
    private int Patience => model.Array.Count >= LongArray ? 2 : Math.Clamp(model.Array.Count / (2 + model.Data.SnapshotCount), 2, 12);

    /// <summary>Also tries the leading few of these frequencies, which are the atoms of the convex optimum, largest first.</summary>
    public void Consider(double[] atoms)
    {
        int fewest = Math.Max(Best.Count, 1), count = Math.Min(Math.Min(atoms.Length, most), fewest + 2);
        if (count >= fewest && Refined(atoms[..count]) is { } start)
        {
            Offer(start);
            Prune(start);
        }
    }

    private Likelihood Grow(Likelihood fit)
    {
        for (int idle = 0; fit.Count < most && idle < (wanted is null ? Patience : 1) && Extend(fit) is { } next;)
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
            && Refined([.. fit.Frequencies, .. clear]) is { } together)
        {
            return together;
        }

        foreach (double frequency in peaks.Frequencies[..Math.Min(3, peaks.Frequencies.Length)])
        {
            if (Refined([.. fit.Frequencies, frequency]) is { } next)
            {
                return next;
            }
        }

        return null;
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

    private double Score(Likelihood fit)
    {
        while (penalties.Count <= fit.Count)
        {
            penalties.Add(penalties[^1] + model.Threshold(penalties.Count));
        }

        return fit.Cost + penalties[fit.Count];
    }
}
