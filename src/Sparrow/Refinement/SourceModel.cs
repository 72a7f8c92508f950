using SparrowSdp.Sparrow.Arrays;
using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;

namespace SparrowSdp.Sparrow.Refinement;

/// <summary>
/// A few Gaussian sources with any covariance, in white noise: what is fitted by maximum likelihood, and what each further source
/// must earn. A time series has a constant as well, and in a real one each source is a pair of lines at ±ν.
/// </summary>
/// <param name="Data">The measurements.</param>
/// <param name="LeastNoise">The noise power is never taken to be lower than this.</param>
/// <param name="Cancellation">Fits throw when it is cancelled.</param>
internal sealed record SourceModel(Measurements Data, double LeastNoise, CancellationToken Cancellation)
{
    /// <summary>130 dB below the data. R is no more accurate than that, so whatever is weaker counts as noise.</summary>
    public const double RoundingNoise = 1e-13;

    public bool HasOffset { get; init; }

    public bool IsMirrored { get; init; }

    /// <summary>A matrix of B's shape that every fit may overwrite, so that the many trials of a search allocate none.</summary>
    public ComplexMatrix Scratch { get; } = new(Data.Factor.Rows, Data.Factor.Columns);

    public SensorArray Array => Data.Array;

    /// <summary>Steering vectors for each source.</summary>
    public int Copies => IsMirrored ? 2 : 1;

    /// <summary>The weight of the likelihood: the number of snapshots, of which a real one is worth half.</summary>
    public double Weight => (double)Data.SnapshotCount / Copies;

    /// <summary>The most sources that leave the noise a dimension of its own, and that can be fitted in seconds.</summary>
    public int MostSources => Math.Min((Array.Count - 1 - Offsets) / Copies, Affordable);

    /// <summary>The most sources to look for unasked: N snapshots tell apart only MN/(N + 1).</summary>
    public int MostDetectable =>
        Math.Min(MostSources, (int)((long)(Array.Count - Offsets) * Data.SnapshotCount / (Data.SnapshotCount + 1L)) / Copies);

    /// <summary>A fit takes about MK² operations for K steering vectors.</summary>
    public int Affordable => (int)Math.Clamp(Math.Sqrt((double)Limits.FitWork / Array.Count), 32, Limits.Sources) / Copies;

    /// <summary>The chance that noise alone passes for one more source. With more data we can afford to be stricter.</summary>
    private double FalseAlarm => Math.Min(0.025, 0.08 / Math.Sqrt(Math.Max(Data.SnapshotCount, Array.Count / 4.0)));

    /// <summary>The number of independent places in the range, in the sense of Rice's formula.</summary>
    private double Cells => 1 + (2 * Array.Limit / Copies * Array.RateSpread / Math.Sqrt(Math.PI));

    private int Offsets => HasOffset ? 1 : 0;

    /// <summary>The frequencies of all steering vectors: the sources', their mirror images, and the offset's.</summary>
    public double[] Expand(double[] sources)
    {
        var all = new double[(Copies * sources.Length) + Offsets];
        for (int k = 0; k < Copies * sources.Length; k++)
        {
            all[k] = k < sources.Length ? sources[k] : -sources[k - sources.Length];
        }

        return all;
    }

    /// <summary>
    /// The nearest frequency that a source may have. Lines keep clear of the offset and of their own mirror images.
    /// </summary>
    public double Confine(double frequency)
    {
        frequency = Array.Confine(frequency);
        double slowest = Array.Beamwidth / 4;
        return IsMirrored ? Math.Min(Math.Max(Math.Abs(frequency), slowest), Array.Limit - (Array.Beamwidth / 10_000))
            : HasOffset && Math.Abs(frequency) < slowest ? Math.CopySign(slowest, frequency)
            : frequency;
    }

    /// <summary>The share of the data's degrees of freedom that a fit of this many sources leaves to the noise.</summary>
    public double Freedom(int sources)
    {
        double k = (Copies * sources) + Offsets, rank = Math.Min(k, Data.SnapshotCount);
        double parameters = (Copies * sources) + (rank * ((2 * k) - rank + 1));
        return Math.Max(1 - (parameters / (2.0 * Array.Count * Data.SnapshotCount)), 0.05);
    }

    /// <summary>
    /// The gain in log-likelihood that source number k must bring. At a fixed frequency twice the gain from noise is χ² with a
    /// degree of freedom for each new entry of the source covariance; Rice's formula gives the chance that it crosses a level t
    /// somewhere in the range, cells·t^((d − 1)/2)·exp(−t)/Γ(d/2).
    /// </summary>
    public double Threshold(int k)
    {
        int d = (int)Math.Min((2 * (k + Offsets)) - 1, 2L * Data.SnapshotCount);
        double level = Math.Log(Cells / FalseAlarm) - (d % 2 == 1 ? Math.Log(Math.PI) / 2 : 0);
        for (double x = (d / 2.0) - 1; x > 0; x--)
        {
            level -= Math.Log(x);
        }

        double t = d + Math.Log(Cells / FalseAlarm);
        for (int i = 0; i < 20; i++)
        {
            t = level + ((d - 1) / 2.0 * Math.Log(t));
        }

        return t / Freedom(k);
    }

    /// <summary>
    /// A threshold allows for a search of the whole range, but the second of a close pair had only one place to be.
    /// </summary>
    public double Discount(double[] frequencies)
    {
        int[] order = Reals.Order(frequencies);
        for (int i = 1; i < order.Length; i++)
        {
            if (frequencies[order[i]] - frequencies[order[i - 1]] < Array.Beamwidth)
            {
                return Math.Min(Math.Log(Cells), 2);
            }
        }

        return 0;
    }
}
