namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// A few Gaussian sources with any covariance, in noise: what is fitted by maximum likelihood, and what each further source must
/// earn. The manifold may add steering vectors of its own, as a time series adds mirror images and a constant.
/// </summary>
/// <param name="Data">The measurements.</param>
/// <param name="Noise">The shape of the noise's covariance.</param>
/// <param name="LeastNoise">The noise power is never taken to be lower than this.</param>
/// <param name="Cancellation">Fits throw when it is cancelled.</param>
internal sealed record SourceModel(Measurements Data, NoiseModel Noise, double LeastNoise, CancellationToken Cancellation)
{
    /// <summary>130 dB below the data. R is no more accurate than that, so whatever is weaker counts as noise.</summary>
    public const double RoundingNoise = 1e-13;

    /// <summary>However many parameters a fit has, the noise keeps this share of the data, so thresholds stay finite.</summary>
    private const double LeastFreedom = 0.05;

    /// <summary>The most log-likelihood that the second of a close pair is let off.</summary>
    public const double LargestDiscount = 2;

    /// <summary>Past this many columns of B, R's eigenvalues are not worth their cost.</summary>
    public const int LargestRank = 128;

    /// <summary>The equation of a threshold is a contraction, which this many steps solve to more digits than matter.</summary>
    private const int ThresholdSteps = 20;

    /// <summary>
    /// False alarms are held at 2.5% up to ten snapshots, and then fall as 1/√N, as under the Bayesian information criterion.
    /// A long array is more data too, so four of its sensors count as a snapshot.
    /// </summary>
    private const double MostFalseAlarm = 0.025, FalseAlarmScale = 0.08, SensorsPerSnapshot = 4;

    /// <summary>Entry k is the sum of the first k thresholds.</summary>
    private readonly List<double> penalties = [0];

    public Manifold Manifold => Data.Manifold;

    /// <summary>B, whitened.</summary>
    public ComplexMatrix Factor { get; } = Noise.Whiten(Data.Factor);

    /// <summary>A matrix of B's shape that every fit may overwrite, so that the many trials of a search allocate none.</summary>
    public ComplexMatrix Scratch { get; } = new(Data.Factor.Rows, Data.Factor.Columns);

    /// <summary>The eigenpairs of BᴴB, whitened. The eigenvalues are also those of R.</summary>
    public Eigenpairs Spectrum => field ??= Decompose();

    /// <summary>The weight of the likelihood: the number of snapshots, of which a real one is worth half.</summary>
    public double Weight => (double)Data.SnapshotCount / Copies;

    /// <summary>The most sources that leave the noise a dimension of its own, and that can be fitted in seconds.</summary>
    public int MostSources => Math.Min((FreeSensors - 1) / Copies, Affordable);

    /// <summary>The most sources to look for unasked: N snapshots tell apart only MN/(N + 1).</summary>
    public int MostDetectable =>
        Math.Min(MostSources, (int)((long)FreeSensors * Data.SnapshotCount / (Data.SnapshotCount + 1L)) / Copies);

    /// <summary>A fit takes about MK² operations for K steering vectors.</summary>
    public int Affordable =>
        (int)Math.Clamp(Math.Sqrt((double)Limits.FitWork / Data.Sensors), Limits.SourcesOnAnyArray, Limits.Sources) / Copies;

    /// <summary>Steering vectors for each source.</summary>
    private int Copies => Manifold.IsMirrored ? 2 : 1;

    private int FreeSensors => Data.Sensors - Manifold.FixedTerms;

    /// <summary>The chance that noise alone passes for one more source.</summary>
    private double FalseAlarm =>
        Math.Min(MostFalseAlarm, FalseAlarmScale / Math.Sqrt(Math.Max(Data.SnapshotCount, Data.Sensors / SensorsPerSnapshot)));

    /// <summary>The number of independent places in the range, in the sense of Rice's formula.</summary>
    private double Cells => 1 + (Manifold.Cells / Copies);

    /// <summary>The negative log-likelihood N(ln det Q + tr Q⁻¹R), from the bracket's value for the whitened data.</summary>
    public double Cost(double whitened) => Weight * (whitened + Noise.LogDeterminant);

    /// <summary>
    /// No fit of this many sources has a lower cost, since this is the cost when their steering vectors are wholly free.
    /// </summary>
    public double LeastCost(int sources) =>
        (Copies * sources) + Manifold.FixedTerms is var rank && rank < Factor.Columns && Factor.Columns <= LargestRank
            ? Cost(SignalSpace.FreeFit(Spectrum.Values, rank, Data.Sensors, LeastNoise).Cost)
            : double.NegativeInfinity;

    /// <summary>A fit loses about 1 for each free entry of such vectors, and hardly ever less than half that.</summary>
    public double LeastMisfit(int rank) => Math.Max(rank * (Data.Sensors - rank - 0.5) / 2, 0);

    /// <summary>The share of the data's degrees of freedom that a fit of this many sources leaves to the noise.</summary>
    public double Freedom(int sources)
    {
        double k = (Copies * sources) + Manifold.FixedTerms, rank = Math.Min(k, Data.SnapshotCount);
        double parameters = (Manifold.Dimension * Copies * sources) + (rank * ((2 * k) - rank + 1));
        return Math.Max(1 - (parameters / (2.0 * Data.Sensors * Data.SnapshotCount)), LeastFreedom);
    }

    /// <summary>The gain in log-likelihood that this many sources must bring together.</summary>
    public double Penalty(int sources)
    {
        while (penalties.Count <= sources)
        {
            penalties.Add(penalties[^1] + Threshold(penalties.Count));
        }

        return penalties[sources];
    }

    /// <summary>
    /// The gain in log-likelihood that source number k must bring. At a fixed location twice the gain from noise is χ² with d
    /// degrees of freedom, one for each new entry of the source covariance. By Rice's formula, the chance that the gain crosses
    /// a level t somewhere in a range of dimension D is cells·t^((d + D)/2 − 1)·exp(−t)/Γ(d/2).
    /// </summary>
    private double Threshold(int k)
    {
        int d = (int)Math.Min((2 * (k + Manifold.FixedTerms)) - 1, 2L * Data.SnapshotCount);
        double odds = Math.Log(Cells / FalseAlarm), level = odds - (d % 2 == 1 ? Math.Log(Math.PI) / 2 : 0);
        for (double x = (d / 2.0) - 1; x > 0; x--)
        {
            level -= Math.Log(x);
        }

        // The level is now ln(cells / (false alarm·Γ(d/2))).
        double t = d + odds, power = ((d + Manifold.Dimension) / 2.0) - 1;
        for (int i = 0; i < ThresholdSteps; i++)
        {
            t = level + (power * Math.Log(t));
        }

        return t / Freedom(k);
    }

    /// <summary>A threshold allows for a search of the whole range, but the second of a close pair had only one place.</summary>
    public double Discount(Location[] places) =>
        Array.Exists(Manifold.Neighbours(places), pair =>
            (Manifold.Direction(places[pair.First]) - Manifold.Direction(places[pair.Second])).Length < Manifold.Beamwidth)
            ? Math.Min(Math.Log(Cells), LargestDiscount)
            : 0;

    private Eigenpairs Decompose()
    {
        using var temporaries = Temporaries.Begin();
        var spectrum = Eigenpairs.Of(Factor.Gram());
        temporaries.Keep(spectrum.Vectors);
        return spectrum;
    }
}
