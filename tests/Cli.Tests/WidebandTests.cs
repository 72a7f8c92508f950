using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Cli.Tests;

/// <summary>Bands of waveforms, channels in several files, spans and tracks.</summary>
public sealed class WidebandTests : ToolTest
{
    private const string Array = "--spacing 0.085 --speed 340";

    /// <summary>
    /// Two seconds at 8000 samples a second from four sensors. Noise reaches each sensor one sample before the last one for a
    /// second, which is 30°, and then one sample after it.
    /// </summary>
    private static readonly Matrix<Complex> Samples = Record();

    [Fact]
    public void AWavFileNeedsNoFrequencyAndItsChannelsMayComeInSeveralFiles()
    {
        var whole = Estimate(Wav("all.wav", 0, 4), Array + " --span 0,1");
        var parts = Estimate(Wav("a.wav", 0, 1), Array + " --span 0,1", Wav("b.wav", 1, 2), Wav("c.wav", 3, 1, length: 9000));

        whole.HasAngles([30], 0.2);
        Assert.Equal((256, "[62.5,4000]"), (whole.Number("window"), whole.GetProperty("band").GetRawText()));
        Assert.Equal(whole.Optimum().GetRawText(), parts.Optimum().GetRawText());
        parts.Warnings().Mentions("9000 to 16000 samples");
        Run("estimate", Wav("a.wav", 0, 1), Array, Wav("fast.wav", 1, 3, rate: 16000)).Refused("fast.wav", "16000 Hz", "8000 Hz");
    }

    [Fact]
    public void ColumnsOfTextAreChannelsToo()
    {
        var part = Samples.SubMatrix(0, 4, 12000, 2000).Transpose();
        string first = Save(part.SubMatrix(0, 2000, 0, 1), "a.csv"), rest = Save(part.SubMatrix(0, 2000, 1, 3), "b.npy");

        Estimate(first, Array + " --rate 8000 --band 300,3000", rest).HasAngles([-30], 0.3);
    }

    [Theory]
    [InlineData("990,1010", 1000)]
    [InlineData("1005,1015", 1010)]
    public void ABandOfOneBinHasThatFrequencysOptimum(string band, double frequency)
    {
        string file = Wav("all.wav", 0, 4);
        var (wide, narrow) = (Estimate(file, $"{Array} --band {band}"), Estimate(file, $"{Array} --frequency {frequency}"));

        Assert.Equal(1, wide.Optimum().Number("objective") / narrow.Optimum().Number("objective"), 1e-9);
        wide.HasAngles(narrow.Angles(), 1e-4);
        Assert.Equal(frequency != 1000, wide.Warnings().Contains("none of the bins", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--band 500,2000")]
    [InlineData("--frequency 1500")]
    public void ATrackFollowsTheSource(string choice)
    {
        var run =
            Run("estimate", Wav("all.wav", 0, 4), $"{Array} {choice} --span 0.5,1.6 --track 0.5 --json --plot", Folder["t.svg"]);
        var frames = run.Succeeded().JsonLines();

        Assert.Equal([(0.5, 1), (1, 1.6)], frames.Select(frame => (frame.Number("start"), frame.Number("end"))));
        Answers.Close([30, -30], [.. frames.Select(frame => frame.Each("sources", "angle")[0])], 1.5);
        File.ReadAllText(Folder["t.svg"]).Mentions("Time (s)");
    }

    [Fact]
    public void AWideBandOfComplexSamplesHasManyWavelengths()
    {
        // Mixed down from 2000 Hz, a lead of one sample also turns the phase by a quarter.
        var signal = Matrix<Complex>.Build.Random(1, 4003, seed: 1);
        var y = Matrix<Complex>.Build.Dense(4, 4000, (m, t) => signal[0, t + m] * Complex.Pow(Complex.ImaginaryOne, m));
        var answer = Estimate(Save(y, "iq.npy"), Array + " --rate 8000 --centre 2000 --band 1000,3500");

        answer.HasAngles([30], 0.1);
        Assert.Empty(answer.Warnings());
    }

    [Theory]
    [InlineData(Array + " --band 300,5000", "half the rate")]
    [InlineData(Array + " --band 300,300", "empty")]
    [InlineData("--spacing 0.085 --band 300,3000", "--speed")]
    [InlineData("--speed 340", "places")]
    [InlineData(Array + " --band 300,3000 --frequency 1000", "--frequency")]
    [InlineData(Array + " --span 3,4", "lasts 2 s")]
    [InlineData(Array + " --track 0.01 --window 256", "window")]
    [InlineData(Array + " --signals x.npy", "not a band")]
    public void WhatCannotBeDoneIsSaid(string options, string words) =>
        Run("estimate", Wav("all.wav", 0, 4), options).Refused(words);

    private static Matrix<Complex> Record()
    {
        var normal = new MathNet.Numerics.Distributions.Normal(0, 0.1, new Random(1));
        double[] signal = [.. normal.Samples().Take(16010)];
        return Matrix<Complex>.Build.Dense(4, 16000, (m, t) => signal[t + 4 + (t < 8000 ? m : -m)] + 0.1 * normal.Sample());
    }

    private string Wav(string name, int first, int channels, int length = 16000, int rate = 8000) =>
        WavFile.Write(Folder[name], Samples.SubMatrix(first, channels, 0, length), rate);
}
