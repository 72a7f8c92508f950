using SparrowSdp.Sparrow.Numerics;

namespace SparrowSdp.Sparrow.Refinement;

/// <summary>
/// What R's eigenvalues say, with no regard to steering vectors: about how many sources there are, and whether a fit explains the
/// data. Echoes, uneven noise and poor calibration all break the model of a few sources in white noise.
/// </summary>
internal sealed class Adequacy
{
    /// <summary>Past this rank R's eigenvalues are not worth their cost.</summary>
    private const int LargestRank = 128;

    private readonly SourceModel model;

    /// <summary>Largest first, one for each column of B.</summary>
    private readonly double[] eigenvalues;

    /// <summary>Whether there are snapshots enough to trust the small eigenvalues.</summary>
    private readonly bool canJudge;

    public Adequacy(SourceModel model)
    {
        this.model = model;
        var data = model.Data;
        var values = new double[Math.Min(data.Array.Count, data.SnapshotCount) is <= LargestRank and var rank ? rank : 0];
        if (values.Length > 0 && data.Factor.Columns <= LargestRank)
        {
            using var temporaries = Temporaries.Begin();
            double[] found = HermitianEigen.Of(data.Factor.Gram()).Values;
            Array.Copy(found, values, Math.Min(found.Length, values.Length));
        }

        (eigenvalues, canJudge) = (values, values.Length > 0 && data.SnapshotCount >= 2 * data.Array.Count);
    }

    /// <summary>
    /// A noise power that takes in whatever is diffuse: the median eigenvalue, or zero if they cannot be trusted. Where sources
    /// take half the eigenvalues or more, the median would be a source's, so it is taken below the cliff that ends them.
    /// </summary>
    public double DiffuseNoise()
    {
        var (m, first) = (eigenvalues.Length, 0);
        for (int k = m - 2; k >= m / 2 && canJudge; k--)
        {
            double cliff = eigenvalues[k - 1] / Math.Max(eigenvalues[k], model.LeastNoise);
            bool steepest = cliff > eigenvalues[k] / Math.Max(eigenvalues[^1], model.LeastNoise)
                && cliff > eigenvalues[0] / eigenvalues[k - 1];
            first = cliff > 5 && steepest ? k : first;
        }

        return canJudge ? (eigenvalues[(first + m - 1) / 2] + eigenvalues[(first + m) / 2]) / 2 : 0;
    }

    /// <summary>The number of eigenvalues that stand well above the diffuse noise, but at least one.</summary>
    public int Dominant()
    {
        double level = 3 * DiffuseNoise();
        return Math.Max(1, eigenvalues.Count(value => value > level));
    }

    /// <summary>The signal's rank by Akaike's criterion, which errs on the high side.</summary>
    public int SignalRank()
    {
        var (r, n) = (eigenvalues.Length, Math.Max(model.Array.Count, model.Data.SnapshotCount));
        var (best, lowest, sum, logs) = (0, double.PositiveInfinity, 0.0, 0.0);
        for (int k = r - 1; k >= 0; k--)
        {
            double value = Math.Max(eigenvalues[k], model.LeastNoise);
            (sum, logs) = (sum + value, logs + Math.Log(value));
            double criterion = (n * (((r - k) * Math.Log(sum / (r - k))) - logs)) + (k * ((2.0 * r) - k));
            (best, lowest) = criterion < lowest ? (k, criterion) : (best, lowest);
        }

        return best;
    }

    /// <summary>
    /// Whether a fit is far less likely than R itself, or spends half the array on sources that cancel each other.
    /// </summary>
    public bool Rejects(Likelihood fit)
    {
        int k = fit.Count;
        bool cancels = k >= 3 && 2 * k >= model.Array.Count && fit.CovarianceFactor().SquaredNorm() > 10 && fit.NoisePower > 1e-6;
        return cancels || Rejects(fit.Cost, fit.Parameters);
    }

    /// <summary>
    /// Under the model, twice the log-likelihood that it loses to R is χ², with a degree of freedom for each of R's M² that it
    /// lacks. The margin is wide, as giving up a true model costs accuracy.
    /// </summary>
    public bool Rejects(double cost, int parameters)
    {
        if (!canJudge)
        {
            return false;
        }

        double free = 0, degrees = Math.Max((eigenvalues.Length * eigenvalues.Length) - parameters, 1);
        foreach (double value in eigenvalues)
        {
            // The last term allows for rounding in R, which is not white and which enough snapshots would make significant.
            double fitted = Math.Max(value, model.LeastNoise);
            free += Math.Log(fitted) + (value / fitted) + (1e-14 / fitted);
        }

        return 2 * (cost - (model.Weight * free)) > (1.5 * degrees) + (6 * Math.Sqrt(2 * degrees)) + 20;
    }
}
