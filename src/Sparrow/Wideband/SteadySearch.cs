using SparrowSdp.Sparrow.Statistics;

namespace SparrowSdp.Sparrow.Wideband;

/// <summary>
/// Finds sources that sound together, from the bins' covariances. It adds them one at a time while each gains more likelihood
/// than noise would, and keeps as many as also stand well above what the fit leaves unexplained.
/// </summary>
internal sealed class SteadySearch
{
    /// <summary>Fewer windows than this do not show what the noise is.</summary>
    public const int FewestWindows = 4;

    /// <summary>Noise alone passes for one more source about once in e⁶ times.</summary>
    private const double Rarity = 6;

    /// <summary>
    /// A source must gain this many times more for each of its parameters than is left unexplained for each other. The second is
    /// for one that adds no eigenvalue, as the ghosts of an imperfect array do not.
    /// </summary>
    private const double Clearance = 5, CoherentClearance = 20;

    /// <summary>A true model's misfit stays within this share of its mean, beside so many of its deviations.</summary>
    private const double MisfitAllowance = 0.15, MisfitDeviations = 4;

    /// <summary>
    /// In beamwidths. Sources within the first are one that is wide or near, unless the fit leaves no misfit. Within the second
    /// they are one in any case.
    /// </summary>
    private const double WideSource = 0.3, SameSource = 0.03;

    /// <summary>
    /// No field of echoes is quite even. A direction with twice the usual power gains this much in each window, and in a bin of
    /// diffuse noise only what a source gains beyond that counts.
    /// </summary>
    private const double Unevenness = 0.3;

    /// <summary>Each source costs fits in every bin, so no more than this many are sought unasked.</summary>
    private const int MostSources = 12;

    /// <summary>Sources that add no eigenvalue are coherent or faint, or else ghosts. Only this many are sought.</summary>
    private const int MostBeyondRank = 2;

    /// <summary>
    /// The search ends after this many sources in a row that are not clear, and one more for each two of the rank.
    /// </summary>
    private const int Patience = 2;

    private readonly BandData band;
    private readonly Location[] atoms;
    private readonly BandNoise noise;

    /// <param name="band">The bins.</param>
    /// <param name="atoms">The optimum's atoms, largest first.</param>
    /// <param name="cancellation">Fits throw when it is cancelled.</param>
    public SteadySearch(BandData band, Location[] atoms, CancellationToken cancellation)
    {
        (this.band, this.atoms) = (band, atoms);
        noise = new(band, cancellation);
    }

    /// <summary>Whether the covariances' small eigenvalues can be trusted, as in <see cref="ModelCheck"/>.</summary>
    public bool HasWindowsEnough => band.Windows >= 2 * band.Sensors;

    /// <summary>The most sources that any fit can have: they must leave the noise a sensor, and half the windows.</summary>
    public int Room => Math.Min(Model.MostSources, band.Windows / 2);

    /// <summary>What all bins' models have in common.</summary>
    private SourceModel Model => noise.White[0];

    private int Bins => band.Bins.Length;

    /// <summary>The best fit with at most so many sources.</summary>
    public BandLikelihood Unasked(int most)
    {
        int rank = Rank();
        int shown = Math.Max(rank, Math.Min(rank + MostBeyondRank, band.Sensors / 2));
        most = Math.Min(Math.Min(most, Room), Math.Min(MostSources, shown));
        var best = noise.Best([])!;
        bool GoesOn(int count) => count < Math.Min(most, best.Count + Patience + (rank / 2));
        for (var fit = best; GoesOn(fit.Count) && Extend(fit) is { } next; fit = next)
        {
            double gain = Gain(fit, next), parameters = Bins * ((2.0 * next.Count) - 1);
            if (gain * Model.Freedom(next.Count) < Threshold(parameters, Rarity + Math.Log(1 + band.Manifold.Cells)))
            {
                // Sources that are not yet fitted pass for noise and hide each other, but they show in the rank.
                if (next.Count < rank && next.Count < best.Count + Patience)
                {
                    continue;
                }

                break;
            }

            bool isClear = 2 * gain / parameters > (next.Count <= rank ? Clearance : CoherentClearance) * (Misfit(next) - 1);
            best = isClear && AreApart(next) ? next : best;
        }

        return FisherScoring.Maximise(best, FisherScoring.Fine);
    }

    /// <summary>The best fit of so many sources, or of as many as can be told apart.</summary>
    public BandLikelihood Asked(int count)
    {
        var fit = noise.Best([])!;
        while (fit.Count < Math.Min(count, Room) && Extend(fit) is { } next)
        {
            fit = next;
        }

        return FisherScoring.Maximise(fit, FisherScoring.Fine);
    }

    /// <summary>Whether a fit leaves no more of the covariances unexplained than chance does.</summary>
    public bool Explains(BandLikelihood fit) => (HasWindowsEnough || fit.Count >= Rank())
        && Misfit(fit) < 1 + MisfitAllowance + (MisfitDeviations * Math.Sqrt(2 * BandLikelihood.Redundancy / Degrees(fit)));

