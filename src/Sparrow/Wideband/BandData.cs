using SparrowSdp.Sparrow.Manifolds;

namespace SparrowSdp.Sparrow.Wideband;

/// <summary>One frequency of a band.</summary>
/// <param name="Data">Its covariance on its own manifold, at unit power so that every bin has the same say.</param>
/// <param name="Cells">Its kept cells on that scale, a column for each window.</param>
internal sealed record Bin(Measurements Data, ComplexMatrix Cells)
{
    /// <summary>Its part of the band's power, in the caller's unit.</summary>
    public double Power => Data.Scale * Data.Scale;
}

/// <summary>The bins of a band on one array.</summary>
internal sealed class BandData
{
    /// <summary>A Hann window spreads any power over this many bins' worth.</summary>
    private const double WindowBandwidth = 1.5;

    /// <summary>A bin whose power lies more than this many bins away holds only leakage.</summary>
    private const double LeakOffset = 1.25;

    /// <summary>A bin 120 dB below the strongest holds only rounding.</summary>
    private const double FaintestBin = 1e-12;

    /// <summary>
    /// The variance of the frequencies that a Hann window lets into a bin, in squared bins: a third for a steady source, and up
    /// to this for one that starts within a window.
    /// </summary>
    private const double BinVariance = 1;

    /// <summary>Whatever is 50 dB below a bin's power counts as noise.</summary>
    private const double QuietestNoise = 1e-5;

    /// <summary>A window so short that a bin's width would hide more than this share gets a warning instead.</summary>
    private const double LoudestSpread = 0.5;

    /// <summary>One window shows no noise. It is then taken to be this share of the power.</summary>
    private const double UnseenNoise = 0.1;

    /// <param name="plan">The bins.</param>
    /// <param name="offsets">Where each bin's power lies, in bins from its middle.</param>
    /// <param name="spectra">Their sums and cells.</param>
    /// <param name="rows">The sensors to use.</param>
    /// <param name="arrayFor">The array for the highest frequency, given that and the others as shares of it.</param>
    public BandData(
        BinPlan plan, double[] offsets, BandSpectra spectra, int[] rows, Func<double, double[], SpatialArray> arrayFor)
    {
        var sums = spectra.Sums();
        double strongest = spectra.Powers.Max();
        int[] used = Array.FindAll(Reals.Range(plan.Count), f =>
            spectra.Powers[f] > FaintestBin * strongest && Math.Abs(offsets[f]) <= LeakOffset);
        bool isEmpty = used.Length == 0;
        used = isEmpty ? [plan.Count - 1] : used;
        double[] frequencies = Array.ConvertAll(
            used, f => Math.Max(plan.Frequency(f) + (isEmpty ? 0 : offsets[f] * plan.Spacing), plan.Frequency(f) / 2));
        Highest = frequencies.Max();
        Scales = Reals.Times(frequencies, 1 / Highest);
        Manifold = arrayFor(Highest, Scales);
        Bins = Array.ConvertAll(Reals.Range(used.Length), i =>
        {
            int f = used[i], all = sums[f].Rows;
            var sum = sums[f].SelectRows(rows).Adjoint().SelectRows(rows).Adjoint();
            double power = spectra.Powers[f] / spectra.Windows / rows.Length;
            bool isSilent = isEmpty || !(sum.Trace() > 0);
            var factor = isSilent ? new(rows.Length, 1) : CholeskyFactor.Semidefinite(sum.Scale(rows.Length / sum.Trace()));
            double unit = isSilent ? 0 : 1 / Math.Sqrt(power);
            return new Bin(
                new(Manifold.Bin(i), factor, spectra.Windows, isSilent ? 0 : Math.Sqrt(power / WindowBandwidth), rows),
                new(rows.Length, spectra.Kept.Count, (m, n) => unit * spectra.Kept[n][(f * all) + rows[m]]));
        });

        // A frequency δ off a bin's turns a sensor's phase by πpδ/f, which looks like a second, weak source beside each.
        double turn = Math.PI * plan.Spacing / Highest;
        double spread = Manifold.Places.Sum(place => place.Dot(place)) / Manifold.Dimension;
        LeastNoise = Math.Clamp(BinVariance * turn * turn * spread, QuietestNoise, LoudestSpread);
    }

    /// <summary>The array at the highest frequency, which also scans the whole band.</summary>
    public SpatialArray Manifold { get; }

    /// <summary>The highest frequency, in hertz.</summary>
    public double Highest { get; }

    /// <summary>Each bin's frequency over the highest.</summary>
    public double[] Scales { get; }

    public Bin[] Bins { get; }

    public int Sensors => Manifold.Sensors;

    public int Windows => Bins[0].Data.SnapshotCount;

    /// <summary>The power in the band at one sensor, in the caller's unit.</summary>
    public double Power => Bins.Sum(bin => bin.Power);

    /// <summary>The share of a bin's power below which the width of the bin itself would be taken for sources.</summary>
    public double LeastNoise { get; }

    /// <summary>Each bin's eigenvalues, largest first, one for each sensor.</summary>
    public double[][] Eigenvalues => field ??= Array.ConvertAll(Bins, bin => Eigenpairs.Of(bin.Data.Covariance()).Values);

    /// <summary>
    /// The mean share of a bin's power that λ is set for. It is the median eigenvalue, which takes in whatever is diffuse, unless
    /// few windows leave that too low.
    /// </summary>
    public double NoiseShare => Math.Max(LeastNoise, Eigenvalues.Average(values =>
        Math.Max(Noise(values), (values[(Sensors - 1) / 2] + values[Sensors / 2]) / 2)));

    /// <summary>The noise in the caller's unit, from the smaller half of each bin's eigenvalues.</summary>
    public double NoisePower => Bins.Zip(Eigenvalues).Sum(bin => bin.First.Power * Math.Max(Noise(bin.Second), 0));

    /// <summary>The convex program of all bins, over the directions of an array that has this one's sensors and bins.</summary>
    public Problem Pose(SpatialArray array, double noiseShare, DirectionOptions options, CancellationToken cancellation)
    {
        double scale = Power > 0 ? Math.Sqrt(Power) : 1;
        var bins = Array.ConvertAll(Reals.Range(Bins.Length), f =>
            new Measurements(
                array.Bin(f), Bins[f].Data.Factor.Times(1 / Math.Sqrt(Bins.Length)), Windows, scale, Bins[f].Data.Rows));
        return Problem.For(bins[^1].On(array), noiseShare, options, cancellation) with { Bins = bins };
    }

    /// <summary>Taking k strong eigenvalues from N windows takes the share k/N of the noise with them.</summary>
    private double Noise(double[] eigenvalues)
    {
        int strong = Math.Min(Sensors, Windows) / 2;
        return strong == 0 ? UnseenNoise
            : Reals.Sum(eigenvalues.AsSpan(strong)) / (Sensors - strong) / (1 - ((double)strong / Windows));
    }
}
