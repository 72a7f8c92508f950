using System.Diagnostics;
using System.Text;

namespace SparrowSdp.Cli.Tests;

/// <summary>The real executable, with its output piped, under other locales and other processors.</summary>
public sealed class EnvironmentTests : ToolTest
{
    [Theory]
    [InlineData("de_DE.UTF-8")]
    [InlineData("tr_TR.ISO-8859-9")]
    public async Task TheLocaleChangesNothing(string locale)
    {
        string[][] lines =
        [
            ["estimate", Example, "--method", "GRIDLESS", "--noise-power", "0.1", "--spacing", "2.5"],
            ["spectrum", Shipped("two-tones.csv"), "--rate", "1000.5"],
            ["solve", Shipped("pentagon.dat-s"), "--tolerance", "1.5e-7"],
            ["simulate", "--angles", "-1.5,20", "--snapshots", "3"],
        ];

        foreach (var line in lines)
        {
            Assert.Equal(ToolRun.Of(line).Succeeded(), await Start(line, ("LC_ALL", locale), ("LANG", locale)));
        }
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX512")]
    [InlineData("DOTNET_EnableHWIntrinsic")]
    public async Task NarrowerVectorsChangeOnlyTheRounding(string switchedOff)
    {
        var version = await Start(["--version"], (switchedOff, "0"));
        var estimate = await Start(["estimate", Example, "--json"], (switchedOff, "0"));
        var solve = await Start(["solve", Shipped("pentagon.dat-s"), "--json"], (switchedOff, "0"));

        Assert.DoesNotContain("512", version.Succeeded().Out, StringComparison.Ordinal);
        var usual = Estimate(Example);
        estimate.Answer().HasAngles(usual.Angles(), 1e-7);
        Assert.Equal(usual.Optimum().Number("objective"), estimate.Answer().Optimum().Number("objective"), 1e-10);
        Assert.Equal(Math.Sqrt(5), solve.Answer().Number("primalObjective"), 1e-7);
    }

    [Fact]
    public async Task APipedBatchHasNoProgressBar()
    {
        var run = await Start(["estimate", Simulate("--frames 3 --angles 10", "batch.npy"), "--json"], ("TERM", "xterm"));

        Assert.Equal((3, ""), (run.Succeeded().JsonLines().Length, run.Error));
    }

    [Fact]
    public async Task BadInputEndsTheProcessWithTwo() => (await Start(["estimate", Folder["absent.csv"]])).Refused("absent.csv");

    private static async Task<ToolRun> Start(string[] args, params (string Name, string Value)[] environment)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [typeof(Tool).Assembly.Location, .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        using var process = Process.Start(start)!;
        var streams = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new ToolRun(process.ExitCode, streams[0].ReplaceLineEndings("\n"), streams[1].ReplaceLineEndings("\n"));
    }
}
