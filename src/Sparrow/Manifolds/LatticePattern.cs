using System.Numerics;

namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>
/// On a lattice q is a trigonometric polynomial, Re Σ c[d] exp(jπν·step·d), whose c are the diagonal sums of WWᴴ.
/// </summary>
internal sealed class LatticePattern : LinePattern
{
    /// <summary>Up to this many sensors, forming WWᴴ is faster than transforming each column.</summary>
    private const int MostSensorsSummed = 64;

    /// <summary>A trigonometric polynomial swings at most 1/cos(π/8) times as far as it does on 8 samples a period.</summary>
    private const double SwingBetweenSamples = 1.083;

    private readonly Complex[] lags;
    private readonly double rate;

    public LatticePattern(LinearArray array, ComplexMatrix w)
        : base(array)
    {
        var lattice = array.Lattice!;
        int n = Fourier.LengthFor(Oversampling * (lattice.Length - 1));
        var fourier = Fourier.UpTo(n);
        lags = w.Rows <= MostSensorsSummed ? SumDiagonals(lattice, w) : Correlate(lattice, w, fourier);
        rate = Math.PI * lattice.Step;

        // Alternating signs start the transform at −π.
        var (re, im) = (new double[n + 1], new double[n]);
        for (int d = 0, sign = 1; d < lags.Length; d++, sign = -sign)
        {
            (re[d], im[d]) = (sign * lags[d].Real, sign * lags[d].Imaginary);
        }

        fourier.Transform(re, im);
        re[n] = re[0];
        var (least, most) = Reals.Extremes(re);
        Samples = re;
        Start = -1 / lattice.Step;
        Spacing = 2 / lattice.Step / n;
        Smoothness = (Math.PI * array.Aperture, SwingBetweenSamples * (most - least) / 2);
    }

    public override (double Value, double Slope) At(double frequency)
    {
        // Horner's rule, for the polynomial in z and for its derivative.
        var (sin, cos) = Math.SinCos(rate * frequency);
        Complex z = new(cos, sin), value = default, derivative = default;
        for (int d = lags.Length - 1; d >= 0; d--)
        {
            derivative = MultiplyAdd(derivative, z, value);
            value = MultiplyAdd(value, z, lags[d]);
        }

        return (value.Real, -rate * (derivative * z).Imaginary);
    }

    private static Complex[] SumDiagonals(Lattice lattice, ComplexMatrix w)
    {
        using var temporaries = Temporaries.Begin();
        var outer = w.OuterGram();
        int[] indices = lattice.Indices;
        var lags = new Complex[lattice.Length];
        for (int j = 0; j < indices.Length; j++)
        {
            lags[0] += outer[j, j].Real;
            for (int i = j + 1; i < indices.Length; i++)
            {
                var (lag, entry) = (indices[i] - indices[j], outer[i, j]);
                lags[Math.Abs(lag)] += new Complex(2 * entry.Real, 2 * Math.Sign(lag) * entry.Imaginary);
            }
        }

        return lags;
    }

    /// <summary>The same sums with nothing M×M, as the transform of the columns' total power spectrum.</summary>
    private static Complex[] Correlate(Lattice lattice, ComplexMatrix w, Fourier fourier)
    {
        int n = Fourier.LengthFor((2 * lattice.Length) - 1);
        double[] re = new double[n], im = new double[n], power = new double[n];
        for (int j = 0; j < w.Columns; j++)
        {
            for (int m = 0; m < w.Rows; m++)
            {
                (re[lattice.Indices[m]], im[lattice.Indices[m]]) = (w[m, j].Real, w[m, j].Imaginary);
            }

            fourier.Transform(re, im);
            for (int i = 0; i < n; i++)
            {
                power[i] += (re[i] * re[i]) + (im[i] * im[i]);
                (re[i], im[i]) = (0, 0);
            }
        }

        fourier.Transform(power, im);
        var lags = new Complex[lattice.Length];
        for (int d = 0; d < lags.Length; d++)
        {
            lags[d] = new Complex(power[d], -im[d]) * ((d == 0 ? 1.0 : 2.0) / n);
        }

        return lags;
    }
}
