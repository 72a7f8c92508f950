using System.Numerics;

namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>
/// q for any positions. The samples come from a non-uniform FFT: each sensor is smeared over an even grid with a Gaussian, whose
/// known transform is then divided out. They are good to about 1e-11.
/// </summary>
internal sealed class IrregularPattern : LinePattern
{
    /// <summary>The Gaussian is exp(−x²/4τ), cut off at this many grid points each way.</summary>
    private const int Reach = 13;

    /// <summary>τ. It balances the error of cutting the Gaussian off against that of its aliases.</summary>
    private const double Tau = 1.4;

    /// <summary>A tiny array counts as one of this many half wavelengths, whose bounds hold for it too.</summary>
    private const double ShortestAperture = 4;

    private readonly ComplexMatrix w;

    public IrregularPattern(LinearArray array, ComplexMatrix w)
        : base(array)
    {
        this.w = w;

        // q has no period, so its swing is measured over the range and two beamwidths beyond, and doubled to be safe.
        double aperture = Math.Max(array.Aperture, ShortestAperture), edge = array.Limit + (4 / aperture);
        int n = Fourier.LengthFor(2 * edge * Oversampling * aperture);
        Start = -edge;
        Spacing = 4 * edge / n;
        Samples = Scan(n, 2 * edge / Math.PI);
        Smoothness = (Math.PI * aperture, Samples[Reals.IndexOfLargest(Samples)]);
    }

    public override (double Value, double Slope) At(double frequency)
    {
        var products = w.AdjointTimes(Manifold.Derivatives([frequency], Manifold.Steering([frequency]), 0, 1));
        return (products.SquaredNorm(0), 2 * ComplexMatrix.RealDot(products, 0, products, 1));
    }

    /// <summary>The middle half of a transform of length n, where the Gaussian's aliases are negligible.</summary>
    private double[] Scan(int n, double pointsPerRate)
    {
        var nearest = new int[w.Rows];
        var weights = new double[w.Rows * 2 * Reach];
        for (int m = 0, next = 0; m < w.Rows; m++)
        {
            double place = Manifold.Rates[m] * pointsPerRate;
            nearest[m] = (int)Math.Floor(place) - Reach + 1;
            for (int point = nearest[m]; point < nearest[m] + (2 * Reach); point++)
            {
                weights[next++] = Math.Exp((point - place) * (place - point) / (4 * Tau));
            }
        }

        var fourier = Fourier.UpTo(n);
        double[] re = new double[n], im = new double[n], samples = new double[(n / 2) + 1];
        for (int j = 0; j < w.Columns; j++)
        {
            Array.Clear(re);
            Array.Clear(im);
            for (int m = 0, next = 0; m < w.Rows; m++)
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
