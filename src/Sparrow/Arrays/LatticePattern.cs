using System.Numerics;
using SparrowSdp.Sparrow.Numerics;

namespace SparrowSdp.Sparrow.Arrays;

/// <summary>
/// On a lattice q is a trigonometric polynomial, Re Σ c[d] exp(jπν·step·d), whose c are the diagonal sums of WWᴴ.
/// </summary>
internal sealed class LatticePattern : Pattern
{
    private readonly Complex[] lags;
    private readonly double rate;

    public LatticePattern(SensorArray array, ComplexMatrix w)
    {
        int n = Fourier.LengthFor(Oversampling * (array.Length - 1));
        var fourier = Fourier.UpTo(n);
        lags = array.Count <= 64 ? SumDiagonals(array, w) : Correlate(array, w, fourier);
        rate = Math.PI * array.Step;

        // Alternating signs start the transform at −π.
        var (re, im) = (new double[n], new double[n]);
        for (int d = 0, sign = 1; d < lags.Length; d++, sign = -sign)
        {
            (re[d], im[d]) = (sign * lags[d].Real, sign * lags[d].Imaginary);
        }

        fourier.Transform(re, im);
        var (samples, least, most) = (new double[n + 1], re[0], re[0]);
        for (int i = 0; i <= n; i++)
        {
            samples[i] = re[i & (n - 1)];
            (least, most) = (double.MinNative(least, samples[i]), double.MaxNative(most, samples[i]));
        }

        // Between samples this dense, a trigonometric polynomial swings at most 1/cos(π/8) times as far as on them.
        (Samples, Start, Spacing) = (samples, -1 / array.Step, 2 / array.Step / n);
        Smoothness = (Math.PI * array.Aperture, 1.083 * (most - least) / 2);
    }

    public override (double Value, double Slope) At(double frequency)
    {
        var (sin, cos) = Math.SinCos(rate * frequency);
        Complex z = new(cos, sin), value = default, derivative = default;
        for (int d = lags.Length - 1; d >= 0; d--)
        {
            derivative = (derivative * z) + value;
            value = (value * z) + lags[d];
        }

        return (value.Real, -rate * (derivative * z).Imaginary);
    }

    private static Complex[] SumDiagonals(SensorArray array, ComplexMatrix w)
    {
        using var temporaries = Temporaries.Begin();
        var (lags, outer, indices) = (new Complex[array.Length], w.OuterGram(), array.Indices);
        for (int j = 0; j < indices.Length; j++)
        {
            for (int i = 0; i < indices.Length; i++)
            {
                if (indices[i] >= indices[j])
                {
                    lags[indices[i] - indices[j]] += outer[i, j] * (i == j ? 1 : 2);
                }
            }
        }

        return lags;
    }

    /// <summary>The same sums with nothing M×M, as the transform of the columns' total power spectrum.</summary>
    private static Complex[] Correlate(SensorArray array, ComplexMatrix w, Fourier fourier)
    {
        int n = Fourier.LengthFor((2 * array.Length) - 1);
        var (re, im, power) = (new double[n], new double[n], new double[n]);
        for (int j = 0; j < w.Columns; j++)
        {
            for (int m = 0; m < array.Count; m++)
            {
                (re[array.Indices[m]], im[array.Indices[m]]) = (w[m, j].Real, w[m, j].Imaginary);
            }

            fourier.Transform(re, im);
            for (int i = 0; i < n; i++)
            {
                power[i] += (re[i] * re[i]) + (im[i] * im[i]);
                (re[i], im[i]) = (0, 0);
            }
        }

        fourier.Transform(power, im);
        var lags = new Complex[array.Length];
        for (int d = 0; d < lags.Length; d++)
        {
            lags[d] = new Complex(power[d], -im[d]) * ((d == 0 ? 1.0 : 2.0) / n);
        }

        return lags;
    }
}
