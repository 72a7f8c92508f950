using System.Numerics;
using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Cli.Estimate;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Tests;

public sealed class BatchTests : ToolTest
{
    [Fact]
    public void FramesComeInOrderAndAlikeOnAnyNumberOfThreads()
    {
        var file = SaveBatch([.. Enumerable.Range(0, 100).Select(Frame)]);

        var one = Run("estimate", file, "--json --method atoms --sources 1 --threads 1").Succeeded().JsonLines();
        var three = Run("estimate", file, "--json --method atoms --sources 1 --threads 3").Succeeded().JsonLines();

        Assert.Equal(Enumerable.Range(1, 100), three.Select(line => (int)line.Number("frame")));
        Assert.All(three, (line, index) => line.HasAngles([AngleIn(index)], 0.3));
        Assert.Equal(one.SelectMany(Answers.Angles), three.SelectMany(Answers.Angles));
    }

    [Fact]
    public void ABadFrameIsReportedAndTheRestGoOn()
    {
        Matrix<Complex>[] frames = [.. Enumerable.Range(0, 4).Select(Frame)];
        frames[0] *= 1e200;
        frames[2][1, 3] = double.NaN;
        var file = SaveBatch(frames);

        var run = Run("estimate", file, "--json");

        var lines = run.JsonLines();
        Assert.Equal([true, false, true, false], lines.Select(line => line.TryGetProperty("error", out _)));
        lines[2].Text("error").Mentions("row 2, column 4");
        lines[3].HasAngles([AngleIn(3)], 0.3);
        Assert.Equal(1, run.ExitCode);
        run.Error.Mentions("frame 1:", "frame 3:", "2 of 4 frames");
        Assert.Matches(@"\n +3 +failed\n +4 +1 +-4[67]\.", Run("estimate", file).Out);
    }

    [Theory]
    [InlineData("--positions 0,1,2,3,4,4", "position")]
    [InlineData("--method music --sources 6", "sensors")]
    [InlineData("--signals x.csv", "batch")]
    public void OptionsThatNoFrameCanMeetAreRefusedOnce(string options, string expected) =>
        Run("estimate", Simulate("--frames 5", "batch.npy"), options).Refused("batch.npy", expected);

    [Fact]
    public void AWarningOfEveryFrameIsPrintedOnceButKeptInTheJson()
    {
        var run = Run("estimate", Simulate("--frames 5 --spacing 2 --angles 40 --snr 30", "batch.npy"), "--spacing 2 --json");

        Assert.All(run.JsonLines(), line => line.Warnings().Mentions("equally well"));
        Assert.Single(run.Error.Split('\n'), line => line.Contains("equally well", StringComparison.Ordinal));
    }

    [Fact]
    public void ABatchStopsOnceItsReaderHasLeft()
    {
        using var output = new StringWriter();
        var terminal = new Terminal(output, TextWriter.Null) { IsAbandoned = () => true };

        Assert.Equal(0, Tool.Run(["estimate", Simulate("--frames 9", "batch.npy"), "--json"], terminal));

        Assert.Equal(1, JsonElement.Parse(output.ToString()).Number("frame"));
    }

    [Fact]
    public void TheStreamIsReadOnlyALittleAhead()
    {
        int read = 0, consumed = 0;

        foreach (int result in OrderedParallel.Map(Enumerable.Range(0, 1000).Select(_ => read++), threads: 2, item => 2 * item))
        {
            Assert.Equal(2 * consumed++, result);
            Assert.InRange(read - consumed, 0, 10);
        }

        Assert.Equal(1000, consumed);
    }

    private static double AngleIn(int frame) => frame - 50;

    private static Matrix<Complex> Frame(int index) => new Scene
    {
        Positions = [0, 1, 2, 3, 4, 5],
        Frequencies = [Units.Frequency(AngleIn(index))],
        SnrDecibels = 25,
    }.Simulate(index);

    private string SaveBatch(Matrix<Complex>[] frames)
    {
        MatrixWriter.Write(Folder["batch.npy"], frames, frames.Length);
        return Folder["batch.npy"];
    }
}
