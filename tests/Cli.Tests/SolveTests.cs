using System.Globalization;
using System.Text.Json;

namespace SparrowSdp.Cli.Tests;

public sealed class SolveTests : ToolTest
{
    private static string Pentagon => Shipped("pentagon.dat-s");

    [Fact]
    public void TheExampleGivesTheLovaszNumber()
    {
        var answer = Run("solve", Pentagon, "--json").Answer();

        Assert.Equal("optimal", answer.Text("status"));
        Answers.Close([Math.Sqrt(5), Math.Sqrt(5)], [answer.Number("primalObjective"), answer.Number("dualObjective")], 1e-7);
        Answers.Close(new double[6], [.. answer.GetProperty("dimacs").EnumerateArray().Select(error => error.GetDouble())], 1e-8);
        Run("solve", Pentagon).Succeeded().Out.Mentions("optimal", "2.23606", "DIMACS");
    }

    [Theory]
    [InlineData("p.dat", "1\n1\n2\n{1}\n{{0,3},{3,0}}\n{{1,0},{0,1}}\n", 3)]
    [InlineData("p.dat-c", "1\n1\n2\n1\n0 1 1 2 3+4j\n1 1 1 1 1\n1 1 2 2 1\n", 5)]
    public void DenseAndComplexFilesAreSolved(string name, string text, double optimum) =>
        Assert.Equal(optimum, Run("solve", Folder.Write(name, text), "--json").Answer().Number("primalObjective"), 1e-6);

    [Fact]
    public void ASeDuMiFileKeepsItsOwnSigns()
    {
        // Minimise 2 x1 + 3 x2 with x1 + x2 = b and x >= 0.
        string File(int b) => Folder.Write("p.mat", "# Created by Octave\n" +
            Variable("A", 2, "1 1") + Variable("b", 1, $"{b}") + Variable("c", 2, "2 3") +
            "# name: K\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n" + Variable("l", 1, "2"));

        var run = Run("solve", File(4), "--json --verbose");

        Answers.Close([8, 8], [run.Answer().Number("primalObjective"), run.Answer().Number("dualObjective")], 1e-6);
        Assert.Equal(8, Number(Words(run.Error.Split('\n')[^2])[1]), 1e-5);
        Assert.Equal("primalInfeasible", Run("solve", File(-1), "--json").Answer().Text("status"));
    }

    [Theory]
    [InlineData("1\n1\n-2\n1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1\n", "primalInfeasible")]
    [InlineData("1\n1\n-1\n-1\n1 1 1 1 1\n", "dualInfeasible")]
    public void ACertificateIsAnAnswerWithoutObjectives(string text, string status)
    {
        var answer = Run("solve", Folder.Write("p.dat-s", text), "--json").Answer();

        Assert.Equal((status, JsonValueKind.Null), (answer.Text("status"), answer.GetProperty("primalObjective").ValueKind));
    }

    [Theory]
    [InlineData("--max-iterations 1", false, "iterationLimit")]
    [InlineData("--time-limit 1e-9", false, "timeLimit")]
    [InlineData("--threads 1", true, "cancelled")]
    public void AnUnfinishedSolveReportsItsBestIterateAndExitsWithOne(string options, bool cancelled, string status)
    {
        var run = ToolRun.Of(["solve", Pentagon, "--json", .. Words(options)], new CancellationToken(cancelled));

        Assert.Equal((1, status), (run.ExitCode, Assert.Single(run.JsonLines()).Text("status")));
        run.Error.Mentions("not an optimum");
    }

    [Fact]
    public void TheLogGoesToStandardErrorAndALooserToleranceShortensIt()
    {
        var run = Run("solve", Pentagon, "--json --verbose --tolerance 1e-2");

        Assert.Equal(run.Answer().Number("iterations") + 2, run.Error.Count(character => character == '\n'));
        Assert.True(run.Answer().Number("iterations") < Run("solve", Pentagon, "--json").Answer().Number("iterations"));
    }

    [Fact]
    public void TheSolutionFileHoldsTheVariablesAndBothMatrices()
    {
        Run("solve", Pentagon, "--solution", Folder["p.sol"]).Succeeded();

        var lines = File.ReadLines(Folder["p.sol"]).Select(line => Array.ConvertAll(Words(line), Number)).ToArray();
        Assert.Equal(Math.Sqrt(5), lines[0][0], 1e-6);
        Assert.Equal(1, lines.Where(entry => entry is [2, 1, var i, var j, _] && i == j).Sum(entry => entry[4]), 1e-7);
    }

    [Theory]
    [InlineData("1\n1\n2\n1\n1 1 1 1 x\n", "line 5")]
    [InlineData("1\n1\n2\n1\n1 1 1 1 1\n1 1 3 1 1\n", "line 6")]
    [InlineData("1\n1\n2\n1\n1 1 1 2 1\n1 1 2 2 1\n1 1 1 2 1\n", "line 7")]
    [InlineData("1\n1\n2\n1\n1 1 1 1 1\n*INTEGER\n*1\n", "line 6")]
    [InlineData("1\n1\n2\n1\n1 1 1\n", "line 5")]
    [InlineData("1\n1\n1000000000\n1\n1 1 1 1 1\n", "memory")]
    public void AMalformedOrHugeProblemIsRefused(string text, string expected) =>
        Run("solve", Folder.Write("bad.dat-s", text)).Refused("bad.dat-s", expected);

    [Fact]
    public void TheMemoryLimitIsKept()
    {
        Run("solve", Pentagon, "--memory-limit 1kB").Refused("needs about", "1 kB");
        Run("solve", Pentagon, "--memory-limit 0.5GB").Succeeded();
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Variable(string name, int columns, string row) =>
        $"# name: {name}\n# type: matrix\n# rows: 1\n# columns: {columns}\n {row}\n\n\n";
}
