using System.Globalization;
using static SparrowSdp.Sparrow.Tests.Spectra.Signals;

namespace SparrowSdp.Sparrow.Tests.Spectra;

/// <summary>Lines with next to no noise, where rounding and brief disturbances are all that is left.</summary>
public class CleanSignalTests
{
    [Theory]
    [InlineData(0.125, 100, 1, 0)]
    [InlineData(0.055, 16000, 1 / 32768.0, 0)]
    [InlineData(0.01, 400, 0.00488, 2.5)]
    public void TheRoundingOfAConverterGivesNoLines(double frequency, double levels, double step, double offset)
    {
        var estimate = Spectrum.Estimate(
            [.. Enumerable.Range(0, 2000).Select(t => offset + (step * Math.Round(levels * Tone(frequency, t, 0.3))))]);

        estimate.Has(1e-6, frequency);
        Assert.Empty(estimate.Warnings);
    }

    [Fact]
    public void RoundingGivesNoLinesInASeriesThatIsTakenInBlocks() => Spectrum
        .Estimate([.. Enumerable.Range(0, 270_000).Select(t => Math.Round(8000 * Tone(440 / 44100.0, t, 0.3)))])
        .Has(1e-9, 440 / 44100.0);

    [Theory]
    [InlineData("F3")]
    [InlineData("G4")]
    public void PrintingGivesNoLinesAndHidesNoneOfAFewSteps(string format) => Spectrum.Estimate([.. Enumerable.Range(0, 1000)
            .Select(t => ((3 * Tone(0.05, t, 1)) + (0.004 * Tone(0.12, t))).ToString(format, CultureInfo.InvariantCulture))
            .Select(text => double.Parse(text, CultureInfo.InvariantCulture))])
        .Has(2e-5, 0.05, 0.12);

    [Fact]
    public void NoiseLetsALineOfLessThanAStepThrough() => Spectrum
        .Estimate([.. Noisy(2000, 1, 0.5, t => (1000 * Tone(0.08, t)) + (0.2 * Tone(0.207, t))).Select(x => Math.Round(x))])
        .Has(1e-4, 0.08, 0.207);

    [Fact]
    public void AFilterThatRingsAtBothEndsIsLeftOut()
    {
        static double Ringing(int t) => 2e4 * Math.Exp(-t / 9.0) * Tone(0.48, t);
        var estimate = Spectrum.Estimate(
            [.. Enumerable.Range(0, 500).Select(t => Math.Round((4e6 * Tone(0.125, t, 1)) + Ringing(t) - Ringing(499 - t)))]);

        estimate.Has(1e-9, 0.125);
        Assert.Equal(1, estimate.Lines[0].Phase, 1e-6);
        Assert.Empty(estimate.Trend);
        Assert.Matches("from 0 to .* to 499 .* left out", estimate.Warned(WarningKind.Unsteady));
    }

    [Fact]
    public void AKnockInTheMiddleIsLeftOut()
    {
        var estimate = Spectrum.Estimate(Noisy(1500, 1, 1e-3,
            t => Tone(0.08, t) + (0.3 * Tone(0.207, t)) + (t < 700 ? 0 : 0.8 * Math.Exp((700 - t) / 40.0) * Tone(0.33, t))));

        estimate.Has(1e-6, 0.08, 0.207);
        Assert.Matches("from 69. to 9.. ", estimate.Warned(WarningKind.Unsteady));
    }
}
