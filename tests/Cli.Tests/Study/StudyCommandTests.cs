using System.Diagnostics;
using System.Text;
using System.Xml.Linq;
using SparrowSdp.Cli.Study;

namespace SparrowSdp.Cli.Tests.Study;

public class StudyCommandTests : StudyFixture
{
    [Fact]
    public void WritesATableAndAPlotWithTheBound()
    {
        var rows = Study(Scenario, "out", "--json").Succeeded().JsonLines();
        Assert.Equal(["out.csv", "out.svg", "scenario.json"], Folder.FileNames);
        string[] csv = File.ReadAllLines(Folder["out.csv"]);
        Assert.Equal("method,snr,trials,bias,deviation,rmse,bound,resolved,seconds", csv[0]);
        Assert.Equal(csv[1..], rows.Select(row => string.Join(',', row.EnumerateObject().Select(field => field.Value))));
        Assert.Equal(6, rows.Length);
        double[] Column(string name) => [.. rows.Select(row => row.GetProperty(name).GetDouble())];
        Assert.Equal(Column("rmse"), Column("bias").Zip(Column("deviation"), double.Hypot), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Contains("Cramér-Rao bound", XDocument.Load(Folder["out.svg"]).Root!.Value);
    }

    [Fact]
    public void OneThreadAndTwoGiveIdenticalStatistics()
    {
        Study(Scenario, "one", "--threads", "1").Succeeded();
        Study(Scenario, "two", "--threads", "2").Succeeded();
        Assert.Equal(Statistics("one"), Statistics("two"));
    }

    [Fact]
    public void AKilledRunResumesToIdenticalStatistics()
    {
        string[] arguments = Arguments(Scenario, "killed", "--trials", "200", "--threads", "1");
        var start =
            new ProcessStartInfo("dotnet", [typeof(Tool).Assembly.Location, .. arguments]) { RedirectStandardError = true };
        using (var process = Process.Start(start)!)
        {
            Assert.Equal("40 of 400 trials", process.StandardError.ReadLine());
            process.Kill();
            process.WaitForExit();
        }

        // A power cut can also leave half a line.
        File.AppendAllText(
            Folder[Folder.FileNames.Single(name => name.EndsWith(".partial", StringComparison.Ordinal))], "{\"point\":1,\"nu");
        Assert.StartsWith("Resuming: ", ToolRun.Of(arguments).Succeeded().Error);
        Study(Scenario, "whole", "--trials", "200").Succeeded();
        Assert.Equal(Statistics("whole"), Statistics("killed"));
        Assert.DoesNotContain(Folder.FileNames, name => name.EndsWith(".partial", StringComparison.Ordinal));
    }

    [Fact]
    public void AnEditedScenarioLeavesAnInterruptedRunAlone()
    {
        var cancelled = ToolRun.Of(Arguments(Scenario, "out"), new CancellationToken(canceled: true));
        Assert.Equal(1, cancelled.ExitCode);
        Assert.Contains("resumes", cancelled.Error);
        string[] before = Folder.FileNames;
        Assert.DoesNotContain("Resuming", Study(Scenario, "out", "--trials", "2").Succeeded().Error);
        Assert.Equal(["out.csv", "out.svg"], Folder.FileNames.Except(before));
        Assert.Empty(before.Except(Folder.FileNames));
    }

    [Fact]
    public void ARunThatIsUnderWayIsNotStartedTwice()
    {
        using var running = new Journal(Folder["out"], new(ScenarioFile.Parse(Scenario), Shard.Whole, ShardFile.ThisRelease));
        Study(Scenario, "out").Refused("already running");
    }

    [Fact]
    public void AMethodThatCannotRunIsNamedAndTheOthersGoOn()
    {
        var run = Study(
            Edited("\"snapshots\": 20", "\"snapshots\": 2").Replace("spice-us", "spice-os", StringComparison.Ordinal), "out");
        Assert.Contains("warning: spice-os at snr = 0, 20 of 20 trials: spice-os inverts", run.Succeeded().Error);
        Assert.Contains(Statistics("out"), line => line.StartsWith("spice-os,0,0,,,,", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("\"trials\"", "\"trails\"", "unknown key 'trails'", "Did you mean 'trials'")]
    [InlineData("\"values\"", "\"value\"", "unknown key 'value' in the sweep")]
    [InlineData("\"version\": 1,", "", "no version")]
    [InlineData("\"version\": 1", "\"version\": 4, \"new\": 0", "version 4")]
    [InlineData("\"seed\": 3", "\"trials\": 3", "'trials' appears twice")]
    [InlineData("\"snapshots\": 20,", "", "'snapshots' is missing")]
    [InlineData("\"trials\": 20", "\"trials\": 2.5", "'trials' needs a whole number")]
    [InlineData("\"trials\": 20", "\"trials\": 2e9", "too large")]
    [InlineData("\"seed\": 3,", "\"seed\": 3", "line 3", "not valid JSON")]
    [InlineData("\"seed\": 3", "\"refine\": \"yes\"", "true or false")]
    [InlineData("\"seed\": 3", "\"positions\": [0, 1]", "either 'sensors' or 'positions'")]
    [InlineData("\"seed\": 3", "\"powers\": [1]", "1 powers for 2 sources")]
    [InlineData("\"seed\": 3", "\"correlation\": 2", "correlation must be from 0 to 1")]
    [InlineData("\"sensors\": 6", "\"positions\": [0, 1, 1]", "repeated")]
    [InlineData("[0.35, 0.5]", "[20, 30]", "from -1 to 1")]
    [InlineData("[0.35, 0.5]", "[]", "at least one source")]
    [InlineData("[0, 10]", "[0, 1e999]", "finite")]
    [InlineData("[0, 10]", "[0, 0]", "twice")]
    [InlineData("\"snr\"", "\"snrs\"", "Did you mean 'snr'")]
    [InlineData("\"snr\", \"values\": [0, 10] }", "\"separation\", \"values\": [1.5] }, \"snr\": 0", "below -1")]
    [InlineData("root-music", "rootmusik", "Did you mean 'root-music'")]
    [InlineData("root-music", "\\ud800", "not a character")]
    public void AFaultyScenarioIsRefusedBeforeAnyWork(string text, string replacement, params string[] words)
    {
        Study(Edited(text, replacement), "out").Refused(["scenario.json", .. words]);
        Assert.Equal(["scenario.json"], Folder.FileNames);
    }

    [Fact]
    public void AScenarioMayHaveCommentsAnglesAndAWindowsEncoding()
    {
        string text =
            "// Degrees.\r\n" + Edited("\"frequencies\": [0.35, 0.5]", "\"angles\": [30, -90,]").ReplaceLineEndings("\r\n");
        File.WriteAllText(Folder["utf16.json"], text, Encoding.Unicode);
        Assert.Equal([-0.5, 1], ScenarioFile.Read(Folder["utf16.json"]).Scene.Frequencies, (a, b) => Math.Abs(a - b) < 1e-15);
    }

    [Theory]
    [InlineData("0/3")]
    [InlineData("4/3")]
    [InlineData("2")]
    public void AShardOutOfRangeIsRefused(string shard) => Study(Scenario, "out", "--shard", shard).Refused("--shard");

    private static string Edited(string text, string replacement)
    {
        Assert.Contains(text, Scenario);
        return Scenario.Replace(text, replacement, StringComparison.Ordinal);
    }
}
