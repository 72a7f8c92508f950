namespace SparrowSdp.Cli.Tests.Study;

public class MergeCommandTests : StudyFixture
{
    private readonly string[] shards;

    public MergeCommandTests() => shards = [.. Enumerable.Range(1, 3).Select(index => Shard(Scenario, "part", index, 3))];

    [Fact]
    public void ThreeShardsGiveTheStatisticsOfOneRun()
    {
        Study(Scenario, "whole").Succeeded();
        Merge(shards[2], shards[0], shards[1]).Succeeded();
        Assert.Equal(Statistics("whole"), Statistics("merged"));
    }

    [Fact]
    public void WildcardsAreExpandedAndAFolderKeepsTheName()
    {
        ToolRun.Of("merge", Folder["part.shard-*.jsonl"], "--output", Folder[""]).Succeeded();
        Assert.Equal(7, Statistics("part").Length);
    }

    [Fact]
    public void AFinishedShardIsKeptAndADamagedOneRunAgain()
    {
        string finished = File.ReadAllText(shards[0]);
        Assert.Equal(finished, File.ReadAllText(Shard(Scenario, "part", 1, 3)));
        File.WriteAllText(shards[0], finished[..^50]);
        Merge(shards).Refused("shard-1-of-3", "holds 13 trials", "has 14");
        Shard(Scenario, "part", 1, 3);
        Merge(shards).Succeeded();
    }

    [Fact]
    public void AMissingShardIsNamed() => Merge(shards[0], shards[2]).Refused("Shard 2/3 is missing");

    [Fact]
    public void ARepeatedShardIsNamed() => Merge([.. shards, shards[1]]).Refused("Shard 2/3 is repeated");

    [Fact]
    public void AForeignShardIsNamedWithWhatDiffers()
    {
        string reseeded = Scenario.Replace("\"seed\": 3", "\"seed\": 4", StringComparison.Ordinal);
        Merge(shards[0], shards[1], Shard(reseeded, "other", 3, 3)).Refused("other.shard-3-of-3", "another study", "'seed'");
        Merge(shards[0], shards[1], Shard(Scenario, "part", 3, 4)).Refused("one of 4 shards");
        Merge([.. shards, Folder["scenario.json"]]).Refused("scenario.json", "not a shard file");
        Assert.DoesNotContain("merged.csv", Folder.FileNames);
    }

    [Theory]
    [InlineData(0, "\"version\":1,\"release\"", "\"version\":3,\"release\"", "version 3")]
    [InlineData(0, "\"release\":\"", "\"release\":\"9", "run by sparrow 9")]
    [InlineData(1, "\"number\":1,", "\"number\":2,", "line 2")]
    [InlineData(1, "\"number\":1,", "\"number\":4,", "repeated")]
    [InlineData(1, "\"outcomes\":[", "\"outcomes\":[null,", "line 2")]
    [InlineData(1, "\"frequencies\":[", "\"frequencies\":[0,", "does not fit")]
    [InlineData(1, "\"seconds\"", "seconds", "line 2")]
    public void ADamagedShardIsRefused(int line, string text, string replacement, string words)
    {
        string[] lines = File.ReadAllLines(shards[1]);
        Assert.Contains(text, lines[line]);
        lines[line] = lines[line].Replace(text, replacement, StringComparison.Ordinal);
        File.WriteAllLines(shards[1], lines);
        Merge(shards).Refused("shard-2-of-3", words);
    }

    [Fact]
    public void AShardWithAnyByteChangedIsMergedOrRefused()
    {
        var (random, sound) = (new Random(1), File.ReadAllBytes(shards[0]));
        for (int round = 0; round < 150; round++)
        {
            byte[] bytes = [.. sound];
            bytes[random.Next(700)] = "\"{}[],:-e09\n\\\0"u8[random.Next(14)];
            File.WriteAllBytes(shards[0], bytes);
            if (Merge(shards) is { ExitCode: not 0 } run)
            {
                run.Refused("shard");
            }
        }
    }

    private string Shard(string scenario, string name, int index, int count)
    {
        Study(scenario, name, "--shard", $"{index}/{count}", "--threads", "1").Succeeded();
        return Folder[$"{name}.shard-{index}-of-{count}.jsonl"];
    }

    private ToolRun Merge(params string[] files) => ToolRun.Of(["merge", .. files, "--output", Folder["merged"]]);
}
