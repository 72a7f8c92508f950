using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static SparrowSdp.Numerics.VectorLoops;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// White noise with a variance of its own in each sample, plus red noise whose correlation is exp(−|Δt|/τ): the first-order
/// autoregression for any times. A Kalman filter with one state whitens it exactly.
/// </summary>
internal sealed class MarkovNoise : SeriesNoise
{
    /// <summary>A product of variances is turned into a logarithm before it leaves this range.</summary>
    private const double SmallestProduct = 1e-100, LargestProduct = 1e100;

    /// <summary>The filter has settled when the variance of its state changes by less than this share.</summary>
    private const double Settled = 1e-13;

    private readonly Sampling sampling;

    /// <summary>In an even series the filter soon settles, so a few runs cover it.</summary>
    private readonly List<Run> runs;

    /// <param name="sampling">The times.</param>
    /// <param name="variances">The white part's shape, of a typical size of 1.</param>
    /// <param name="redShare">The share of the variance that is red.</param>
    /// <param name="time">τ, in steps.</param>
    /// <param name="parameters">The number of the above that were fitted.</param>
    [MethodImpl(Kernel)]
    public MarkovNoise(Sampling sampling, double[] variances, double redShare = 0, double time = 0, int parameters = 0)
    {
        this.sampling = sampling;
        Variances = variances;
        RedShare = redShare;
        CorrelationTime = time;
        Parameters = parameters;
        runs = new(sampling.IsComplete && sampling.Variances is null ? 0 : sampling.Count);
        double[] times = sampling.Times;
        double uncertainty = redShare, lag = 0, decay = 0, product = 1, logarithm = 0;
        for (int m = 0, end = 1; m < times.Length; m = end++)
        {
            if (m > 0 && redShare > 0 && times[m] - times[m - 1] != lag)
            {
                lag = times[m] - times[m - 1];
                decay = Math.Exp(-lag / time);
            }

            double kept = decay * decay, white = (1 - redShare) * variances[m];
            double predicted = (kept * uncertainty) + ((1 - kept) * redShare), total = predicted + white;
            double gain = predicted / total;
            if (Math.Abs((gain * white) - uncertainty) < Settled * uncertainty)
            {
                while (end < times.Length && times[end] - times[end - 1] == lag && variances[end] == variances[m])
                {
                    end++;
                }
            }

            runs.Add(new(m, end, decay, 1 / Math.Sqrt(total), gain));
            uncertainty = gain * white;
            logarithm += end - m > 1 ? (end - m - 1) * Math.Log(total) : 0;
            product *= total;
            if (product is < SmallestProduct or > LargestProduct)
            {
                logarithm += Math.Log(product);
                product = 1;
            }
        }

        LogDeterminant = logarithm + Math.Log(product);
    }

    /// <summary>The white part's shape.</summary>
    public double[] Variances { get; }

    public double RedShare { get; }

    /// <summary>τ, in steps.</summary>
    public double CorrelationTime { get; }

    public override bool IsWhite => RedShare == 0;

    /// <summary>One over the white part's deviations, padded like a column.</summary>
    private double[] Scales =>
        field ??= [.. Array.ConvertAll(Variances, variance => 1 / Math.Sqrt(variance)), .. new double[Width]];

    /// <summary>|Σ wₘxₘaₘ|² has the mean Σ wₘ²vₘ + Σ wₘwₙ·exp(−|tₘ − tₙ|/τ)·cos πν(tₘ − tₙ), over Σ wₘ = M.</summary>
    public override double Density(double frequency)
    {
        double sum = 0;
        Complex earlier = 0;
        foreach (var run in runs)
        {
            for (int m = run.Start; m < run.End; m++)
            {
                double weight = 1 / (sampling.Variances?[m] ?? 1), variance = RedShare + ((1 - RedShare) * Variances[m]);
                var term = Complex.FromPolarCoordinates(weight, Math.PI * frequency * sampling.Times[m]);
                earlier *= run.Decay;
                sum += (weight * weight * variance) + (2 * RedShare * RealDot(term, earlier));
                earlier += term;
            }
        }

        return sum / sampling.Count;
    }

    [MethodImpl(Kernel)]
    public override void Whiten(ComplexMatrix x, ComplexMatrix result, int column)
    {
        ReadOnlySpan<double> re = x.RealPart(0), im = x.ImaginaryPart(0);
        Span<double> whiteRe = result.RealPart(column), whiteIm = result.ImaginaryPart(column);
        if (IsWhite)
        {
            Weigh(x, result, column);
            return;
        }

        double stateRe = 0, stateIm = 0;
        foreach (var (start, end, decay, scale, gain) in CollectionsMarshal.AsSpan(runs))
        {
            // The new state is written so that it waits for only one operation on the old.
            double memory = (1 - gain) * decay;
            for (int m = start; m < end; m++)
            {
                (whiteRe[m], whiteIm[m]) = (scale * (re[m] - (decay * stateRe)), scale * (im[m] - (decay * stateIm)));
                stateRe = double.MultiplyAddEstimate(memory, stateRe, gain * re[m]);
                stateIm = double.MultiplyAddEstimate(memory, stateIm, gain * im[m]);
            }
        }
    }

    /// <summary>The steps of the filter, transposed and in reverse.</summary>
    [MethodImpl(Kernel)]
    protected override void WhitenAdjoint(ComplexMatrix w, ComplexMatrix result, int column)
    {
        Complex state = 0;
        for (int i = runs.Count - 1; i >= 0; i--)
        {
            var (start, end, decay, scale, gain) = runs[i];
            for (int m = end - 1; m >= start; m--)
            {
                Complex error = (scale * w[m, 0]) + (gain * state);
                result[m, column] = error;
                state = decay * (state - error);
            }
        }
    }

    /// <summary>With no red part, whitening only scales each sample.</summary>
    [MethodImpl(Kernel)]
    private void Weigh(ComplexMatrix x, ComplexMatrix result, int column)
    {
        double[] scales = Scales;
        for (int m = 0, stride = x.Stride, start = result.Start(column); m < stride; m += Width)
        {
            Store(result.Data, start + m, Load(scales, m) * Load(x.Data, m));
            Store(result.Data, start + stride + m, Load(scales, m) * Load(x.Data, stride + m));
        }
    }

    /// <summary>Samples in a row that the filter treats alike.</summary>
    /// <param name="Start">The first.</param>
    /// <param name="End">The one after the last.</param>
    /// <param name="Decay">The correlation of each one's red part with that of the sample before.</param>
    /// <param name="Scale">One over the innovation's deviation.</param>
    /// <param name="Gain">Kalman's gain.</param>
    private readonly record struct Run(int Start, int End, double Decay, double Scale, double Gain);
}
