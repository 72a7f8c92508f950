using System.Numerics;

namespace SparrowSdp.Sparrow.Statistics;

/// <summary>How much less correlated snapshots are worth than independent ones, as when a signal is oversampled.</summary>
internal static class SerialCorrelation
{
    /// <summary>With fewer snapshots, a correlation between them cannot be measured.</summary>
    public const int FewestSnapshots = 16;

    /// <summary>
    /// A squared correlation counts from this many times its mean for white noise, which exceeds it once in 20,000.
    /// </summary>
    private const double Significance = 10;

    /// <summary>The sum ends after this many lags in a row that add nothing, or at this lag.</summary>
    private const int QuietLags = 2, LongestLag = 512;

    /// <summary>A lower estimate says more about chance than about the data.</summary>
    private const int LeastWorth = 6;

    /// <summary>Components 110 dB below the data are rounding, which is white whatever the data are.</summary>
    private const double Rounding = 1e-11;

    /// <summary>Neighbouring eigenvalues of noise seldom differ by this factor.</summary>
    private const double SteepFall = 5;

    /// <summary>Less than this changes a standard error by under 5%. Half-overlapped Hann windows give 1.06.</summary>
    private const double LeastInflation = 1.1;

    /// <summary>
    /// 1 + 2Σ|ρ(l)|² over the lags l, the factor by which correlation ρ raises the variance of a sample covariance (M. S.
    /// Bartlett, 1946).
    /// </summary>
    public static double Inflation(ComplexMatrix series)
    {
        int n = series.Columns;
        double power = series.SquaredNorm(), sum = 0;
        if (n < FewestSnapshots || !(power > 0))
        {
            return 1;
        }

        // Rows that are correlated or of unequal power are worth fewer rows.
        double chance = (series.Rows <= n ? series.OuterGram() : series.Gram()).SquaredNorm() / (power * power * n);
        for (int lag = 1, quiet = 0; lag <= Math.Min(n / 2, LongestLag) && quiet < QuietLags; lag++)
        {
            Complex product = 0;
            for (int i = lag; i < n; i++)
            {
                product += ComplexMatrix.Dot(series, i - lag, series, i);
            }

            // Correlation widens the scatter of its own estimate by the same factor. A further lag must be twice that scatter.
            double square = product.SquaredMagnitude() / (power * power);
            quiet = square > (sum > 0 ? 2 * (1 + (2 * sum)) : Significance) * chance ? 0 : quiet + 1;
            sum += quiet == 0 ? square * n / (n - lag) : 0;
        }

        return 1 + (2 * sum) >= LeastInflation ? 1 + (2 * sum) : 1;
    }

    /// <summary>
    /// The number of independent snapshots that the data are worth. It is the noise that must be independent, and a source may
    /// well be a steady tone, so the strongest components are left out, one for each source.
    /// </summary>
    /// <param name="model">The snapshots, in white noise.</param>
    /// <param name="sources">The number of sources in the best fit so far.</param>
    /// <param name="isRejected">Whether that fit fails to explain the data.</param>
    public static int EffectiveSnapshots(SourceModel model, int sources, bool isRejected)
    {
        var data = model.Data;
        int n = data.SnapshotCount;
        if (n < FewestSnapshots || !data.HasSnapshots || !ModelContest.Applies(data))
        {
            return n;
        }

        using var temporaries = Temporaries.Begin();
        var (values, vectors) = model.Spectrum;
        int rank = values.Count(value => value > Rounding), half = Math.Min(sources, rank / 2);
        double Beyond(int strongest) => strongest >= rank ? 1 : Inflation(data.Factor
            .Times(vectors.SelectColumns(strongest, rank - strongest))
            .ScaleColumns(i => 1 / Math.Sqrt(values[strongest + i])).AdjointTimes(data.Snapshots).Centred());

        double Fall(int k) => values[k - 1] / values[k];
        bool IsCliff(int k) => k < rank && Fall(k) > Math.Max(values[0] / values[k - 1], values[k] / values[rank - 1]);

        // Few independent snapshots make many ghosts, and the components beyond those hold only what the filter let leak. So
        // more than half are left out only for a few sources that explain the data, or that end at a cliff in the eigenvalues.
        double inflation = Beyond(sources);
        bool areGhosts = sources > half && half > 1
            && (sources > rank || ((isRejected || sources > half + ModelCheck.ManySources)
                && !Enumerable.Range(half + 1, sources - half).Any(IsCliff)));
        if (half > 0 && (inflation > 1 || (areGhosts && Beyond(half) > 1)))
        {
            // The noise is correlated, and is best measured from the last step down on, where the true sources end. The filter's
            // own eigenvalues fall too, but ever faster.
            bool IsStep(int k) => Fall(k) > SteepFall && (k + 1 == rank || Fall(k) > 2 * Fall(k + 1));
            inflation = Math.Max(inflation, Beyond(Enumerable.Range(1, half).LastOrDefault(IsStep, half)));
        }

        // An estimate from W independent snapshots is uncertain by 1/√W, and one too high would let ghosts in.
        double worth = n / inflation;
        return inflation > 1 ? Math.Max((int)Math.Round(worth / (1 + (1 / Math.Sqrt(worth)))), LeastWorth) : n;
    }
}
