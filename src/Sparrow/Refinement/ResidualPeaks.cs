using SparrowSdp.Sparrow.Arrays;
using SparrowSdp.Sparrow.Numerics;

namespace SparrowSdp.Sparrow.Refinement;

/// <summary>
/// Where one more source would explain most: the peaks of aᴴΠ⊥RΠ⊥a / aᴴΠ⊥a. The quotient stays finite beside a source already
/// fitted, and peaks there when that source is really two.
/// </summary>
internal sealed class ResidualPeaks
{
    private readonly Likelihood fit;
    private readonly double[] frequencies, heights;

    public ResidualPeaks(Likelihood fit)
    {
        this.fit = fit;
        var (array, pattern) = (fit.Model.Array, Pattern.Of(fit.Model.Array, fit.Residual()));
        double[] explained = Pattern.Of(array, fit.Basis()).Samples, gains = new double[explained.Length];
        for (int i = 0; i < gains.Length; i++)
        {
            double frequency = pattern.Start + (i * pattern.Spacing), left = array.Count - explained[i];
            bool allowed = Math.Abs(fit.Model.Confine(frequency) - frequency) < pattern.Spacing;
            gains[i] = allowed && left > 1e-8 * array.Count ? pattern.Samples[i] / left : 0;
        }

        var (places, values) = (new List<double>(), new List<double>());
        for (int i = 0; i < gains.Length; i++)
        {
            double before = i > 0 ? gains[i - 1] : 0, after = i + 1 < gains.Length ? gains[i + 1] : 0;
            if (gains[i] > before && gains[i] >= after)
            {
                double shift = before > 0 && after > 0 ? Pattern.Vertex(before, gains[i], after) : 0;
                places.Add(fit.Model.Confine(pattern.Start + ((i + shift) * pattern.Spacing)));
                values.Add(gains[i]);
            }
        }

        int[] order = Reals.Order(Reals.Times([.. values], -1));
        (frequencies, heights) = (Reals.Pick([.. places], order), Reals.Pick([.. values], order));
    }

    /// <summary>The peaks' frequencies, highest first.</summary>
    public ReadOnlySpan<double> Frequencies => frequencies;

    /// <summary>The power along the best new steering vector; for noise alone, a few times the noise power.</summary>
    public double Highest => heights.Length > 0 ? heights[0] : 0;

    /// <summary>
    /// The highest peak, with all others that are neither noise nor near enough or low enough to be a sidelobe.
    /// </summary>
    public List<double> Clear(int most)
    {
        var (array, clear) = (fit.Model.Array, new List<double>());
        double excess = Math.Log(100.0 * heights.Length) / fit.Model.Data.SnapshotCount;
        double typical = heights.Length > 0 ? Math.Max(heights[heights.Length / 2], fit.Model.LeastNoise) : 0;
        double level = Math.Max(typical * (1 + excess + Math.Sqrt(excess)) * 0.8, typical + ((Highest - typical) / 5));
        for (int i = 0; i < heights.Length && clear.Count < most && (i == 0 || heights[i] > level); i++)
        {
            if (clear.TrueForAll(other => Math.Abs(array.Difference(other, frequencies[i])) > 1.6 * array.Beamwidth))
            {
                clear.Add(frequencies[i]);
            }
        }

        return clear;
    }
}
