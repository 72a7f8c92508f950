using static SparrowSdp.Sparrow.Tests.Spectra.Signals;

namespace SparrowSdp.Sparrow.Tests.Spectra;

/// <summary>What the answer says of signals that are too faint, or too unsteady, to be lines.</summary>
public class DoubtTests
{
    [Theory]
    [InlineData(3, 0, "oscillates")]
    [InlineData(15, 0.3, "oscillates")]
    [InlineData(100, 0, "spectrum changes")]
    [InlineData(160, 0.5, "spectrum changes")]
    public void AChirpIsNamed(double bins, double deviation, string words)
    {
        const int Length = 400;
        double[] series = Noisy(Length, 1, deviation, t => Tone(0.06 + (bins * t / 2 / Length / Length), t));

        var warnings = Spectrum.Estimate(series).Warnings;

        Assert.Contains(warnings, each => each.Kind == WarningKind.Unsteady && each.Message.Contains(words));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.95, 0)]
    [InlineData(-0.8, 0)]
    [InlineData(1.2, -0.35)]
    public void SteadyNoiseIsNotTakenForOne(double first, double second) => Assert.All(Enumerable.Range(0, 5), seed =>
        Assert.Empty(Spectrum.Estimate(Noisy(400, seed, 1, t => 2 * Tone(0.2, t), first, second)).Warnings));

    [Fact]
    public void ALineGoesFromACandidateThroughAWarningToAnAnswer()
    {
        SpectrumEstimate With(double amplitude) => Spectrum.Estimate(Noisy(400, 3, 1, t => amplitude * Tone(0.21, t)));
        var estimates = Enumerable.Range(0, 8).Select(step => With(0.25 + (0.05 * step))).ToList();

        Assert.All(estimates, each => Assert.Equal(0.21, (each.Candidate ?? each.Lines[0]).Frequency, 1e-3));
        Assert.All(estimates, each => Assert.Equal(each.Candidate is null ? 1 : 0, each.Lines.Count));
        Assert.NotNull(estimates[0].Candidate);
        Assert.Contains("just significant", estimates.First(each => each.Lines.Count > 0).Warned(WarningKind.SourceCount));
        Assert.Empty(estimates[^1].Warnings);

        // The amplitude of a cosine in white noise has the variance 2σ²/M.
        Assert.Equal(Math.Sqrt(2.0 / 400), estimates[^1].Lines[0].AmplitudeStandardError, 0.006);
    }
}
