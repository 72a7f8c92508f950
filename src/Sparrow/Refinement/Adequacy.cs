using SparrowSdp.Sparrow.Numerics;

namespace SparrowSdp.Sparrow.Refinement;

/// <summary>Tells whether a few sources in white noise explain the data. Echoes, uneven noise and bad calibration break that.</summary>
internal sealed class Adequacy
{
    /// <summary>Past this many sensors R's eigenvalues are not worth their cost.</summary>
    private const int MostSensors = 128;

    private readonly SourceModel model;

    /// <summary>R's eigenvalues, largest first; empty unless there are snapshots enough to trust the small ones.</summary>
    private readonly double[] eigenvalues;

    public Adequacy(SourceModel model)
    {
        this.model = model;
        int m = model.Array.Count;
        eigenvalues = m <= MostSensors && model.Data.SnapshotCount >= 2 * m ? HermitianEigen.Of(model.Data.Covariance()).Values : [];
    }

    /// <summary>The median eigenvalue of R: a noise power that takes in whatever is diffuse. Zero if unknown.</summary>
    public double MedianEigenvalue =>
        eigenvalues.Length == 0 ? 0 : (eigenvalues[(eigenvalues.Length - 1) / 2] + eigenvalues[eigenvalues.Length / 2]) / 2;

    /// <summary>The number of eigenvalues that stand well above the median, but at least one.</summary>
    public int Dominant => Math.Max(1, eigenvalues.Count(value => value > 3 * MedianEigenvalue));

    /// <summary>Whether a fit is far less likely than R itself, or spends half the array on sources that cancel each other.</summary>
    public bool Rejects(Likelihood fit)
    {
        int k = fit.Count;
        bool cancels = k >= 3 && 2 * k >= model.Array.Count && fit.CovarianceFactor().SquaredNorm() > 10;
        return cancels || Rejects(fit.Cost, parameters: (k * k) + k + 1);
    }

    /// <summary>
    /// Under the model, twice the log-likelihood that it loses to R is χ², with a degree of freedom for each of R's M² that it
    /// lacks. The margin is wide, as giving up a true model costs accuracy.
    /// </summary>
    public bool Rejects(double cost, int parameters)
    {
        double free = 0, degrees = Math.Max((eigenvalues.Length * eigenvalues.Length) - parameters, 1);
        foreach (double value in eigenvalues)
        {
            double fitted = Math.Max(value, model.LeastNoise);
            free += Math.Log(fitted) + (value / fitted);
        }

        // Rounding in R is not white, and enough snapshots would make even that significant.
        double slack = 1e-14 * eigenvalues.Length * model.Weight / Math.Max(eigenvalues.Length > 0 ? eigenvalues[^1] : 1, model.LeastNoise);
        return eigenvalues.Length > 0 && 2 * (cost - (model.Weight * free) - slack) > (1.5 * degrees) + (6 * Math.Sqrt(2 * degrees)) + 20;
    }
}
