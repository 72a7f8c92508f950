namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// Where one more source would explain most: the peaks of aᴴΠ⊥RΠ⊥a / aᴴΠ⊥a, where Π⊥ projects the fitted sources out. The
/// quotient stays finite beside a source already fitted, and peaks there when that source is really two.
/// </summary>
internal sealed class ResidualPeaks
{
    /// <summary>Where less than this share of a steering vector is left by Π⊥, the quotient is rounding.</summary>
    private const double LeastRemainder = 1e-8;

    /// <summary>A clear peak is one that noise would reach in one of this many data sets.</summary>
    private const double Rarity = 100;

    /// <summary>The noise power as a share of the median peak, which lies above it.</summary>
    private const double NoiseOverMedian = 0.8;

    /// <summary>
    /// A peak within this many beamwidths of a higher one, or with this share of its height, may be a sidelobe.
    /// </summary>
    private const double SidelobeDistance = 1.6, SidelobeShare = 0.2;

    private readonly SourceModel model;

    public ResidualPeaks(Likelihood fit)
    {
        model = fit.Model;
        var manifold = model.Manifold;
        var (pattern, gains) = Sample(fit);
        Peaks = pattern.Maxima(gains, 0).ConvertAll(peak => peak with { Location = manifold.ConfineSource(peak.Location) });
        Peaks.Sort(Peak.HighestFirst);
    }

    /// <summary>Highest first.</summary>
    public List<Peak> Peaks { get; }

    /// <summary>The power along the best new steering vector; for noise alone, a few times the noise power.</summary>
    public double Highest => Peaks.Count > 0 ? Peaks[0].Height : 0;

    /// <summary>The quotient at each sample of a pattern.</summary>
    public static (Pattern Pattern, double[] Powers) Sample(Likelihood fit)
    {
        var (manifold, noise) = (fit.Model.Manifold, fit.Model.Noise);
        var pattern = manifold.Scan(noise.WhitenAdjoint(fit.Residual()));
        double[] explained = manifold.Scan(noise.WhitenAdjoint(fit.Basis())).Samples, gains = new double[explained.Length];
        for (int i = 0; i < gains.Length; i++)
        {
            var location = pattern.LocationOf(i);
            double whole = noise.SteeringPower(manifold, location), left = whole - explained[i];
            bool allowed = (manifold.ConfineSource(location) - location).Length < pattern.Spacing;
            gains[i] = allowed && left > LeastRemainder * whole ? pattern.Samples[i] / left : 0;
        }

        return (pattern, gains);
    }

    /// <summary>
    /// The highest peak, with all others that are neither noise nor near enough or low enough to be a sidelobe.
    /// </summary>
    public Location[] Clear(int most)
    {
        // A mean of N exponential variables exceeds 1 + x + √x, with x = ln(n)/N, about once in n draws.
        double excess = Math.Log(Rarity * Peaks.Count) / model.Data.SnapshotCount;
        double median = Peaks.Count > 0 ? Math.Max(Peaks[Peaks.Count / 2].Height, model.LeastNoise) : 0;
        double level = Math.Max(
            NoiseOverMedian * median * (1 + excess + Math.Sqrt(excess)), median + (SidelobeShare * (Highest - median)));
        double apart = SidelobeDistance * model.Manifold.Beamwidth;
        List<Location> clear = [];
        for (int i = 0; i < Peaks.Count && clear.Count < most && (i == 0 || Peaks[i].Height > level); i++)
        {
            if (clear.TrueForAll(other => model.Manifold.Distance(other, Peaks[i].Location) > apart))
            {
                clear.Add(Peaks[i].Location);
            }
        }

        return [.. clear];
    }
}
