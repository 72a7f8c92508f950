using System.Numerics;
using SparrowSdp.Sparrow.Statistics;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// A signal whose frequency moves far, such as a chirp, is no sum of a few lines, and ends up in the noise. This notices it
/// there: by a narrow band that holds the noise's power or, if it moves further, by a spectrum that changes with time.
/// </summary>
internal static class Wandering
{
    /// <summary>A residual with less than this share of the strongest line's power is not worth a warning.</summary>
    private const double LeastPower = 0.1;

    /// <summary>A band is where the periodogram is this many times its median. It must hold this share of all.</summary>
    private const double AboveMedian = 12, BandShare = 0.25;

    /// <summary>The band's ends leave out this share of its power each.</summary>
    private const double Skirt = 0.1;

    /// <summary>In bins. Red noise is that narrow by chance when most of its power is in a few slow cycles.</summary>
    private const double Slowest = 4;

    /// <summary>Correlations are compared up to this lag, over at most so many parts of at least so many samples.</summary>
    private const int Lags = 4, MostParts = 8, ShortestPart = 24;

    /// <summary>Steady noise seems to change about once in e¹⁰, or 20,000, series.</summary>
    private const double Rarity = 10;

    /// <summary>A change counts if following it would predict this share of the innovations' power.</summary>
    private const double LeastChange = 0.1;

    /// <summary>Whether what a fit leaves is enough to matter beside its lines.</summary>
    public static bool Matters(LineFit fit)
    {
        double strongest = fit.Coefficients.Take(fit.Count).Select(line => line.SquaredMagnitude()).DefaultIfEmpty().Max();
        return !fit.Model.IsDamped && !fit.IsExact
            && fit.Residual.SquaredNorm() / fit.Residual.Rows > LeastPower * strongest * fit.Model.Sampling.Parts / 2;
    }

    /// <summary>
    /// The frequencies that enclose an oscillation in the noise. That is a band narrower than its distance from the ends of the
    /// spectrum, where red and blue noise have their power.
    /// </summary>
    public static (double Low, double High)? Oscillation(LineFit fit)
    {
        if (fit.Noise is not Autoregression { Parameters: > 1 })
        {
            return null;
        }

        // The manifold's steering vectors turn the other way than a line does.
        var sampling = fit.Model.Sampling;
        var pattern = sampling.Manifold.Scan(fit.Residual);
        double[] powers = pattern.Samples[..(sampling.IsReal ? pattern.Samples.Length / 2 : ^0)];
        double level = AboveMedian * Median.Of(powers), total = Reals.Sum(powers), sum = 0;
        double[] sums = Array.ConvertAll(powers, power => sum += power > level ? power : 0);
        double Quantile(double share) => -pattern.LocationOf(Array.FindIndex(sums, soFar => soFar >= share * sum)).X;
        double low = Quantile(1 - Skirt), middle = Math.Abs(Quantile(0.5)), high = Quantile(Skirt);
        double clearance = sampling.IsReal ? Math.Min(middle, sampling.Manifold.Limit - middle) : middle;
        return sum > BandShare * total && clearance > Math.Max(high - low, Slowest * sampling.Bin) ? (low, high) : null;
    }

    /// <summary>
    /// Whether the innovations' autocorrelation differs between the parts of the series. In steady noise, that of n samples has
    /// the variance 1/n, so the squared differences from the mean add up to a χ².
    /// </summary>
    public static bool SpectrumChanges(LineFit fit)
    {
        var x = fit.Innovations;
        int parts = Math.Min(MostParts, x.Rows / ShortestPart), length = x.Rows / Math.Max(parts, 1);
        Complex Covariance(int part, int lag)
        {
            Complex sum = 0;
            for (int m = (part * length) + lag; m < (part + 1) * length; m++)
            {
                sum += x[m, 0] * Complex.Conjugate(x[m - lag, 0]);
            }

            return sum;
        }

        double[] energies = Array.ConvertAll(Reals.Range(parts), part => Math.Max(Covariance(part, 0).Real, double.Epsilon));
        double change = 0;
        for (int lag = 1; lag <= Lags && parts > 1; lag++)
        {
            Complex[] correlations = Array.ConvertAll(Reals.Range(parts), part => Covariance(part, lag) / energies[part]);
            Complex mean = correlations.Aggregate(Complex.Add) / parts;
            change += correlations.Average(correlation => (correlation - mean).SquaredMagnitude());
        }

        int realParts = fit.Model.Sampling.Parts;
        return change > LeastChange
            && change * parts * length * realParts / 2 > Tails.Gamma(Lags * (parts - 1) * realParts / 2, Rarity);
    }
}
