using SparrowSdp.Sparrow.Arrays;
using SparrowSdp.Sparrow.Numerics;

namespace SparrowSdp.Sparrow.Solvers;

/// <summary>
/// Finds where the dual polynomial rises above 1, and a bound on its maximum. Sampling alone could miss a peak and so understate
/// the gap; here every interval is halved until a bound on the interpolation error settles it.
/// </summary>
internal sealed class PeakSearch
{
    /// <summary>An interpolation error that no longer matters beside the rounding in q.</summary>
    private const double Resolution = 1e-13;

    private readonly Pattern pattern;
    private readonly double limit;
    private readonly double fourthDerivative;

    public PeakSearch(SensorArray array, Pattern pattern)
    {
        (this.pattern, limit) = (pattern, array.Limit);
        var (bandwidth, swing) = pattern.Smoothness;
        fourthDerivative = bandwidth * bandwidth * bandwidth * bandwidth * swing;

        // A straight line between two samples is off by at most h²·max|q″|/8.
        double[] samples = pattern.Samples;
        double h = pattern.Spacing, slack = h * h * bandwidth * bandwidth * swing / 8;
        int first = (int)Math.Ceiling(((-limit - pattern.Start) / h) - 1e-6), last = samples.Length - 1 - first;
        double top = samples[first + Reals.IndexOfLargest(samples.AsSpan(first, last - first + 1))];
        if (top > 1 + (8 * slack))
        {
            // Far from the optimum the samples tell enough. They include one beyond each end, if the pattern has it.
            Bound =
                Math.Max(top, Math.Max(samples[Math.Max(first - 1, 0)], samples[Math.Min(last + 1, samples.Length - 1)])) + slack;
            RecordSampled(first, last, level: 1 + ((top - 1) / 8), array.Wraps);
        }
        else
        {
            SearchAll(level: 1 - slack);
        }
    }

    /// <summary>At least the maximum of q over the range, and at least 1.</summary>
    public double Bound { get; private set; } = 1;

    /// <summary>The frequencies of the local maxima above 1; when some are far above, only those.</summary>
    public List<double> Peaks { get; } = [];

    /// <summary>The value of q at each.</summary>
    public List<double> Heights { get; } = [];

    private void RecordSampled(int first, int last, double level, bool wraps)
    {
        double[] samples = pattern.Samples;
        for (int i = first; i <= (wraps ? last - 1 : last); i++)
        {
            double before = i > first ? samples[i - 1] : wraps ? samples[last - 1] : 0, after = i < last ? samples[i + 1] : 0;
            if (samples[i] > level && samples[i] > before && samples[i] >= after)
            {
                double shift = before > 0 && after > 0 ? Pattern.Vertex(before, samples[i], after) : 0;
                Record(pattern.Start + ((i + shift) * pattern.Spacing), samples[i] + (shift * (after - before) / 4));
            }
        }
    }

    /// <summary>Searches each interval that has an end above the level.</summary>
    private void SearchAll(double level)
    {
        var (samples, h, right) = (pattern.Samples, pattern.Spacing, new Point(double.NaN, 0, 0));
        for (int i = 0; i + 1 < samples.Length; i++)
        {
            if (samples[i] > level || samples[i + 1] > level)
            {
                double from = Math.Max(pattern.Start + (i * h), -limit), to = Math.Min(pattern.Start + ((i + 1) * h), limit);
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
        // The cubic with both ends' values and slopes, q₀ + bt + ct² + dt³ on [0, 1], is off by at most h⁴·max|q⁗|/384.
        double h = right.Frequency - left.Frequency, rise = right.Value - left.Value,
            error = h * h * h * h * fourthDerivative / 384;
        double b = h * left.Slope, c = (3 * rise) - (2 * b) - (h * right.Slope), d = rise - b - c;
        double root = Math.Sqrt((c * c) - (3 * b * d)), t = c <= 0 ? b / (root - c) : -(c + root) / (3 * d);
        bool inside = t is >= 0 and <= 1;
        double peak = inside ? left.Value + (t * (b + (t * (c + (t * d))))) : 0;
        double top = double.MaxNative(peak, double.MaxNative(left.Value, right.Value));
        if (!(top + error > 1))
        {
            return;
        }

        if (error > Resolution && error > 0.02 * (top - 1))
        {
            var middle = At(left.Frequency + (h / 2));
            Search(left, middle);
            Search(middle, right);
            return;
        }

        Bound = Math.Max(Bound, top + error);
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

    private void Record(double frequency, double height)
    {
        if (height > 1)
        {
            Peaks.Add(frequency);
            Heights.Add(height);
        }
    }

    private readonly record struct Point(double Frequency, double Value, double Slope);
}
