namespace SparrowSdp.Sparrow.Statistics;

/// <summary>A maximum-likelihood fit made ready to report: refined to the end, with powers and standard errors.</summary>
internal sealed class FinalFit
{
    /// <summary>A relative ridge at rounding level, so that the information of coincident sources can be inverted.</summary>
    private const double Ridge = 1e-12;

    /// <summary>
    /// Two sources within this many beamwidths, whose signals have this squared correlation, look like halves of one. They count
    /// as two only if they are this many standard errors apart; for any other pair, one standard error is enough.
    /// </summary>
    private const double HalvesDistance = 0.25, HalvesCorrelation = 0.9, HalvesErrors = 4;

    /// <summary>
    /// Two sources that each have more power than the data cancel each other. They count as two only if they are this many
    /// standard errors apart, and never with more than this many times the data's power.
    /// </summary>
    private const double CancellingErrors = 6, MostPower = 50;

    private readonly Manifold manifold;

    /// <summary>The inverse of the information; null if that is singular.</summary>
    private readonly SymmetricMatrix? covariance;

    /// <summary>A factor of the source covariance P.</summary>
    private readonly ComplexMatrix factor;

    private FinalFit(Likelihood likelihood)
    {
        Likelihood = likelihood;
        manifold = likelihood.Model.Manifold;
        factor = likelihood.CovarianceFactor();
        Sources = new(likelihood.Locations, factor.RowPowers()[..likelihood.Count], likelihood.NoisePower);
        var information = likelihood.Derivatives().Information;
        for (int i = 0; i < information.Order; i++)
        {
            // A source that the data say nothing about gets an error as wide as the range.
            information[i, i] = (information[i, i] * (1 + Ridge)) + (1 / manifold.Limit / manifold.Limit);
        }

        covariance = information.Inverse();
    }

    public Likelihood Likelihood { get; }

    /// <summary>The sources with their powers, over the noise power.</summary>
    public AtomSet Sources { get; }

    /// <summary>
    /// Whether two sources are closer than the standard error of their distance. Their powers then mean nothing.
    /// </summary>
    public bool HasCollapsed => FindSplit(halvesToo: false) is not null;

    public static FinalFit Of(Likelihood fit) => new(FisherScoring.Maximise(fit, FisherScoring.Fine));

    /// <summary>A fit as it is, with no further step.</summary>
    public static FinalFit At(Likelihood fit) => new(fit);

    /// <summary>Whether sources have far more power than the data, which they can only by cancelling each other.</summary>
    public static bool Cancels(Likelihood fit) => fit.Count > 1 && fit.NoisePower > ModelCheck.CleanNoise
        && fit.CovarianceFactor().SquaredNorm() > ModelCheck.CancellingPower;

    public double StandardError(int k, int axis = 0) => Math.Sqrt(Covariance(k, k, axis));

    public Location StandardErrors(int k) => Location.Of(manifold.Dimension, axis => StandardError(k, axis));

    /// <summary>
    /// Joins the sources that the data cannot tell apart. A source that is a little wide, near or unsteady is fitted best by two
    /// with huge signals that cancel, and is one to the user.
    /// </summary>
    public FinalFit JoinSplits() => Join(FindSplit(halvesToo: true))?.JoinSplits() ?? this;

    /// <summary>Joins the sources that have more power than the data can hold, and moves the rest to suit.</summary>
    public FinalFit JoinCancelling() =>
        Join(FindCancelling()) is { } joined ? Of(joined.Likelihood).JoinSplits().JoinCancelling() : this;

    private FinalFit? Join((int First, int Second)? pair)
    {
        if (pair is not var (first, second))
        {
            return null;
        }

        Location[] fewer = [.. Sources.Locations[..second], .. Sources.Locations[(second + 1)..]], centred = [.. fewer];
        centred[first] = Centre(first, second);

        // Two that together cancel a third have their centre on it. The first then stays where it is.
        var joined = Likelihood.At(Likelihood.Model, centred) ?? Likelihood.At(Likelihood.Model, fewer);
        return joined is null ? null : new FinalFit(joined);
    }

    /// <summary>The covariance of two sources' coordinates along one axis.</summary>
    private double Covariance(int i, int j, int axis) => covariance is null ? (i == j ? 1 : 0)
        : covariance[(axis * Sources.Count) + i, (axis * Sources.Count) + j]
            * Likelihood.UnbiasedNoisePower / Likelihood.NoisePower;

    private double ErrorOfDistance(int i, int j) => Math.Sqrt(Enumerable.Range(0, manifold.Dimension)
        .Sum(axis => Covariance(i, i, axis) + Covariance(j, j, axis) - (2 * Covariance(i, j, axis))));

    /// <summary>The strongest source and its nearest neighbour, the lower index first, if they cancel each other.</summary>
    private (int First, int Second)? FindCancelling()
    {
        if (Sources.Count < 2 || Likelihood.NoisePower <= ModelCheck.CleanNoise)
        {
            return null;
        }

        int i = Reals.IndexOfLargest(Sources.Magnitudes);
        double Apart(int k) => manifold.Distance(Sources.Locations[k], Sources.Locations[i]);
        int j = Enumerable.Range(0, Sources.Count).Where(k => k != i).MinBy(Apart);
        bool cancels = Sources.Magnitudes[i] > MostPower
            || (Sources.Magnitudes[j] > 1 && Apart(j) < CancellingErrors * ErrorOfDistance(i, j));
        return cancels ? (Math.Min(i, j), Math.Max(i, j)) : null;
    }

    /// <summary>The closest pair that is really one source, the lower index first.</summary>
    private (int First, int Second)? FindSplit(bool halvesToo)
    {
        (int, int)? pair = null;
        double closest = manifold.Beamwidth;
        var p = factor.OuterGram();
        for (int j = 1; j < Sources.Count; j++)
        {
            for (int i = 0; i < j; i++)
            {
                double apart = manifold.Distance(Sources.Locations[j], Sources.Locations[i]);
                bool halves = halvesToo && apart < HalvesDistance * manifold.Beamwidth
                    && p[i, j].SquaredMagnitude() > HalvesCorrelation * Sources.Magnitudes[i] * Sources.Magnitudes[j];
                if (apart < closest && apart < (halves ? HalvesErrors : 1) * ErrorOfDistance(i, j))
                {
                    (closest, pair) = (apart, (i, j));
                }
            }
        }

        return pair;
    }

    /// <summary>The mean location of the two sources' sum over the array, which stays put however much they cancel.</summary>
    private Location Centre(int i, int j)
    {
        ComplexMatrix a = Likelihood.Steering, signals = Likelihood.Signals;
        double cross = RealDot(ComplexMatrix.Dot(a, i, a, j) / manifold.Sensors, ComplexMatrix.Dot(signals, i, signals, j));
        double share = (signals.SquaredNorm(j) + cross) / (signals.SquaredNorm(i) + signals.SquaredNorm(j) + (2 * cross));
        var move = (double.IsFinite(share) ? share : 0) * manifold.Difference(Sources.Locations[j], Sources.Locations[i]);
        return manifold.ConfineSource(manifold.Step(Sources.Locations[i], move.AtMost(manifold.Beamwidth / 2)));
    }
}
