using System.Numerics;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// Finds the step that samples were rounded to, by a converter or in print. The rounding errors of a clean periodic signal
/// repeat with it, and would pass for hundreds of faint lines.
/// </summary>
internal static class Quantisation
{
    /// <summary>Fewer levels may be the signal itself, such as a square wave. More are below the least noise anyway.</summary>
    private const double FewestLevels = 32, MostLevels = 1 << 22;

    /// <summary>As a share of the range. It is far below the finest step, and above the error of Euclid's algorithm.</summary>
    private const double Tolerance = 1e-8;

    /// <summary>Half of so few different values may share a larger step by chance, so all of them count.</summary>
    private const int FewValues = 24;

    /// <summary>The largest step that divides the samples' differences; zero if they were not rounded.</summary>
    public static double Step(Complex[] samples, bool isReal)
    {
        double[] values = [.. samples.Select(sample => sample.Real), .. isReal ? [] : samples.Select(sample => sample.Imaginary)];
        var (least, most) = Reals.Extremes(values);

        // Printing so many digits rounds large values more coarsely than small ones, so only the larger half counts.
        double large = values.Distinct().Skip(FewValues).Any() ? Median.InPlace(Array.ConvertAll(values, Math.Abs)) : 0;
        double origin = most > -least ? most : least, range = most - least, step = 0, widest = 0;
        foreach (double value in values.Where(value => Math.Abs(value) >= large))
        {
            double distance = Math.Abs(value - origin);
            for (double rest = distance; rest > Tolerance * range;)
            {
                (step, rest) = (rest, Math.Abs(Math.IEEERemainder(step, rest)));
            }

            // The widest distance gives the step to full accuracy, so that errors do not add up.
            widest = Math.Max(widest, distance);
            step = step > 0 ? widest / Math.Round(widest / step) : 0;
            if (step > 0 && step * MostLevels < range)
            {
                return 0;
            }
        }

        return step * FewestLevels <= range ? step : 0;
    }
}
