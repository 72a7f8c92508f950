using SparrowSdp.Sparrow;
using SparrowSdp.Sparrow.Simulation;
using static SparrowSdp.Validation.Accuracy.AccuracyCommand;

namespace SparrowSdp.Validation.Spectra;

/// <summary>Two tones in first-order autoregressive noise, and that noise alone.</summary>
internal static class RedNoise
{
    /// <summary>Four coefficients, each without a trend and with one.</summary>
    public const int Rows = 8;

    private const int Length = 1000;

    /// <summary>The deviation of the noise's innovations.</summary>
    private const double Deviation = 0.3;

    private static readonly (double Frequency, double Amplitude)[] Tones = [(0.1234, 1), (0.3111, 0.5)];

    public static bool Print(int trials, int? only)
    {
        Head("coefficient", "trend", "exactly the two lines", "within 2 SE", "noise alone gives a line");
        bool met = true;
        foreach (var (row, (coefficient, hasTrend)) in new[] { 0, 0.5, 0.9, 0.99 }
            .SelectMany(coefficient => new[] { (coefficient, false), (coefficient, true) })
            .Index().Where(each => each.Index == (only ?? each.Index)))
        {
            int right = 0, covered = 0, alarms = 0;
            for (int trial = 0; trial < trials; trial++)
            {
                var random = new RandomStream(row, trial);
                double[] noise = Noise(random, Length, coefficient, hasTrend);
                alarms += Math.Sign(Spectrum.Estimate(noise).Lines.Count);
                var lines = Spectrum.Estimate(WithTones(random, noise)).Lines;

                // A tone that is missed counts against the coverage too.
                var nearest = Tones.Select(tone => lines.Select(line => (Miss: Math.Abs(line.Frequency - tone.Frequency), line))
                    .Where(found => found.Miss < 0.5 / Length).OrderBy(found => found.Miss).Take(1)).SelectMany(x => x).ToList();
                right += lines.Count == 2 && nearest.Count == 2 ? 1 : 0;
                covered += nearest.Count(found => found.Miss <= 2 * found.line.StandardError);
            }

            double share = 100.0 * right / trials, coverage = 50.0 * covered / trials, alarmShare = 100.0 * alarms / trials;
            met &= Row(share >= 95 && coverage is >= 90 and <= 99 && alarmShare <= 5,
                $"{coefficient}", hasTrend ? "yes" : "no", $"{share:F1}%", $"{coverage:F1}%", $"{alarmShare:F1}%");
        }

        return met;
    }

    public static double Normal(this RandomStream random) => Math.Sqrt(2) * random.Gaussian().Real;

    /// <summary>Stationary noise, on a parabola whose slope and bend over the series are each up to 20 either way.</summary>
    public static double[] Noise(RandomStream random, int length, double coefficient, bool hasTrend)
    {
        double size = hasTrend ? 20 : 0, slope = random.Uniform(-size, size), bend = random.Uniform(-size, size);
        double x = Deviation * random.Normal() / Math.Sqrt(1 - (coefficient * coefficient));
        return [.. Enumerable.Range(0, length).Select(t => (double)t / length)
            .Select(u => (x = (coefficient * x) + (Deviation * random.Normal())) + (slope * u) + (bend * u * u))];
    }

    public static double[] WithTones(RandomStream random, double[] noise)
    {
        var tones = Tones.Select(tone => (tone.Frequency, tone.Amplitude, Phase: random.Uniform(0, Math.Tau))).ToArray();
        return [.. noise.Select(
            (x, t) => x + tones.Sum(tone => tone.Amplitude * Math.Cos((Math.Tau * tone.Frequency * t) + tone.Phase)))];
    }
}
