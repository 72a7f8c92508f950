using SparrowSdp.Sparrow;
using SparrowSdp.Sparrow.Simulation;
using static SparrowSdp.Validation.Accuracy.AccuracyCommand;

namespace SparrowSdp.Validation.Spectra;

/// <summary>How often the strongest line at uneven times is right, beside Lomb and Scargle's highest peak.</summary>
internal static class UnevenTimes
{
    private const int Count = 60;

    /// <summary>In days, and in cycles a day.</summary>
    private const double Duration = 100, Highest = 2;

    private static readonly Setting[] Settings =
    [
        new("random times"),
        new("nightly", IsNightly: true),
        new("nightly, two more lines of 0.8", IsNightly: true, Others: 0.8),
        new("a trend", Drift: 8),
        new("red noise", Red: 1.5),
        new("two outliers", Outlier: 15),
        new("faint: errors of 1 to 3", Error: 2),
    ];

    public static bool Print(int trials, int? only)
    {
        Head("scene", "Lomb-Scargle on a grid", "at its exact peak", "one line asked for", "told nothing", "only a candidate",
            "tied for strongest", "wrong with no sign of it");
        bool met = true;
        foreach (var (row, setting) in Settings.Index().Where(each => each.Index == (only ?? each.Index)))
        {
            int onGrid = 0, rival = 0, asked = 0, untold = 0, none = 0, tied = 0, silent = 0;
            for (int trial = 0; trial < trials; trial++)
            {
                var (times, values, errors, truth) = setting.Draw(new(row, trial));
                var options = new SpectrumOptions { Times = times, Errors = errors, Band = (0, Highest) };
                int Right(double? frequency) => Math.Abs(frequency - truth ?? 1) < 0.5 / Duration ? 1 : 0;
                int First(SpectrumEstimate estimate) =>
                    Right((estimate.Lines is [var line, ..] ? line : estimate.Candidate)?.Frequency);
                var free = Spectrum.Estimate(values, options);
                var peak = LombScargle.Peak(times, values, errors, Highest);
                onGrid += Right(peak.OnGrid);
                rival += Right(peak.Exact);
                asked += First(Spectrum.Estimate(values, options with { LineCount = 1 }));
                untold += First(free);
                none += free.Lines.Count == 0 ? 1 : 0;
                if (free is { Lines: [var first, ..], Warnings.Count: 0 } && First(free) == 0)
                {
                    bool isTied = free.Lines.Any(line => Right(line.Frequency) == 1 && first.Amplitude - line.Amplitude
                        < 2 * double.Hypot(first.AmplitudeStandardError, line.AmplitudeStandardError));
                    tied += isTied ? 1 : 0;
                    silent += isTied ? 0 : 1;
                }
            }

            int[] counts = [onGrid, rival, asked, untold, none, tied, silent];
            met &= Row(asked >= rival && untold >= rival,
                [setting.Name, .. counts.Select(count => $"{100.0 * count / trials:F1}%")]);
        }

        return met;
    }

    /// <summary>A line of amplitude 1, with errors from a half to one and a half times their mean.</summary>
    /// <param name="Name">For the table.</param>
    /// <param name="IsNightly">Whether each time is within three hours of midnight.</param>
    /// <param name="Error">The mean error.</param>
    /// <param name="Others">The amplitude of two more lines.</param>
    /// <param name="Drift">The rise of a linear trend.</param>
    /// <param name="Red">The deviation of noise with a correlation time of ten days.</param>
    /// <param name="Outlier">What is added to two samples.</param>
    private sealed record Setting(
        string Name, bool IsNightly = false, double Error = 0.5, double Others = 0,
        double Drift = 0, double Red = 0, double Outlier = 0)
    {
        public (double[] Times, double[] Values, double[] Errors, double Frequency) Draw(RandomStream random)
        {
            double[] times = [.. Enumerable.Range(0, Count).Select(_ => random.Uniform(0, Duration))
                .Select(time => IsNightly ? Math.Round(time) + random.Uniform(-0.125, 0.125) : time).Order()];
            double[] errors = Array.ConvertAll(times, _ => Error * random.Uniform(0.5, 1.5));
            var lines = new[] { 1, Others, Others }
                .Select(size => (Size: size, Frequency: random.Uniform(0.05, Highest - 0.05), Phase: random.Uniform(0, Math.Tau)))
                .ToList();
            int[] outliers = [(int)random.Uniform(0, Count), (int)random.Uniform(0, Count)];
            var values = new double[Count];
            double red = 0;
            for (int m = 0; m < Count; m++)
            {
                double kept = m == 0 ? 0 : Math.Exp((times[m - 1] - times[m]) / 10);
                red = (kept * red) + (Math.Sqrt(1 - (kept * kept)) * Red * random.Normal());
                values[m] = lines.Sum(line => line.Size * Math.Cos((Math.Tau * line.Frequency * times[m]) + line.Phase)) + red
                    + (Drift * times[m] / Duration) + (outliers.Contains(m) ? Outlier : 0) + (errors[m] * random.Normal());
            }

            return (times, values, errors, lines[0].Frequency);
        }
    }
}
