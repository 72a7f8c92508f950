using System.Numerics;
using SparrowSdp.Sparrow.Pipeline;
using SparrowSdp.Sparrow.Series;

namespace SparrowSdp.Sparrow;

/// <summary>The lines in a time series, and the evidence for them.</summary>
public sealed class SpectrumEstimate
{
    private readonly Sampling sampling;
    private readonly SeriesNoise noise;

    /// <summary>The series less its trend, times the weights, on the fit's scale.</summary>
    private readonly ComplexMatrix weighted;

    /// <summary>Steps per unit of time; the square of a line's amplitude over that of its sum; σ² on the fit's scale.</summary>
    private readonly double rate, powerUnit, fittedNoise;

    internal SpectrumEstimate(Timeline timeline, Findings found, SpectralLine[] lines, Band band, List<Warning> warnings)
    {
        var fit = found.Fit;
        sampling = fit.Model.Sampling;
        noise = fit.Noise;
        weighted = fit.Model.Stated.WhitenAdjoint(fit.Model.Stated.Whiten(fit.Restored(Reals.Range(fit.Count))));
        rate = timeline.Rate;
        powerUnit = Math.Pow((IsReal ? 2 : 1) * found.Scale / sampling.Count, 2);
        fittedNoise = fit.NoisePower;

        var (first, last) = found.Extent;
        Lines = Array.AsReadOnly(lines);
        Mean = found.Mean;
        Trend = Array.AsReadOnly(
            found.Trend.Length > 1 ? Legendre.ToPowers(found.Trend, first / rate, (last - first) / rate) : []);
        Noise = noise is MarkovNoise { IsWhite: false } red
            ? new([], red.RedShare, red.CorrelationTime / rate)
            : new((noise as Autoregression)?.Coefficients ?? [], 0, null);
        Samples = found.Count;
        Spikes = Array.AsReadOnly([.. found.Spikes.Select(timeline.Row).Order()]);
        SampleRate = IsEven ? rate : rate * (sampling.Count - 1) / sampling.Duration;
        Origin = timeline.Origin;
        Band = (timeline.FrequencyOf(band.Low), timeline.FrequencyOf(band.High));
        Resolution = timeline.FrequencyOf(sampling.Bin);
        NoisePower = found.NoisePower;
        Lambda = found.Optimum.Lambda * found.Scale;
        Optimum = found.Optimum.InUnits(found.Scale, rate);
        Warnings = warnings.AsReadOnly();
    }

    /// <summary>The answer: the lines, strongest first.</summary>
    public IReadOnlyList<SpectralLine> Lines { get; }

    /// <summary>
    /// Where there are no <see cref="Lines"/>, the best candidate for one. It is not significant: noise alone could give it.
    /// </summary>
    public SpectralLine? Candidate { get; internal init; }

    /// <summary>The constant offset, fitted together with the lines. With a trend, it is the trend's mean.</summary>
    public Complex Mean { get; }

    /// <summary>The coefficients of 1, t, t², ... in the trend, which includes the offset; empty if there is no trend.</summary>
    public IReadOnlyList<Complex> Trend { get; }

    /// <summary>The kind of noise that the data chose.</summary>
    public SpectrumNoise Noise { get; }

    /// <summary>Whether the series is real, so that each line is a cosine.</summary>
    public bool IsReal => sampling.IsReal;

    /// <summary>Whether the samples are evenly spaced, apart from missing ones.</summary>
    public bool IsEven => sampling.IsEven;

    /// <summary>The number of samples, not counting missing ones or those that were left out.</summary>
    public int Samples { get; }

    /// <summary>The indices, from 0, of the samples that were left out as spikes.</summary>
    public IReadOnlyList<int> Spikes { get; }

    /// <summary>Samples per unit of time; for uneven times, on average.</summary>
    public double SampleRate { get; }

    /// <summary>The time at which t = 0 for the lines and the trend: that of the first sample in the span.</summary>
    public double Origin { get; }

    /// <summary>The frequencies that were searched.</summary>
    public (double Low, double High) Band { get; }

    /// <summary>The distance from a peak of the <see cref="Periodogram"/> to its first null.</summary>
    public double Resolution { get; }

    /// <summary>The noise variance: as given, or that of what the trend and the lines leave.</summary>
    public double NoisePower { get; }

    /// <summary>The regularisation parameter λ.</summary>
    public double Lambda { get; }

    /// <summary>The convex program's own solution for the whitened series less its trend. A cosine is two atoms, at ±f.</summary>
    public Optimum Optimum { get; }

    /// <summary>What to know before trusting the answer.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>
    /// The periodogram of the series less its trend, scaled so that a lone line's peak is its amplitude squared. That of a
    /// series too long to fit in one piece is of one stretch.
    /// </summary>
    public double[] Periodogram(IReadOnlyList<double> frequencies) =>
        sampling.Manifold.Response(weighted, Location.OnLine(frequencies, -2 / rate), powerUnit);

    /// <summary>The mean height that the fitted noise alone would give the <see cref="Periodogram"/>.</summary>
    public double[] NoiseFloor(IReadOnlyList<double> frequencies) => Array.ConvertAll(
        Location.OnLine(frequencies, 2 / rate), at => powerUnit * sampling.Count * fittedNoise * noise.Density(at.X));
}
