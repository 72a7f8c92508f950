using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Fourier = SparrowSdp.Numerics.Fourier;

namespace SparrowSdp.Sparrow.Wideband;

/// <summary>
/// Cuts samples that arrive in blocks into half-overlapped Hann windows, and gives each window's cells: one complex number for
/// each bin and sensor. A·cos(2πft + φ) at a bin's frequency gives cells of modulus A.
/// </summary>
internal sealed class ShortTimeTransform(BinPlan plan, int sensors)
{
    private readonly int window = plan.Window, bins = Math.Max(plan.Count, 1);
    private readonly Fourier? fast = BitOperations.IsPow2(plan.Window) ? Fourier.UpTo(plan.Window) : null;
    private readonly double[] real = new double[plan.Window], imaginary = new double[plan.Window];

    /// <summary>The samples of the window being filled, a row for each sensor.</summary>
    private readonly Complex[][] pending = [.. Enumerable.Range(0, sensors).Select(_ => new Complex[plan.Window])];

    /// <summary>For each bin, the cells' summed power, and that power times its distance in bins from the bin's middle.</summary>
    private readonly (double Power, double Moment)[] centroids = new (double, double)[Math.Max(plan.Count, 1)];

    /// <summary>A band that holds no bin is moved onto the bin below its middle, by turning the samples at this rate.</summary>
    private readonly double between = plan.Count > 0 ? 0 : ((plan.Frequency(0) - plan.Centre) / plan.Spacing) - plan.First;

    private int filled;

    /// <summary>The cells of each window that this block completes, bin by bin with the sensors innermost.</summary>
    public IEnumerable<Complex[]> Add(ComplexMatrix block)
    {
        for (int t = 0; t < block.Columns; t++)
        {
            for (int m = 0; m < sensors; m++)
            {
                pending[m][filled] = block[m, t];
            }

            if (++filled == window)
            {
                yield return Cells();
                filled = window - (window / 2);
                Array.ForEach(pending, row => Array.Copy(row, window / 2, row, 0, filled));
            }
        }
    }

    /// <summary>How far the power in a bin lies above the bin's middle, in bins (F. Auger and P. Flandrin, 1995).</summary>
    public double Offset(int bin) => centroids[bin].Power > 0 ? centroids[bin].Moment / centroids[bin].Power : 0;

    private Complex[] Cells()
    {
        var cells = new Complex[bins * sensors];
        double gain = (plan.IsReal ? 4.0 : 2.0) / window;
        for (int m = 0; m < sensors; m++)
        {
            Transform(pending[m]);
            for (int bin = 0, k = plan.First; bin < bins; bin++, k++)
            {
                // The Hann window is three taps on the plain transform. For a tone δ bins higher, their slope is δ times their
                // sum.
                Complex below = Plain(k - 1), above = Plain(k + 1);
                Complex cell = cells[(bin * sensors) + m] = gain * ((Plain(k) / 2) - ((below + above) / 4));
                centroids[bin].Power += cell.SquaredMagnitude();
                centroids[bin].Moment += gain * RealDot(cell, below - above) / 4;
            }
        }

        return cells;
    }

    /// <summary>Σ x[t] exp(−2πj·kt/n). A real window's mean is left out, unless there is just one frequency.</summary>
    private Complex Plain(int k)
    {
        int index = (window - k) % window;
        return k == 0 && plan.IsReal && bins > 1 ? 0 : new Complex(real[index], imaginary[index]);
    }

    /// <summary>Leaves Σ x[t] exp(+2πj·kt/n) in the two arrays.</summary>
    private void Transform(Complex[] samples)
    {
        if (between != 0)
        {
            samples = [.. samples.Select((x, t) => x * Complex.FromPolarCoordinates(1, -Math.Tau * between * t / window))];
        }

        if (fast is null)
        {
            MathNet.Numerics.IntegralTransforms.Fourier.Inverse(samples = [.. samples], FourierOptions.NoScaling);
        }

        for (int t = 0; t < window; t++)
        {
            (real[t], imaginary[t]) = (samples[t].Real, samples[t].Imaginary);
        }

        fast?.Transform(real, imaginary);
    }
}
