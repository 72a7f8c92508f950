namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// What R's eigenvalues say, with no regard to steering vectors: about how many sources there are, and whether a fit explains the
/// data. Echoes, uneven noise and poor calibration all break the model of a few sources in white noise.
/// </summary>
internal sealed class ModelCheck
{
    /// <summary>One or two sources are an ordinary scene on any array. From this many on, they may be mimicking noise.</summary>
    public const int ManySources = 3;

    /// <summary>Data with less noise than this, 60 dB below them, are clean enough to take any fit at its word.</summary>
    public const double CleanNoise = 1e-6;

    /// <summary>The data have unit power, so sources with this much in all must be cancelling each other.</summary>
    public const double CancellingPower = 10;

    /// <summary>With 2M snapshots the eigenvalues of noise reach three times their mean, and neighbours differ by less.</summary>
    private const double SpreadOfNoise = 3, LowestCliff = 5;

    /// <summary>Rounding in R, which is not white and which enough snapshots would make significant.</summary>
    private const double Rounding = 1e-14;

    /// <summary>The limit on χ² adds up multiples of its mean and its deviation, and room for its tail at few degrees.</summary>
    private const double LimitInMeans = 1.5, LimitInDeviations = 6, LimitForTail = 20;

    private readonly SourceModel model;

    /// <summary>Largest first, one for each column of B.</summary>
    private readonly double[] eigenvalues;

    public ModelCheck(SourceModel model)
    {
        this.model = model;
        int rank = Math.Min(model.Data.Sensors, model.Data.SnapshotCount);
        eigenvalues = new double[rank <= SourceModel.LargestRank ? rank : 0];
        if (eigenvalues.Length > 0 && model.Factor.Columns <= SourceModel.LargestRank)
        {
            double[] found = model.Spectrum.Values;
            Array.Copy(found, eigenvalues, Math.Min(found.Length, eigenvalues.Length));
        }
    }

    /// <summary>
    /// Whether there are twice as many snapshots as sensors. With fewer, the small eigenvalues cannot be trusted.
    /// </summary>
    public bool HasSnapshotsEnough => model.Data.SnapshotCount >= 2 * model.Data.Sensors;

    private bool CanJudge => eigenvalues.Length > 0 && HasSnapshotsEnough;

    /// <summary>
    /// A noise power that takes in whatever is diffuse: the median eigenvalue, or zero if they cannot be trusted. Where sources
    /// take half the eigenvalues or more, the median would be a source's, so it is taken below the cliff that ends them.
    /// </summary>
    public double DiffuseNoise()
    {
        int m = eigenvalues.Length, first = 0;
        for (int k = m - 2; k >= m / 2 && CanJudge; k--)
        {
            double cliff = eigenvalues[k - 1] / Math.Max(eigenvalues[k], model.LeastNoise);
            bool steepest = cliff > eigenvalues[k] / Math.Max(eigenvalues[^1], model.LeastNoise)
                && cliff > eigenvalues[0] / eigenvalues[k - 1];
            first = cliff > LowestCliff && steepest ? k : first;
        }

        return CanJudge ? (eigenvalues[(first + m - 1) / 2] + eigenvalues[(first + m) / 2]) / 2 : 0;
    }

    /// <summary>The number of eigenvalues that stand well above the diffuse noise, but at least one.</summary>
    public int Dominant()
    {
        double level = SpreadOfNoise * DiffuseNoise();
        return Math.Max(1, eigenvalues.Count(value => value > level));
    }

    /// <summary>
    /// The signal's rank k by Akaike's criterion, which errs on the high side. It minimises k(2r − k) plus n(r − k) times the
    /// logarithm of the arithmetic over the geometric mean of the r − k smallest eigenvalues.
    /// </summary>
    public int SignalRank()
    {
        int r = eigenvalues.Length, n = Math.Max(model.Data.Sensors, model.Data.SnapshotCount), best = 0;
        double lowest = double.PositiveInfinity, sum = 0, logs = 0;
        for (int k = r - 1; k >= 0; k--)
        {
            double value = Math.Max(eigenvalues[k], model.LeastNoise);
            sum += value;
            logs += Math.Log(value);
            double criterion = (n * (((r - k) * Math.Log(sum / (r - k))) - logs)) + (k * ((2.0 * r) - k));
            (best, lowest) = criterion < lowest ? (k, criterion) : (best, lowest);
        }

        return best;
    }

    /// <summary>
    /// Whether a fit is far less likely than R itself, or spends half the array on sources that cancel each other.
    /// </summary>
    public bool Rejects(Likelihood fit) => Rejects(fit.Cost, fit.Parameters)
        || (fit.Count >= ManySources && 2 * fit.Count >= model.Data.Sensors && fit.NoisePower > CleanNoise
            && fit.CovarianceFactor().SquaredNorm() > CancellingPower);

    /// <summary>
    /// Under the model, twice the log-likelihood that it loses to R is χ², with a degree of freedom for each of R's M² that it
    /// lacks. Giving up a true model costs accuracy, so the limit is wide.
    /// </summary>
    public bool Rejects(double cost, int parameters)
    {
        double free = 0, degrees = Math.Max((eigenvalues.Length * eigenvalues.Length) - parameters, 1);
        foreach (double value in eigenvalues)
        {
            double fitted = Math.Max(value, model.LeastNoise);
            free += Math.Log(fitted) + (value / fitted) + (Rounding / fitted);
        }

        double limit = (LimitInMeans * degrees) + (LimitInDeviations * Math.Sqrt(2 * degrees)) + LimitForTail;
        return CanJudge && 2 * (cost - model.Cost(free)) > limit;
    }
}
