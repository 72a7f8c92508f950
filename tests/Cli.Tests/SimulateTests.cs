using System.Numerics;
using SparrowSdp.Formats;

namespace SparrowSdp.Cli.Tests;

public sealed class SimulateTests : ToolTest
{
    [Fact]
    public void TheExampleFileIsWhatItsCommandWrites()
    {
        var fresh = DataFile.ReadMatrix(Simulate("--sensors 8 --angles -20,-12"));

        Assert.InRange((fresh - DataFile.ReadMatrix(Example)).FrobeniusNorm(), 0, 1e-12);
    }

    [Fact]
    public void TheSeedAloneDecidesTheNumbers()
    {
        var first = ToolRun.Of("simulate", "--seed", "7").Succeeded().Out;

        Assert.Equal(first, File.ReadAllText(Simulate("--seed 7")));
        Assert.NotEqual(first, ToolRun.Of("simulate", "--seed", "8").Succeeded().Out);
    }

    [Fact]
    public void ASourceAtAPositiveAngleReachesTheLastSensorFirst()
    {
        var y = DataFile.ReadMatrix(Simulate("--positions -0.1,0,0.15 --wavelength 0.2 --angles 30 --noise-power 0"));

        Assert.Equal(0, (y[1, 0] / y[0, 0] - Complex.ImaginaryOne).Magnitude, 1e-12);
        Assert.Equal(0.75 * Math.PI, (y[2, 1] / y[1, 1]).Phase, 1e-12);
    }

    [Theory]
    [InlineData("--angles 0 --powers 4 --snr 0", 5)]
    [InlineData("--angles none --noise-power 0.25", 0.25)]
    [InlineData("--frequencies 0,0 --correlation 1 --noise-power 0", 4)]
    public void ThePowerIsAsAskedFor(string options, double power)
    {
        var y = DataFile.ReadMatrix(Simulate(options + " --snapshots 4000", "y.npy"));

        Assert.Equal(power, Math.Pow(y.FrobeniusNorm(), 2) / (6 * 4000), 0.05 * power);
    }

    [Fact]
    public void ABatchHasDistinctFramesOfTheShapeAskedFor()
    {
        using var file = DataFile.Open(Simulate("--frames 3 --sensors 4 --snapshots 5", "batch.npy"));

        Assert.Equal((3, 4, 5), (file.FrameCount, file.Rows, file.Columns));
        Assert.Equal(3, file.ReadFrames().Select(frame => frame.Matrix![0, 0]).Distinct().Count());
    }
}
