namespace SparrowSdp.Validation.Spectra;

/// <summary>The generalised Lomb-Scargle periodogram: a weighted fit of a constant and one cosine at each frequency.</summary>
internal static class LombScargle
{
    /// <summary>Grid points for each 1/duration.</summary>
    private const int Oversampling = 10;

    /// <summary>The grid misses a peak's top by up to 1% of its height. So round its highest points it is made finer.</summary>
    private const int Finalists = 20, Refinement = 20;

    /// <summary>The frequency of the highest point up to a limit: on the grid, and between its points. Times ascend.</summary>
    public static (double OnGrid, double Exact) Peak(double[] times, double[] values, double[] errors, double highest)
    {
        double total = errors.Sum(error => 1 / (error * error)), step = 1 / (times[^1] - times[0]) / Oversampling;
        double[] weights = Array.ConvertAll(errors, error => 1 / (error * error) / total);
        double mean = weights.Zip(values, (weight, value) => weight * value).Sum();
        double Power(double frequency)
        {
            double c = 0, s = 0, cc = 0, cs = 0, yc = 0, ys = 0;
            for (int m = 0; m < times.Length; m++)
            {
                var (sin, cos) = Math.SinCos(Math.Tau * frequency * times[m]);
                double w = weights[m], y = values[m] - mean;
                (c, s, cc, cs) = (c + (w * cos), s + (w * sin), cc + (w * cos * cos), cs + (w * cos * sin));
                (yc, ys) = (yc + (w * y * cos), ys + (w * y * sin));
            }

            double ss = 1 - cc - (s * s);
            (cc, cs) = (cc - (c * c), cs - (c * s));
            return ((ss * yc * yc) + (cc * ys * ys) - (2 * cs * yc * ys)) / ((cc * ss) - (cs * cs));
        }

        var grid = Enumerable.Range(1, (int)(highest / step)).Select(k => k * step).OrderByDescending(Power).ToList();
        var between = from point in grid.Take(Finalists)
                      from k in Enumerable.Range(-Refinement / 2, Refinement + 1)
                      select point + (k * step / Refinement);
        return (grid[0], between.MaxBy(Power));
    }
}
