using System.Numerics;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// A series as a polynomial trend, plus lines, plus noise: what is fitted by maximum likelihood, and the price in log-likelihood
/// that each part must earn. It also holds the fits' scratch memory, so one thread uses it at a time.
/// </summary>
internal sealed class SeriesModel
{
    /// <summary>A trend of degree 12 follows a steep exponential, and its powers of t keep half their digits.</summary>
    private const int HighestTerms = 13, SamplesPerTerm = 6;

    /// <summary>
    /// An autoregression predicts clean lines as exactly as lines do. With a floor this much higher, lines win.
    /// </summary>
    private const double ColouredRounding = 4;

    /// <summary>Noise passes for a line in at most 2% of series, and from 64 samples on the rate falls as 1/√M.</summary>
    private const double MostFalseAlarm = 0.02, FalseAlarmScale = 0.16;

    /// <summary>A needless parameter gains this much log-likelihood, which is χ²₁/2, once in a hundred times.</summary>
    private const double OnceInAHundred = 3.32;

    /// <summary>The most log-likelihood that the second of a close pair is let off, as it had only one place to be.</summary>
    private const double LargestDiscount = 2;

    /// <summary>However many parameters a fit has, the noise keeps this share of the data, so prices stay finite.</summary>
    private const double LeastFreedom = 0.05;

    /// <summary>The equation of a price is a contraction, which this many steps solve to more digits than matter.</summary>
    private const int PriceSteps = 8;

    /// <summary>A damped line may fall by a factor of e² from one sample to the next, or grow by e⁵ in the series.</summary>
    private const double FastestDecay = 2, MostGrowth = 5;

    /// <summary>A line that has decayed by e⁻²⁰⁰ is zero. Smaller numbers would be subnormal in products, and slow.</summary>
    private const double Vanished = 200;

    /// <summary>In steps. Rounding errs by half a step, and the fit that follows those errors may add a quarter.</summary>
    private const double LargestRounding = 0.75;

    private readonly Phasors phasors;
    private readonly double priceInBand, priceOutside;
    private ComplexMatrix? design;

    public SeriesModel(Sampling sampling, Band band, bool isDamped, double leastNoise, CancellationToken cancellation)
    {
        Sampling = sampling;
        Band = band;
        IsDamped = isDamped;
        LeastNoise = leastNoise;
        Cancellation = cancellation;
        Stated = SeriesNoise.Stated(sampling);
        MostTerms = Math.Clamp(sampling.Count / SamplesPerTerm, 1, isDamped ? 2 : HighestTerms);
        Polynomials = Legendre.Columns(sampling, MostTerms);
        Centre = sampling.Times[isDamped ? 0 : sampling.Count / 2];
        Lags = new double[ComplexMatrix.Padded(sampling.Count)];
        for (int m = 0; m < sampling.Count; m++)
        {
            Lags[m] = sampling.Times[m] - Centre;
        }

        phasors = new(Lags, sampling.Count);
        Strips = isDamped ? null : Strips.Of(sampling, Lags);
        double limit = sampling.Manifold.Limit, lowest = sampling.IsReal ? 0 : -limit;
        double cellsPerUnit = sampling.Manifold.Cells / (2 * limit);
        priceInBand = Price(cellsPerUnit * Math.Max(Math.Min(band.High, limit) - Math.Max(band.Low, lowest), 0));
        priceOutside = Price(cellsPerUnit * (limit - lowest));
    }

    public Sampling Sampling { get; }

    public Band Band { get; }

    public bool IsDamped { get; }

    /// <summary>The noise power is never taken to be lower than this, which is the rounding of the data.</summary>
    public double LeastNoise { get; }

    /// <summary>The step that the data were rounded to, or zero.</summary>
    public double Step { get; init; }

    public CancellationToken Cancellation { get; }

    /// <summary>White noise, with the errors that the caller stated.</summary>
    public SeriesNoise Stated { get; }

    /// <summary>The fewest terms of a trend. Damped lines may do without a constant, since one of them may be at zero.</summary>
    public int FewestTerms => IsDamped ? 0 : 1;