    /// <summary>The level that half a χ² of these degrees seldom exceeds, when its terms overlap as the cells do.</summary>
    private static double Threshold(double degrees, double rarity) =>
        BandLikelihood.Redundancy * Tails.Gamma((int)Math.Ceiling(degrees / 2 / BandLikelihood.Redundancy), rarity);

    private double Gain(BandLikelihood fewer, BandLikelihood more) => fewer.Bins.Zip(more.Bins).Sum(bin =>
    {
        double gain = bin.First.Cost - bin.Second.Cost, chance = more.Count - 0.5;

        // Sources that take over half the array can stand in for a diffuse field, and leave the noise looking white.
        bool isDiffuse = bin.Second.Model.Noise != NoiseModel.White
            || (2 * more.Count > band.Sensors && bin.First.Model.Noise != NoiseModel.White);
        return isDiffuse ? Math.Max(gain - (Unevenness * band.Windows), Math.Min(gain, chance)) : gain;
    });

    /// <summary>
    /// The parameters that a fit lacks: those of the whole covariances, or with few windows those of as many free vectors. A
    /// source covariance may not be negative, and so takes up only about half of its own.
    /// </summary>
    private double Degrees(BandLikelihood fit) => Bins * (HasWindowsEnough
        ? (band.Sensors * band.Sensors) - 1 - (fit.Count * fit.Count / 2.0)
        : Math.Max(fit.Count * ((2.0 * band.Sensors) - (1.5 * fit.Count)), 1));

    /// <summary>Twice the log-likelihood that a fit loses for lack of them, over its mean for a true model.</summary>
    private double Misfit(BandLikelihood fit) => 2 * (fit.Cost - FreeCost(HasWindowsEnough ? band.Sensors - 1 : fit.Count))
        / Degrees(fit) / (1 + ((HasWindowsEnough ? band.Sensors / 2.0 : 2.0 * fit.Count) / band.Windows));

    /// <summary>The cost of so many vectors in each bin that need not be steering vectors.</summary>
    private double FreeCost(int rank) =>
        band.Eigenvalues.Sum(values => Model.Cost(SignalSpace.FreeFit(values, rank, band.Sensors, band.LeastNoise).Cost));

    /// <summary>How many eigenvalues stand out. The largest of n that are noise gains about 2n in each bin.</summary>
    private int Rank()
    {
        int rank = 0;
        while (rank < Room && FreeCost(rank) - FreeCost(rank + 1) > 2 * Bins * (band.Sensors - rank))
        {
            rank++;
        }

        return rank;
    }

    /// <summary>A fit that takes most of the array explains nearly anything, so that is no evidence for a close pair.</summary>
    private bool AreApart(BandLikelihood fit)
    {
        double least = band.Manifold.Beamwidth * (Explains(fit) && 2 * fit.Count <= band.Sensors + 2 ? SameSource : WideSource);
        return Array.TrueForAll(band.Manifold.Neighbours(fit.Locations), pair =>
            band.Manifold.Distance(fit.Locations[pair.First], fit.Locations[pair.Second]) > least);
    }

    /// <summary>
    /// The fit of one more source, from the residual's highest peak or from the optimum's atoms if they fit better.
    /// </summary>
    private BandLikelihood? Extend(BandLikelihood fit)
    {
        var grown = noise.Best(SourceSearch.With(band.Manifold, fit.Locations, [HighestResidual(fit)]));
        var anew = atoms.Length > fit.Count ? noise.Best(atoms[..(fit.Count + 1)]) : null;
        if ((grown is null || anew?.Cost < grown.Cost ? anew : grown) is not { } start)
        {
            return null;
        }

        // Diffuse noise stands in for sources that are misplaced, so it is chosen again once they have moved.
        var moved = FisherScoring.Maximise(start, FisherScoring.Rough);
        return FisherScoring.Maximise(noise.Best(moved.Locations) ?? moved, FisherScoring.Rough);
    }

    /// <summary>Where one more source would gain most in white noise.</summary>
    private Location HighestResidual(BandLikelihood fit)
    {
        var gains = new double[band.Manifold.Mesh.Locations.Length];
        foreach (var model in noise.White)
        {
            model.Cancellation.ThrowIfCancellationRequested();
            using var temporaries = Temporaries.Begin();
            var bin = Likelihood.At(model, fit.Locations);
            double[] powers = bin is null ? [] : ResidualPeaks.Sample(bin).Powers;
            for (int i = 0; i < powers.Length; i++)
            {
                // A source with r times the noise along its steering vector gains r − 1 − ln r a window.
                gains[i] += powers[i] / bin!.NoisePower is > 1 and var ratio ? ratio - 1 - Math.Log(ratio) : 0;
            }
        }

        return band.Manifold.Mesh.Locations[Reals.IndexOfLargest(gains)];
    }
}
