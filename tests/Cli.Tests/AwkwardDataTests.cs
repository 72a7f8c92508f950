using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Formats;

namespace SparrowSdp.Cli.Tests;

/// <summary>Data that mislead other tools, and data that must be refused.</summary>
public sealed class AwkwardDataTests : ToolTest
{
    [Theory]
    [InlineData("", "empty")]
    [InlineData("1+1j,2\n3,4\n5\n", "line 3")]
    [InlineData("1+1j,2\nNaN,4\n", "column 1")]
    [InlineData("1+1j,2\n3,inf\n", "column 2")]
    [InlineData("1+1j,2\n3,x\n", "line 2")]
    [InlineData("1+1j\n", "two sensors")]
    public void ABadFileIsRefusedByName(string text, string expected) =>
        Run("estimate", Folder.Write("bad.csv", text), "--noise-power 1").Refused("bad.csv", expected);

    [Theory]
    [InlineData("--positions 0,1,2,3,4,5,6,6", "position")]
    [InlineData("--positions 0,1,2", "--positions lists 3")]
    [InlineData("--channels 1-9", "channel 9")]
    [InlineData("--covariance --snapshots 5", "square")]
    [InlineData("--method music --sources 8", "sensors")]
    [InlineData("--method cd --grid 2000000000", "1000000")]
    [InlineData("--positions 0,1,2,3,4,5,6,1e9", "the limit is")]
    [InlineData("--method gridless --positions 0,1,2,3,4,5,6,1500", "atoms")]
    public void OptionsThatDoNotFitTheFileAreRefused(string options, string expected) =>
        Run("estimate", Example, options).Refused("two-sources.csv", expected);

    [Fact]
    public void AMissingFileIsRefused() => Run("estimate", Folder["absent.csv"]).Refused("absent.csv", "no such file");

    [Fact]
    public void NothingThereIsAnAnswer()
    {
        Assert.Empty(Estimate(Simulate("--angles none --snapshots 200")).Angles());
        Assert.Empty(Estimate(Save(Matrix<Complex>.Build.Dense(4, 9))).Angles());
        Assert.Empty(Estimate(Example, "--lambda 1e6").Angles());
        Run("estimate", Example, "--lambda 1e6 --signals", Folder["x.npy"]).Succeeded().Out.Mentions("No sources.");
    }

    [Fact]
    public void AnAnswerThatIsNotCertifiedIsPrintedButExitsWithOne()
    {
        // So small a lambda is lost in the rounding of T + lambda I.
        var run = Run("estimate", Example, "--method atoms --lambda 1e-16 --json");

        Assert.False(Assert.Single(run.JsonLines()).Optimum().GetProperty("certified").GetBoolean());
        Assert.Equal(1, run.ExitCode);
        run.Error.Mentions("not certified");
    }

    [Fact]
    public void AWideSpacingWarnsOfTheOtherDirection()
    {
        var answer = Estimate(Simulate("--spacing 2 --angles 40 --snr 40"), "--spacing 0.1 --wavelength 0.1");

        answer.Warnings().Mentions("20.9", "40.0");
    }

    [Fact]
    public void TransposedInputIsReadAsThePositionsImplyOrElseQuestioned()
    {
        var file = Save(DataFile.ReadMatrix(Simulate("--sensors 4 --angles 20 --snapshots 500")).Transpose());

        Estimate(file, "--positions 0,1,2,3").HasAngles([20], 0.3);
        Estimate(file, "--positions 0,1,2,3 --channels 4-1").HasAngles([20], 0.3);
        Estimate(file, "--transpose").HasAngles([20], 0.3);
        Assert.Empty(Estimate(file, "--transpose").Warnings());
        Run("estimate", file).Error.Mentions("--transpose");
    }

    [Fact]
    public void ASmallArrayWithFewSnapshotsIsNotQuestioned() =>
        Assert.DoesNotMatch("--transpose", Estimate(Simulate("--sensors 16 --snapshots 3")).Warnings());

    [Theory]
    [InlineData("--frequency 1000 --speed 343 --spacing 0.1715")]
    [InlineData("--frequency 1000 --speed 343 --spacing 0.1715 --rate 8100")]
    [InlineData("--frequency 1000 --rate 8100 --window 64")]
    public void RealWaveformsAreConvertedAtTheFrequency(string options)
    {
        Estimate(Save(Tone()), options).HasAngles([20], 0.2);
        Estimate(Save(Tone(deviation: 0)), options).HasAngles([20], 0.01);
    }

    [Fact]
    public void RealWaveformsWithoutAFrequencyGetAWarning() =>
        Estimate(Save(Tone())).Warnings().Mentions("mirror", "--frequency");

    [Fact]
    public void AWavFileIsConvertedAtItsOwnRate()
    {
        var file = WriteWav(Tone());

        var answer = Estimate(file, "--frequency 1000 --speed 343 --spacing 0.1715 --channels 2-6 --window 100");

        answer.HasAngles([20], 0.2);
        Assert.Equal((5, 39), (answer.Number("sensors"), answer.Number("snapshots")));
        Run("estimate", file, "--frequency 5000").Refused("half the sample rate");
        Run("estimate", file, "--frequency 1000 --rate 44100").Refused("8100");
        Run("estimate", file, "--frequency 1000 --transpose").Refused("--transpose");
    }

    [Fact]
    public void ADeadChannelIsNamedAsTheFileNumbersIt()
    {
        var snapshots = DataFile.ReadMatrix(Example);
        snapshots.ClearRow(4);

        var answer = Estimate(Save(snapshots), "--channels 8-2");

        answer.Warnings().Mentions("Channel 5 ");
        answer.HasAngles(Estimate(Example, "--channels 2-4,6-8").Angles(), 1e-6);
    }

    [Fact]
    public void CoherentSourcesAreBothFound() =>
        Estimate(Simulate("--sensors 8 --angles -20,15 --correlation 1 --snr 20")).HasAngles([-20, 15], 0.5);

    [Fact]
    public void ASingularCovarianceGetsAnAnswerOrAPlainMessage()
    {
        var file = Simulate("--sensors 8 --angles -20,15 --snapshots 3 --noise-power 0");

        Estimate(file).HasAngles([-20, 15], 0.01);
        Run("estimate", file, "--method spice-os --sources 2").Refused("snapshots");
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void TheUnitOfTheDataMovesNoAngle(double unit) =>
        Estimate(Save(DataFile.ReadMatrix(Example) * unit)).HasAngles(Estimate(Example).Angles(), 1e-6);

    // A tone of 1000 Hz, sampled at 8100 Hz, that reaches the last of six sensors first: it comes from +20 degrees.
    private static Matrix<Complex> Tone(double deviation = 0.05)
    {
        var noise = new MathNet.Numerics.Distributions.Normal(0, deviation, new Random(1));
        return Matrix<Complex>.Build.Dense(6, 2000, (m, t) =>
            0.5 * double.CosPi(2 * 1000.0 * t / 8100 + m * double.SinPi(20.0 / 180)) + noise.Sample());
    }

    private string WriteWav(Matrix<Complex> channels) => WavFile.Write(Folder["tone.wav"], channels, 8100);
}
