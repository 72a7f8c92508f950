using System.Numerics;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// Fits an autoregression to an even series by Burg's method, over all its unbroken runs together (S. de Waele and
/// P. Broersen, 2000), and chooses the order by the Bayesian information criterion.
/// </summary>
internal static class Burg
{
    /// <summary>Enough for a spectrum with a dozen humps, and cheap beside the fit of as many lines.</summary>
    public const int HighestOrder = 32;

    /// <summary>Each order needs this many stretches of its length to be estimated from.</summary>
    private const int WindowsPerOrder = 12;

    /// <summary>The search ends when this many orders in a row have not earned their price.</summary>
    private const int Patience = 8;

    /// <summary>The partial autocorrelations up to the order chosen.</summary>
    public static Complex[] Reflections(SeriesModel model, ComplexMatrix residual)
    {
        var sampling = model.Sampling;
        int n = sampling.Count;
        int[] breaks = sampling.IsComplete ? [] : [.. Enumerable.Range(1, n - 1).Where(m => Lag(sampling, m) > 1)];
        int[] runs = [.. breaks.Append(n).Zip(breaks.Prepend(0), (end, start) => end - start)];

        // At the order p, the window from sample i to i + p has its forward error at i + p and its backward error at i.
        ComplexMatrix forward = model.Scratch, backward = model.SecondScratch;
        residual.Column(0).CopyTo(forward.Column(0));
        residual.Column(0).CopyTo(backward.Column(0));
        double least = Math.Max(model.LeastNoise * n / residual.SquaredNorm(), Autoregression.LeastInnovation);
        double variance = 1, gain = 0, bestGain = 0;
        List<Complex> reflections = [];
        int best = 0;
        for (int p = 1; p <= Math.Min(HighestOrder, best + Patience) && variance > 2 * least; p++)
        {
            int windows = runs.Sum(run => Math.Max(run - p, 0));
            if (windows < WindowsPerOrder * p)
            {
                break;
            }

            // A window that spans a break counts for nothing. Those that did so at the last order are zero already.
            foreach (int start in breaks)
            {
                forward[Math.Min(start + p - 1, n - 1), 0] *= start + p - 1 < n ? 0 : 1;
                backward[Math.Max(start - p, 0), 0] *= start >= p ? 0 : 1;
            }

            double largest = Math.Sqrt(1 - (least / variance));
            Complex reflection = sampling.IsReal
                ? Advance(forward.RealPart(0)[p..], backward.RealPart(0)[..^p], largest)
                : Advance(forward, backward, p, largest);
            double left = 1 - reflection.SquaredMagnitude();
            reflections.Add(reflection);
            variance *= left;
            gain += sampling.Parts * ((-windows * Math.Log(left) / 2) - model.ParameterPrice);
            if (gain > bestGain)
            {
                (best, bestGain) = (p, gain);
            }
        }

        return [.. reflections.Take(best)];
    }

    private static double Lag(Sampling sampling, int row) => sampling.Times[row] - sampling.Times[row - 1];

    /// <summary>k = 2 Σ f·b̄ / Σ(|f|² + |b|²), limited in size; then f becomes f − kb, and b becomes b − k̄f.</summary>
    private static Complex Advance(ComplexMatrix forward, ComplexMatrix backward, int order, double largest)
    {
        Span<double> fr = forward.RealPart(0)[order..], fi = forward.ImaginaryPart(0)[order..];
        Span<double> br = backward.RealPart(0)[..^order], bi = backward.ImaginaryPart(0)[..^order];
        double power = Vectors.Dot(fr, fr) + Vectors.Dot(fi, fi) + Vectors.Dot(br, br) + Vectors.Dot(bi, bi);
        var cross = new Complex(Vectors.Dot(fr, br) + Vectors.Dot(fi, bi), Vectors.Dot(fi, br) - Vectors.Dot(fr, bi));
        Complex k = power > 0 ? 2 * cross / power : 0;
        k *= Math.Min(largest / k.Magnitude, 1);

        // In terms of the new f, the new b is (1 − |k|²)b − k̄f, so neither needs a copy.
        SplitComplex.Add(fr, fi, -k, br, bi);
        Vectors.Scale(br, 1 - k.SquaredMagnitude());
        Vectors.Scale(bi, 1 - k.SquaredMagnitude());
        SplitComplex.Add(br, bi, -Complex.Conjugate(k), fr, fi);
        return k;
    }

    /// <summary>The same for a real series, in half the time.</summary>
    private static double Advance(Span<double> f, Span<double> b, double largest)
    {
        double power = Vectors.Dot(f, f) + Vectors.Dot(b, b);
        double k = power > 0 ? Math.Clamp(2 * Vectors.Dot(f, b) / power, -largest, largest) : 0;
        Vectors.Add(f, -k, b);
        Vectors.Scale(b, 1 - (k * k));
        Vectors.Add(b, -k, f);
        return k;
    }
}