    public int MostTerms { get; }

    public ComplexMatrix Polynomials { get; }

    /// <summary>The time at which a line's column is 1. It is a sample's, so a line at the Nyquist frequency is real.</summary>
    public double Centre { get; }

    /// <summary>Each sample's time from the centre, padded like a column.</summary>
    public double[] Lags { get; }

    /// <summary>The cut that makes fits of steady lines fast, if the times allow one.</summary>
    public Strips? Strips { get; }

    /// <summary>Two columns that any step may overwrite. Long ones are slow to allocate.</summary>
    public ComplexMatrix Scratch => field ??= new(Sampling.Count, 1);

    public ComplexMatrix SecondScratch => field ??= new(Sampling.Count, 1);

    /// <summary>The number of real numbers in the data.</summary>
    public int Size => Sampling.Count * Sampling.Parts;

    /// <summary>The price of a parameter of the trend or the noise, by the Bayesian information criterion.</summary>
    public double ParameterPrice => Math.Log(Size) / 2;

    /// <summary>
    /// The price of a real number in the trend. In a short series the criterion admits a needless term several times in a
    /// hundred, and that may tip the choice between a line and its alias.
    /// </summary>
    public double TermPrice => Math.Max(ParameterPrice, OnceInAHundred / Sampling.Parts);

    /// <summary>A fit takes about MK² operations for K columns, of which a cosine has two.</summary>
    public int Affordable =>
        (int)Math.Clamp(Math.Sqrt((double)Limits.FitWork / Sampling.Count), Limits.SourcesOnAnyArray, Limits.Sources)
        / (Sampling.IsReal ? 2 : 1);

    /// <summary>The most lines that leave the noise a dimension of its own, and that can be fitted in seconds.</summary>
    public int MostLines => Math.Min((Sampling.Count - 2) / (Sampling.IsReal ? 2 : 1), Affordable);

    /// <summary>The most lines to look for unasked: M numbers tell apart only M/2 complex exponentials.</summary>
    public int MostDetectable => Math.Min(MostLines, (Sampling.Count - 1) / (Sampling.IsReal ? 4 : 2));

    /// <summary>The price of each parameter of a noise. Colour is cheaper than scatter, as a miss gives false lines.</summary>
    public double PriceIn(SeriesNoise noise) => noise.IsWhite ? Math.Max(ParameterPrice, OnceInAHundred) : ParameterPrice;

    /// <summary>Whether a residual may be nothing but the rounding of the data.</summary>
    public bool IsRounding(ComplexMatrix residual) => residual.SquaredNorm() <= LeastNoise * residual.Rows
        || (Step > 0 && Vectors.MaxAbs(residual.Data) <= LargestRounding * Step);

    /// <summary>The least σ² of a noise: that at which its innovations are rounding, which nothing predicts.</summary>
    public double LeastPower(SeriesNoise noise) =>
        noise.IsWhite ? LeastNoise : ColouredRounding * LeastNoise * Math.Exp(-noise.LogDeterminant / Sampling.Count);

    /// <summary>The negative log-likelihood at the best σ², up to a constant, from the whitened residual's energy.</summary>
    public double Cost(SeriesNoise noise, double energy)
    {
        double power = Math.Max(energy / Sampling.Count, LeastPower(noise));
        return Sampling.Parts * ((Sampling.Count * Math.Log(power)) + (energy / power) + noise.LogDeterminant) / 2;
    }

    /// <summary>The share of the data's degrees of freedom that so many parameters leave to the noise.</summary>
    public double Freedom(int parameters) => Math.Max(1 - ((double)parameters / Size), LeastFreedom);

    /// <summary>The log-likelihood that a line must gain, in a series much longer than its parameters are many.</summary>
    public double Price(Pole pole) =>
        (Band.Holds(pole.Frequency) ? priceInBand : priceOutside) + (IsDamped ? Math.Log(ParameterPrice + 1) : 0);

