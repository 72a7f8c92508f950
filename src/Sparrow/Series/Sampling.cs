using SparrowSdp.Sparrow.Manifolds;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// When a series was sampled, and how well. Time is counted in steps of half the shortest period searched: for an even series,
/// that is the distance between its samples.
/// </summary>
internal sealed class Sampling
{
    /// <param name="times">Distinct and ascending.</param>
    /// <param name="errors">Each sample's standard error in any unit, or null if all are alike.</param>
    /// <param name="isEven">Whether the times are whole numbers, of which some may be missing.</param>
    /// <param name="isReal">Whether the samples are real.</param>
    public Sampling(double[] times, double[]? errors, bool isEven, bool isReal)
    {
        Times = times;
        IsEven = isEven;
        ShortestGap = IsComplete ? 1 : Enumerable.Range(1, Count - 1).Min(m => times[m] - times[m - 1]);
        Manifold = new TimeSeries(times, isReal);
        if (errors is not null)
        {
            double least = Reals.Extremes(errors).Least;
            double[] squares = Array.ConvertAll(errors, error => error / least * (error / least));
            Variances = Reals.Times(squares, squares.Average(square => 1 / square));
        }
    }

    public double[] Times { get; }

    /// <summary>Each sample's variance, scaled so that the mean of their reciprocals is 1; null if all are alike.</summary>
    public double[]? Variances { get; }

    /// <summary>The same, with ones where all are alike.</summary>
    public double[] VariancesOrOnes => field ??= Variances ?? Array.ConvertAll(Times, _ => 1.0);

    /// <summary>The time between the closest two samples.</summary>
    public double ShortestGap { get; }

    public bool IsEven { get; }

    public TimeSeries Manifold { get; }

    public int Count => Times.Length;

    public bool IsReal => Manifold.IsMirrored;

    /// <summary>The real numbers in a sample.</summary>
    public int Parts => IsReal ? 1 : 2;

    /// <summary>The time from the first sample to the last.</summary>
    public double Duration => Times[^1] - Times[0];

    /// <summary>Whether the series is even and misses no sample between its first and its last.</summary>
    public bool IsComplete => IsEven && Duration == Count - 1;

    /// <summary>The frequency of one cycle in the whole series, which is also the resolution of its periodogram.</summary>
    public double Bin => Manifold.Beamwidth;

    /// <summary>The share of an even series' samples that are there; zero for uneven times.</summary>
    public double Fill => IsEven ? Count / (Duration + 1) : 0;
}
