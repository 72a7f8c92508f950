using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Formats.Tests;

public sealed class WavTests : FileTest
{
    private static readonly double[] Samples = [0, 0.5, -1, -0.25, 0.75, 0.125];

    public static TheoryData<string, bool, int, bool> Layouts()
    {
        var data = new TheoryData<string, bool, int, bool>();
        foreach (var (container, extensible) in new[] { ("RIFF", false), ("RIFF", true), ("RIFX", false), ("RF64", false) })
        {
            foreach (var (isFloat, size) in new[] { (false, 1), (false, 2), (false, 3), (false, 4), (true, 4), (true, 8) })
            {
                data.Add(container, isFloat, size, extensible);
            }
        }

        return data;
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void ReadsEveryLayoutToFullScale(string container, bool isFloat, int size, bool extensible)
    {
        byte[] Encode(double sample) => (isFloat, size) switch
        {
            (true, 4) => BitConverter.GetBytes((float)sample),
            (true, _) => BitConverter.GetBytes(sample),
            (_, 1) => [(byte)(128 + 128 * sample)],
            _ => BitConverter.GetBytes((int)(sample * 2147483648.0))[^size..],
        };
        using var file =
            DataFile.Open(Write(Bytes.Wav(container, isFloat ? 3 : 1, 3, size, [.. Samples.SelectMany(Encode)], extensible)));
        Assert.Equal(Rows([0, -0.25], [0.5, 0.75], [-1, 0.125]), file.ReadMatrix());
        Assert.Equal((8000, true, 0), (file.SampleRate, file.IsReal, file.Notes.Count));
    }

    [Fact]
    public void AnInterruptedRecordingIsReadWithANote()
    {
        using var file = DataFile.Open(Write(File.ReadAllBytes(Sample.File("stereo.wav"))[..^5]));
        Assert.Equal(Rows([0, 0.0625], [0.25, 0.3125]), file.ReadMatrix());
        Assert.Single(file.Notes);
    }

    [Fact]
    public void CompressedSamplesAreRefused() =>
        AssertRefused(() => DataFile.Open(Write(Bytes.Wav("RIFF", 7, 1, 1, [1, 2]))), "PCM");

    /// <summary>
    /// Half a wavelength apart, a wave from +30° reaches each next sensor a quarter period sooner: a = exp(+jπm/2).
    /// </summary>
    [Fact]
    public void AWaveThatReachesTheLastChannelFirstHasAPositiveAngle()
    {
        const double Frequency = 1234.5;
        var samples = Matrix<double>.Build.Dense(
            4, 1000, (m, t) => 0.1 + 0.7 * Math.Cos(2 * Math.PI * Frequency * t / 8000 + Math.PI * m / 2));
        using var file = DataFile.Open(Write(Bytes.Wav("RIFF", 3, 4, 8, Bytes.Doubles(samples.ToColumnMajorArray()))));
        var snapshots = file.ReadSnapshots(Frequency);
        Assert.Equal((4, 6), (snapshots.RowCount, snapshots.ColumnCount));
        Assert.Equal(snapshots, Narrowband.Snapshots(samples.ToComplex(), 8000, Frequency));
        foreach (var (m, n, value) in snapshots.EnumerateIndexed())
        {
            var expected = Complex.FromPolarCoordinates(0.7, 2 * Math.PI * Frequency * 128 * n / 8000 + Math.PI * m / 2);
            Assert.InRange((value - expected).Magnitude, 0, 1e-5);
        }
    }

    [Theory]
    [InlineData(200, 0.77, 1e-8)]
    [InlineData(333, 0.77, 1e-8)]
    [InlineData(1000, 2 * Math.PI * 0.0513, 1e-9)]
    public void AnAnalyticToneHasItsPowerAndNoMirrorImage(int length, double step, double mirrorPower)
    {
        var snapshots =
            Narrowband.Analytic(Matrix<Complex>.Build.Dense(4, length, (m, t) => 5 + 0.7 * Math.Cos(step * t + Math.PI * m / 2)));
        double Power(int sign) => snapshots
            .LeftMultiply(CreateVector.Dense(4, m => Complex.FromPolarCoordinates(0.25, -sign * Math.PI * m / 2)))
            .Average(beam => beam.Magnitude * beam.Magnitude);
        Assert.Equal(0.49, Power(+1), 1e-3);
        Assert.InRange(Power(-1), 0, mirrorPower);
    }

    [Fact]
    public void RefusesAFrequencyOrAWindowThatDoesNotFit()
    {
        using var file = DataFile.Open(Sample.File("stereo.wav"));
        AssertRefused(() => file.ReadSnapshots(4000, 4), "half the sample rate");
        AssertRefused(() => file.ReadSnapshots(1000), "--window");
        Assert.Throws<ArgumentException>(() => Narrowband.Snapshots(file.ReadMatrix(), 8000, double.NaN, 4));
    }
}
