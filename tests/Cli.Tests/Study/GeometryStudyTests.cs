using SparrowSdp.Cli.Study;

namespace SparrowSdp.Cli.Tests.Study;

public sealed class GeometryStudyTests : StudyFixture
{
    private const string Circle = """
        {
          "version": 3, "sensors": 6, "circle": 0.9, "azimuths": [350, 120], "elevations": [40], "elevationKnown": true,
          "snapshots": 30, "trials": 3, "sweep": { "quantity": "snr", "values": [10] }, "methods": ["atoms", "root-music"]
        }
        """;

    [Fact]
    public void ShardsHoldDirectionsAndMergeIntoTheTable()
    {
        Study(Circle, "whole").Succeeded().Error.Mentions("root-music", "on a line");
        Study(Circle, "part", "--shard", "1/2").Succeeded();
        Study(Circle, "part", "--shard", "2/2").Succeeded();

        string[] shards = [Folder["part.shard-1-of-2.jsonl"], Folder["part.shard-2-of-2.jsonl"]];
        ToolRun.Of(["merge", .. shards, "--output", Folder["merged"]]).Succeeded();

        Assert.Equal(Statistics("whole"), Statistics("merged"));
        File.ReadAllText(shards[0])
            .Mentions("\"version\":2,\"release\"", "\"version\":3,\"geometry\"", "\"elevations\":[40,40]}");
    }

    [Fact]
    public void AScenarioOfALineKeepsItsOldVersion()
    {
        var line = ScenarioFile.Parse(Scenario.Replace("\"version\": 1", "\"version\": 3", StringComparison.Ordinal));

        Assert.Equal(1, ScenarioFile.Canonical(line).Number("version"));
        Assert.Equal("geometry", ScenarioFile.Difference(line, ScenarioFile.Parse(Circle)));
    }

    [Theory]
    [InlineData("\"version\": 3", "\"version\": 2", "needs \"version\": 3")]
    [InlineData("\"azimuths\"", "\"angles\"", "'angles' is for a line")]
    [InlineData("[40]", "[40, 50, 60]", "3 elevations for 2 azimuths")]
    [InlineData("[40]", "[40, 50]", "all sources have the same")]
    [InlineData("\"sensors\": 6, \"circle\": 0.9", "\"geometry\": [0, 1, 2]", "a list of rows")]
    [InlineData("\"sensors\": 6, \"circle\": 0.9", "\"geometry\": [[0, 0], [1]]", "x, y and perhaps z")]
    [InlineData("\"sensors\": 6, \"circle\": 0.9", "\"geometry\": [[0, 0], [1, 0], [0, 0, 0]]", "repeated")]
    [InlineData("\"sweep\": { \"quantity\": \"snr\"", "\"snr\": 9, \"sweep\": { \"quantity\": \"sensors\"", "uniform lines")]
    public void MistakesAreNamed(string right, string wrong, string message) =>
        Study(Circle.Replace(right, wrong, StringComparison.Ordinal), "out").Error.Mentions(message);
}
