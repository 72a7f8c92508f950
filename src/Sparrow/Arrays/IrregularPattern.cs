using System.Numerics;
using SparrowSdp.Sparrow.Numerics;

namespace SparrowSdp.Sparrow.Arrays;

/// <summary>
/// q for any positions. The samples come from a non-uniform FFT: each sensor is smeared over an even grid with a Gaussian, whose
/// known transform is then divided out. They are good to about 1e-11.
/// </summary>
internal sealed class IrregularPattern : Pattern
{
    /// <summary>The Gaussian is exp(−x²/4τ), cut off at this many grid points each way.</summary>
    private const int Reach = 13;

    private const double Tau = 1.4;

    private readonly SensorArray array;
    private readonly ComplexMatrix w;

    public IrregularPattern(SensorArray array, ComplexMatrix w)
    {
        (this.array, this.w) = (array, w);

        // q has no period, so its swing is measured over the range and two beamwidths beyond, and doubled to be safe.
        // A tiny array counts as a longer one, whose bounds hold for it too.
        double aperture = Math.Max(array.Aperture, 4), edge = array.Limit + (4 / aperture);
        int n = Fourier.LengthFor(2 * edge * Oversampling * aperture);
        (Start, Spacing) = (-edge, 4 * edge / n);
        Samples = Scan(n, 2 * edge / Math.PI);
        Smoothness = (Math.PI * aperture, Samples[Reals.IndexOfLargest(Samples)]);
    }

    public override (double Value, double Slope) At(double frequency)
    {
        var products = w.AdjointTimes(array.WithDerivatives(array.Steering([frequency]), 1));
        return (products.SquaredNorm(0), 2 * ComplexMatrix.Dot(products, 0, products, 1).Real);
    }

    /// <summary>The middle half of a transform of length n, where the Gaussian's aliases are negligible.</summary>
    private double[] Scan(int n, double pointsPerRate)
    {
        var (nearest, weights) = (new int[array.Count], new double[array.Count * 2 * Reach]);
        for (int m = 0, next = 0; m < array.Count; m++)
        {
            double place = array.Rates[m] * pointsPerRate;
            nearest[m] = (int)Math.Floor(place) - Reach + 1;
            for (int point = nearest[m]; point < nearest[m] + (2 * Reach); point++)
            {
                weights[next++] = Math.Exp((point - place) * (place - point) / (4 * Tau));
            }
        }

        var (fourier, re, im, samples) = (Fourier.UpTo(n), new double[n], new double[n], new double[(n / 2) + 1]);
        for (int j = 0; j < w.Columns; j++)
        {
            Array.Clear(re);
            Array.Clear(im);
            for (int m = 0, next = 0; m < array.Count; m++)
            {
                Complex value = w[m, j];
                for (int point = nearest[m]; point < nearest[m] + (2 * Reach); point++, next++)
                {
                    re[point & (n - 1)] += weights[next] * value.Real;
                    im[point & (n - 1)] -= weights[next] * value.Imaginary;
                }
            }

            fourier.Transform(re, im);
            for (int i = 0; i < samples.Length; i++)
            {
                int bin = (i - (n / 4)) & (n - 1);
                samples[i] += (re[bin] * re[bin]) + (im[bin] * im[bin]);
            }
        }

        for (int i = 0; i < samples.Length; i++)
        {
            double angle = 2 * Math.PI * (i - (n / 4)) / n;
            samples[i] *= Math.Exp(2 * Tau * angle * angle) / (4 * Math.PI * Tau);
        }

        return samples;
    }
}
