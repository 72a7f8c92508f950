namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>
/// Finds where the dual polynomial rises above 1, and a bound on its maximum. Sampling alone could miss a peak and so understate
/// the gap; here every interval is divided until a bound on the interpolation error settles it.
/// </summary>
internal sealed class PeakSearch(LinePattern pattern, double fourthDerivative)
{
    /// <summary>An interpolation error that no longer matters beside the rounding in q.</summary>
    private const double Resolution = 1e-13;

    /// <summary>An interval is settled once the error is below this share of the amount by which q exceeds 1 there.</summary>
    private const double RelativeResolution = 0.02;

    /// <summary>Samples that exceed 1 by this many times their possible error locate the peaks well enough.</summary>
    private const double FarAbove = 8;

    /// <summary>
    /// Far from the optimum, peaks with less than this share of the highest one's excess are not worth listing.
    /// </summary>
    private const double LowestListed = 0.125;

    /// <summary>In samples. An end of the range this close to a sample is on it.</summary>
    private const double GridRounding = 1e-6;

    private readonly List<Peak> peaks = [];
    private readonly double limit = pattern.Manifold.Limit;
    private double bound = 1;

    public static Violations Run(LinePattern pattern)
    {
        // A straight line between two samples is off by at most h²·max|q″|/8.
        var (bandwidth, swing) = pattern.Smoothness;
        double[] samples = pattern.Samples;
        double h = pattern.Spacing, slack = h * h * bandwidth * bandwidth * swing / 8;
        int first = (int)Math.Ceiling(((-pattern.Manifold.Limit - pattern.Start) / h) - GridRounding);
        int last = samples.Length - 1 - first;
        double top = samples[first + Reals.IndexOfLargest(samples.AsSpan(first, last - first + 1))];
        if (top > 1 + (FarAbove * slack))
        {
            // The bound takes in one sample beyond each end, if the pattern has it, since an end may lie between two.
            double beyond = Math.Max(samples[Math.Max(first - 1, 0)], samples[Math.Min(last + 1, samples.Length - 1)]);
            double level = 1 + (LowestListed * (top - 1));
            return new(
                Math.Max(top, beyond) + slack,
                pattern.Maxima(samples, level, first, last, pattern.Manifold.Wraps, interpolatesHeights: true));
        }

        var search = new PeakSearch(pattern, bandwidth * bandwidth * bandwidth * bandwidth * swing);
        search.SearchAll(level: 1 - slack);
        return new(search.bound, search.peaks);
    }

    /// <summary>Searches each interval that has an end above the level.</summary>
    private void SearchAll(double level)
    {
        double[] samples = pattern.Samples;
        var right = new Point(double.NaN, 0, 0);
        for (int i = 0; i + 1 < samples.Length; i++)
        {
            if (samples[i] > level || samples[i + 1] > level)
            {
                double from = Math.Max(pattern.LocationOf(i).X, -limit), to = Math.Min(pattern.LocationOf(i + 1).X, limit);
                if (from < to)
                {
                    var left = right.Frequency == from ? right : At(from);
                    Search(left, right = At(to));
                }
            }
        }
    }

    private Point At(double frequency)
    {
        var (value, slope) = pattern.At(frequency);
        return new(frequency, value, slope);
    }

    private void Search(in Point left, in Point right)
    {
        // The cubic with both ends' values and slopes, q₀ + bt + ct² + dt³ on [0, 1], is off by at most E·t²(1 − t)², where
        // E = h⁴·max|q⁗|/24. That is E/16 at most.
        double h = right.Frequency - left.Frequency, rise = right.Value - left.Value, e = h * h * h * h * fourthDerivative / 24;
        double b = h * left.Slope, c = (3 * rise) - (2 * b) - (h * right.Slope), d = rise - b - c;
        var (t, peak) = Summit(left.Value, b, c, d);
        bool inside = t is >= 0 and <= 1;
        double top = double.MaxNative(peak, double.MaxNative(left.Value, right.Value)), error = e / 16;
        if (!(top + error > 1))
        {
            return;
        }

        // The error vanishes at both ends. So q also stays below the cubic plus E·t²(1 − t), and below it plus E·t(1 − t)².
        var upper = (inside ? t < 0.5 : rise < 0)
            ? Summit(left.Value, b, c + e, d - e)
            : Summit(left.Value, b + e, c - (2 * e), d + e);
        error = Math.Clamp(upper.Height - top, 0, error);
        if (top + error > 1 && error > Resolution && error > RelativeResolution * (top - 1))
        {
            // Cutting at the peak squares the error in its place, where halving would gain one bit. It needs a hill whose
            // bend the error cannot hide, and a peak that is not yet known to the resolution.
            bool isOnHill = inside && -(c + (3 * d * t)) > e && e * t * t * (1 - t) * (1 - t) > Resolution;
            var cut = At(left.Frequency + (h * (isOnHill ? t : 0.5)));
            Search(left, cut);
            Search(cut, right);
            return;
        }

        bound = Math.Max(bound, top + error);
        if (inside)
        {
            Record(left.Frequency + (t * h), peak);
        }
        else if (left.Frequency == -limit && left.Slope <= 0)
        {
            Record(-limit, left.Value);
        }
        else if (right.Frequency == limit && right.Slope >= 0)
        {
            Record(limit, right.Value);
        }
    }

    /// <summary>The local maximum of a + bt + ct² + dt³. Its height is 0 unless t lies in [0, 1].</summary>
    private static (double At, double Height) Summit(double a, double b, double c, double d)
    {
        // It is a root of b + 2ct + 3dt², written so that nothing cancels.
        double root = Math.Sqrt((c * c) - (3 * b * d)), t = c <= 0 ? b / (root - c) : -(c + root) / (3 * d);
        return (t, t is >= 0 and <= 1 ? a + (t * (b + (t * (c + (t * d))))) : 0);
    }

    private void Record(double frequency, double height)
    {
        if (height > 1)
        {
            peaks.Add(new(frequency, height));
        }
    }

    private readonly record struct Point(double Frequency, double Value, double Slope);
}
