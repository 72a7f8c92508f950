using SparrowSdp.Cli.Output;
using SparrowSdp.Cli.Shell;

namespace SparrowSdp.Cli.Tests;

public sealed class OutputFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNoDraft()
    {
        var file = OutputFile.Reserve(folder.Write("out.csv", "old"), "--output", []);

        Assert.Throws<OperationCanceledException>(() => file.WriteText(writer =>
        {
            writer.Write("half");
            throw new OperationCanceledException();
        }));

        Assert.Equal("old", File.ReadAllText(folder["out.csv"]));
        Assert.Equal(["out.csv"], folder.FileNames);
    }

    [Fact]
    public void AWriteReplacesTheOldFile()
    {
        OutputFile.Reserve(folder.Write("out.csv", "old"), "--output", []).WriteText(writer => writer.WriteLine("new"));

        Assert.Equal("new\n"u8.ToArray(), File.ReadAllBytes(folder["out.csv"]));
        Assert.Equal(["out.csv"], folder.FileNames);
    }

    [Fact]
    public void TheInputIsRefusedUnderEveryName()
    {
        var input = folder.Write("in.csv", "data");
        List<string> aliases = [input, folder["x/../in.csv"]];
        if (!OperatingSystem.IsWindows())
        {
            aliases.Add(File.CreateSymbolicLink(folder["link.csv"], "in.csv").FullName);
            aliases.Add(Path.Join(Directory.CreateSymbolicLink(folder["here"], folder[""]).FullName, "in.csv"));
        }

        Assert.All(aliases, alias => Assert.Throws<UsageException>(() => OutputFile.Reserve(alias, "--output", [input])));
        Assert.All(aliases, alias => Assert.Throws<UsageException>(() => OutputFile.Reserve(input, "--output", [alias])));
    }

    [Theory]
    [InlineData("absent/plot.svg", "folder does not exist")]
    [InlineData("plot.png", "must end in .svg")]
    [InlineData("", "is a folder")]
    public void APathThatCannotWorkIsRefusedBeforeTheWork(string name, string reason)
    {
        var refusal = Assert.Throws<UsageException>(() => OutputFile.Reserve(folder[name], "--plot", [], ".svg"));

        Assert.Contains(reason, refusal.Message, StringComparison.Ordinal);
    }
}
