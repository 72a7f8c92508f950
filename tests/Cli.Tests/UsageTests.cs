using SparrowSdp.Cli.Shell;

namespace SparrowSdp.Cli.Tests;

public sealed class UsageTests : ToolTest
{
    public static TheoryData<string> Commands => [.. Tool.CreateRoot().Subcommands.Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void TheHelpOfEveryCommandHasExamplesThatParse(string command)
    {
        var help = ToolRun.Of(command, "--help").Succeeded().Out;

        var examples = help.Split("Examples:\n")[1].Split('\n').Select(Words).Where(words => words is ["sparrow", ..]).ToList();
        Assert.Contains(examples, words => words[1] == command);
        Assert.All(examples, words => Assert.Empty(Tool.CreateRoot().Parse(words[1..]).Errors));
    }

    [Theory]
    [InlineData("estimate")]
    [InlineData("spectrum")]
    [InlineData("solve")]
    [InlineData("simulate")]
    public void TheManualNamesEveryOption(string command)
    {
        var manual = File.ReadAllText(Path.Join(AppContext.BaseDirectory, "command-line.md"));

        var options = Tool.CreateRoot().Subcommands.Single(candidate => candidate.Name == command).Options;
        Assert.All(options, option => Assert.Matches($"`{option.Name}[ `]", manual));
    }

    [Fact]
    public void NoArgumentsGiveTheHelp() => ToolRun.Of().Succeeded().Out.Mentions("Commands:", "sparrow estimate");

    [Fact]
    public void TheVersionNamesTheKernels() => ToolRun.Of("--version").Succeeded().Out.Mentions(Sdp.KernelInfo.Description);

    [Theory]
    [InlineData("estimat y.csv", "Did you mean 'estimate'?")]
    [InlineData("--verison", "Did you mean '--version'?")]
    [InlineData("estimate y.csv --lamda 1", "Did you mean '--lambda'?")]
    [InlineData("estimate --jsno y.csv", "Did you mean '--json'?")]
    [InlineData("estimate y.csv --noise_power=1", "Did you mean '--noise-power'?")]
    [InlineData("estimate y.csv --noise 1", "Did you mean '--noise-power'?")]
    [InlineData("estimate y.csv -json", "Did you mean '--json'?")]
    [InlineData("estimate y.csv --method rootmusic", "Did you mean 'root-music'?")]
    [InlineData("estimate y.csv --method gridles", "Did you mean 'gridless'?")]
    [InlineData("solve p.dat-s --tol 1e-6", "Did you mean '--tolerance'?")]
    [InlineData("estimate y.csv --method fourier", "is unknown. Choose from gridless,")]
    public void AMistypedWordGetsASuggestion(string line, string expected) => ToolRun.Of(Words(line)).Refused(expected);

    [Theory]
    [InlineData("estimate", "FILE is missing")]
    [InlineData("spectrum a.csv b.csv", "Unexpected argument 'b.csv'")]
    [InlineData("estimate y.csv --lambda", "--lambda needs a value")]
    [InlineData("estimate y.csv --lambda --json", "before --json needs a value")]
    [InlineData("estimate y.csv --lambda 1 --lambda 2", "more than once")]
    [InlineData("estimate y.csv --lambda 0", "--lambda: it must be above zero")]
    [InlineData("estimate y.csv --lambda -1", "--lambda: it must be above zero")]
    [InlineData("estimate y.csv --lambda NaN", "not a finite number")]
    [InlineData("estimate y.csv --noise-power 0,1", "'0,1' is not a finite number")]
    [InlineData("estimate y.csv --threads 0", "--threads")]
    [InlineData("estimate y.csv --sources 1.5", "whole number")]
    [InlineData("estimate y.csv --positions 0,,2", "--positions")]
    [InlineData("estimate y.csv --channels 0-3", "from 1")]
    [InlineData("estimate y.csv --channels 1-3,2", "channel 2 is listed twice")]
    [InlineData("estimate y.csv --channels 3", "one sensor")]
    [InlineData("estimate y.csv --channels 1-99999999999", "whole number")]
    [InlineData("solve p.dat-s --tolerance 2", "between 0 and 1")]
    [InlineData("solve p.dat-s --memory-limit 500", "unit")]
    [InlineData("simulate --angles 100", "from -90 to 90")]
    public void ABadValueIsRefusedBeforeAnyFileIsRead(string line, string expected) => ToolRun.Of(Words(line)).Refused(expected);

    [Theory]
    [InlineData("estimate y.csv --lambda 1 --noise-power 1", "--lambda", "--noise-power")]
    [InlineData("estimate y.csv --positions 0,1 --spacing 1", "--positions", "--spacing")]
    [InlineData("estimate y.csv --wavelength 1 --frequency 1 --speed 1", "--wavelength", "--speed")]
    [InlineData("simulate --speed 343", "--speed", "--frequency")]
    [InlineData("estimate y.csv --covariance", "--covariance", "--snapshots")]
    [InlineData("estimate y.csv --snapshots 5", "--snapshots", "--covariance")]
    [InlineData("estimate y.csv --covariance --snapshots 5 --transpose", "--covariance", "--transpose")]
    [InlineData("estimate y.csv --covariance --snapshots 5 --signals x.csv", "--covariance", "--signals")]
    [InlineData("estimate y.csv --window 64", "--window", "--frequency")]
    [InlineData("simulate --angles 1 --frequencies 0", "--angles", "--frequencies")]
    [InlineData("simulate --sensors 3 --positions 0,1", "--sensors", "--positions")]
    [InlineData("simulate --frames 3", "--frames", "--output")]
    public void OptionsThatDoNotGoTogetherAreRefused(string line, string first, string second) =>
        ToolRun.Of(Words(line)).Refused(first, second);

    [Theory]
    [InlineData("--grid 100", "--grid has no effect")]
    [InlineData("--method music --sources 2 --no-refine", "--no-refine has no effect with --method music")]
    [InlineData("--method root-music --sources 2 --lambda 1", "--lambda has no effect")]
    [InlineData("--wavelength 0.1", "wavelength has no effect")]
    [InlineData("--frequency 100", "--frequency has no effect")]
    [InlineData("--frequency 100 --spacing 1", "add --speed")]
    public void AnOptionWithoutEffectIsPointedOut(string options, string expected)
    {
        var run = Run("estimate", Example, options + " --json");

        run.Answer().Warnings().Mentions(expected);
        run.Error.Mentions(expected);
    }

    [Theory]
    [InlineData("estimate", "two-sources.csv")]
    [InlineData("spectrum", "two-tones.csv")]
    [InlineData("solve", "pentagon.dat-s")]
    public void CancellationDoesNotWaitForAFileToBeRead(string command, string file)
    {
        using StringWriter output = new(), error = new();
        List<string> writtenAtQuit = [];
        var terminal = new Terminal(output, error) { Quit = () => writtenAtQuit.Add($"{output}{error}") };

        Assert.Equal(0, Tool.Run([command, Shipped(file)], terminal with { Out = TextWriter.Null }));
        Assert.Empty(writtenAtQuit);
        Tool.Run([command, Shipped(file)], terminal, new CancellationToken(canceled: true));

        Assert.Equal("", writtenAtQuit.FirstOrDefault());
    }

    [Fact]
    public void ACancelledRunSaysSoAndWritesNothing()
    {
        var run = ToolRun.Of(["simulate", "--frames", "9", "--output", Folder["b.npy"]], new CancellationToken(canceled: true));

        Assert.Equal((1, "error: Cancelled.\n"), (run.ExitCode, run.Error));
        Assert.Empty(Folder.FileNames);
    }
}