    /// <summary>The price of line k among others. Of two that are within a bin of each other, the upper is cheaper.</summary>
    public double Price(Pole[] poles, int k) => Price(poles[k])
        - (Array.Exists(poles, other => poles[k].Frequency - other.Frequency is > 0 and var apart && apart < Sampling.Bin)
            ? Math.Min(Math.Log(1 + (Sampling.Manifold.Cells / 2)), LargestDiscount)
            : 0);

    /// <summary>The nearest pole that a fit may have.</summary>
    public Pole Confine(Pole pole)
    {
        var manifold = Sampling.Manifold;
        double frequency = Band.IsStrict ? Math.Clamp(pole.Frequency, Band.Low, Band.High) : pole.Frequency;
        if (IsDamped)
        {
            double fastest = FastestDecay / Math.Min(Sampling.Times[1] - Sampling.Times[0], Sampling.Duration / Sampling.Count);
            pole = pole with { Damping = Math.Clamp(pole.Damping, -MostGrowth / Sampling.Duration, fastest) };
            frequency = manifold.Confine(frequency).X;
            return pole with { Frequency = Sampling.IsReal ? Math.Abs(frequency) : frequency };
        }

        return IsOwnMirror(pole) ? pole : new(manifold.ConfineSource(frequency).X);
    }

    /// <summary>Whether a line of a real series is at zero or at the Nyquist frequency, where it has no sine part.</summary>
    public bool IsOwnMirror(Pole pole) =>
        Sampling.IsReal && ((IsDamped && pole.Frequency == 0) || (Sampling.IsEven && pole.Frequency == Sampling.Manifold.Limit));

    /// <summary>The distance between two lines in frequency, the short way round.</summary>
    public double Distance(Pole a, Pole b) => Sampling.Manifold.Distance(a.Frequency, b.Frequency);

    /// <summary>The number of a line's cycles in the whole series.</summary>
    public double Cycles(Pole pole) => Math.Abs(pole.Frequency) / Sampling.Bin;

    /// <summary>Sets a matrix of one column to a line's shape.</summary>
    public void Shape(Pole pole, ComplexMatrix column)
    {
        phasors.Set(pole.Frequency, column);
        for (int m = 0; m < Sampling.Count && pole.Damping != 0; m++)
        {
            column[m, 0] *= pole.Damping * Lags[m] < Vanished ? Math.Exp(-pole.Damping * Lags[m]) : 0;
        }
    }

    /// <summary>Adds a multiple of a column to a series; to a real series, only its real part.</summary>
    public void Add(ComplexMatrix series, Complex factor, ComplexMatrix columns, int column = 0)
    {
        Vectors.Add(series.RealPart(0), factor.Real, columns.RealPart(column));
        Vectors.Add(series.RealPart(0), -factor.Imaginary, columns.ImaginaryPart(column));
        if (!Sampling.IsReal)
        {
            Vectors.Add(series.ImaginaryPart(0), factor.Real, columns.ImaginaryPart(column));
            Vectors.Add(series.ImaginaryPart(0), factor.Imaginary, columns.RealPart(column));
        }
    }

    /// <summary>A matrix of at least so many columns that the next fit overwrites, so that trials allocate none.</summary>
    public ComplexMatrix Columns(int columns) =>
        design = design is { } old && old.Columns >= columns ? old : new(Sampling.Count, columns + (columns / 2) + 1);

    /// <summary>
    /// By Rice's formula, the chance that noise gains more than t somewhere in a range is cells·√t·exp(−t), and exp(−t) at its
    /// edge (R. Baluev, 2008). The price is the t at which that is the rate of false alarms.
    /// </summary>
    private double Price(double cells)
    {
        double falseAlarm = Math.Min(MostFalseAlarm, FalseAlarmScale / Math.Sqrt(Sampling.Count)), price = 1;
        for (int i = 0; i < PriceSteps; i++)
        {
            price = Math.Log((1 + (cells * Math.Sqrt(price))) / falseAlarm);
        }

        return price;
    }
}
