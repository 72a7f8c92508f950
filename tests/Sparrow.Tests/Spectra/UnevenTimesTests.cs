using SparrowSdp.Sparrow.Simulation;
using static SparrowSdp.Sparrow.Tests.Spectra.Signals;

namespace SparrowSdp.Sparrow.Tests.Spectra;

public class UnevenTimesTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(86400, 1.7e9)]
    public void ClosePairsReachFarAboveTheMeanRateInAnyOrderAndUnit(double day, double start)
    {
        var random = new RandomStream(1, 0);
        double[] days = [.. Enumerable.Range(0, 40).Select(_ => random.Uniform(0, 100))
            .SelectMany(night => new[] { night, night + random.Uniform(0.02, 0.06) })];
        double[] errors = [.. days.Select(_ => random.Uniform(0.02, 0.3))];
        double first = days.Min();
        double[] values = [.. days.Select((t, m) =>
            5 + Tone(4.3, t - first, 1) + (0.4 * Tone(8.6, t - first)) + (errors[m] * random.Normal()))];

        var estimate = Spectrum.Estimate(values, new() { Times = [.. days.Select(t => start + (day * t))], Errors = errors });

        estimate.Has(5e-4 / day, 4.3 / day, 8.6 / day);
        Assert.Equal(1, estimate.Lines[0].Phase, 0.1);
        Assert.Equal([1, 2], estimate.Lines.Select(line => line.Harmonic ?? 0));
        Assert.True(estimate is { IsEven: false, Optimum.IsCertified: true, Warnings.Count: 0 });
        Assert.Equal(4.3, Math.Abs(estimate.Optimum.Atoms[0].Frequency) * day, 2e-3);
    }

    [Fact]
    public void TheStandardErrorIsTheScatterWithErrorsAndRedNoise()
    {
        var scores = Enumerable.Range(0, 40).Select(seed =>
        {
            var random = new RandomStream(seed, 0);
            double time = 0, red = random.Normal();
            var samples = Enumerable.Range(0, 120).Select(_ =>
            {
                double gap = -Math.Log(1 - random.Uniform()), kept = Math.Exp(-gap / 10), error = random.Uniform(0.05, 0.4);
                (time, red) = (time + gap, (kept * red) + (Math.Sqrt(1 - (kept * kept)) * random.Normal()));
                return (Time: time, Value: red + Tone(0.31, time) + (error * random.Normal()), Error: error);
            }).ToList();
            var estimate = Spectrum.Estimate([.. samples.Select(s => s.Value)],
                new() { Times = [.. samples.Select(s => s.Time)], Errors = [.. samples.Select(s => s.Error)], Band = (0, 1) });
            return estimate.Lines is [var line] ? (line.Frequency - 0.31) / line.StandardError : double.NaN;
        }).Where(double.IsFinite).ToList();

        Assert.InRange(scores.Count, 38, 40);
        Assert.InRange(Math.Sqrt(scores.Average(z => z * z)), 0.7, 1.35);
    }

    [Fact]
    public void AnAliasThatFitsAsWellIsNamedAndABandChoosesBetweenThem()
    {
        // One sample a night, within minutes of the same hour.
        var random = new RandomStream(2, 0);
        double[] times =
            [.. Enumerable.Range(0, 150).Where(_ => random.Uniform() < 0.5).Select(n => n + (0.005 * random.Normal()))];
        times[1] += 0.03;
        double[] values = [.. times.Select(t => Tone(1.23, t) + (0.3 * random.Normal()))];

        var wide = Spectrum.Estimate(values, new() { Times = times, Band = (0, 1.4) });
        var narrow = Spectrum.Estimate(values, new() { Times = times, Band = (1.05, 1.4) });

        Assert.Contains("alias", wide.Warned(WarningKind.Ambiguous), StringComparison.Ordinal);
        narrow.Has(1e-3, 1.23);
        Assert.Empty(narrow.Warnings);
    }

    [Fact]
    public void SlowLinesThatRedNoiseMakesAreDoubtedAndATrueOneIsNot()
    {
        static SpectrumEstimate Estimate(int seed, double redness, double slow)
        {
            var random = new RandomStream(seed, 0);
            double[] times = [.. Enumerable.Range(0, 50).Select(_ => random.Uniform(0, 100)).Order()];
            double red = 0;
            double[] values = [.. times.Select((t, m) =>
            {
                double kept = m == 0 ? 0 : Math.Exp((times[m - 1] - t) / 10);
                red = (kept * red) + (Math.Sqrt(1 - (kept * kept)) * redness * random.Normal());
                return red + (slow * Tone(0.03, t)) + (0.7 * random.Normal());
            })];
            return Spectrum.Estimate(values, new() { Times = times, Band = (0, 0.3) });
        }

        var alarms = Enumerable.Range(0, 60).Select(seed => Estimate(seed, 1.5, 0)).Where(each => each.Lines.Count > 0).ToList();
        Assert.NotEmpty(alarms);
        Assert.InRange(alarms.Count(alarm => alarm.Warnings.Count == 0), 0, 1);

        var clear = Estimate(1, 0, 5);
        clear.Has(1e-3, 0.03);
        Assert.Empty(clear.Warnings);
    }

    [Fact]
    public void ALineOfNearlyOneCycleADayIsNoTrendAtNightlyTimes()
    {
        var random = new RandomStream(3, 0);
        double[] times = [.. Enumerable.Range(0, 80).Select(night => night + random.Uniform(-0.12, 0.12))];
        var estimate = Spectrum.Estimate(
            [.. times.Select(t => Tone(1.005, t, 2) + (0.3 * random.Normal()))], new() { Times = times, Band = (0, 1.5) });

        estimate.Has(2e-3, 1.005);
        Assert.Empty(estimate.Trend);
    }

    [Fact]
    public void RoundedTimesWithGapsAndRepeatsAreAnEvenSeries()
    {
        int[] months = [.. Enumerable.Range(0, 240).Where(month => month % 17 != 5), 30];
        var values = Noisy(240, 1, 0.1, month => Tone(1 / 12.0, month), 0.8);

        var estimate = Spectrum.Estimate(
            [.. months.Select(month => values[month])],
            new() { Times = [.. months.Select(m => Math.Round(1990 + (m / 12.0), 3))] });

        estimate.Has(2e-3, 1);
        Assert.True(estimate is { IsEven: true, Origin: 1990 });
        Assert.Equal(12, estimate.SampleRate, 1e-3);
    }

    [Fact]
    public void TimesAndErrorsThatCannotBeUsedAreRefused()
    {
        double[] values = [1, 3, 2, 5, 4], times = [0, 1, 2.37, 3, 7];
        void Refused(string words, SpectrumOptions options) => Assert.Contains(
            words, Assert.Throws<ArgumentException>(() => Spectrum.Estimate(values, options)).Message, StringComparison.Ordinal);

        Refused("4 times for 5", new() { Times = times[..4] });
        Refused("not both", new() { Times = times, SampleRate = 2 });
        Refused("finite", new() { Times = [0, 1, 2, 3, double.PositiveInfinity] });
        Refused("different times", new() { Times = [0, 0, 1, 1, 2] });
        Refused("error of sample 2", new() { Errors = [1, 0, 1, 1, 1] });
        Refused("Lower the band", new() { Times = times, Band = (0, 1e9) });
        Refused("lower frequency", new() { Band = (0, double.NaN) });
    }
}
