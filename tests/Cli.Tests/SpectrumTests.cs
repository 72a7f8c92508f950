using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace SparrowSdp.Cli.Tests;

public sealed class SpectrumTests : ToolTest
{
    [Fact]
    public void TheExampleGivesEachCosineOnceAndTheMean()
    {
        var answer = Run("spectrum", Shipped("two-tones.csv"), "--rate 1000 --json").Answer();

        Answers.Close([120, 50], answer.Each("lines", "frequency"), 0.15);
        Answers.Close([1, 0.7], answer.Each("lines", "amplitude"), 0.03);
        Answers.Close([1, 0], answer.Each("lines", "phase"), 0.1);
        Assert.Equal(1, answer.Number("mean"), 0.03);
    }

    [Fact]
    public void TheTableNamesTheUnit()
    {
        Run("spectrum", Shipped("two-tones.csv")).Succeeded().Out.Mentions("cycles per sample", "cos(", "200 samples");
        Run("spectrum", Shipped("two-tones.csv"), "--rate 1000").Succeeded().Out.Mentions("cycles per unit of time");
    }

    [Fact]
    public void WithNoLineTheBestCandidateIsNamedAsSuch()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 200).Select(t => Invariant($"{(0.09 * double.CosPi(0.4 * t)) + random.NextDouble()}"));
        var file = Folder.Write("faint.csv", string.Join('\n', rows));

        var answer = Run("spectrum", file, "--json").Answer();

        Assert.Empty(answer.Each("lines", "frequency"));
        Assert.Equal(0.2, answer.GetProperty("candidate").Number("frequency"), 2e-3);
        Run("spectrum", file).Succeeded().Out.Mentions("No lines.", "not significant");
    }

    [Fact]
    public void WhatIsKnownIsUsed()
    {
        var answer = Run("spectrum", Shipped("two-tones.csv"), "--lines 1 --noise-power 0.02 --json").Answer();

        Answers.Close([0.12], answer.Each("lines", "frequency"), 1e-3);
        Assert.Equal(0.02, answer.Number("noisePower"), 1e-15);
    }

    [Theory]
    [InlineData("level")]
    [InlineData("2")]
    public void AColumnIsChosenByNameOrNumberAndItsGapsAreMissingSamples(string column)
    {
        var rows = Enumerable.Range(0, 120).Select(t =>
            Invariant($"{Math.Cos(t)},{(t % 7 == 3 ? "" : t % 11 == 5 ? "NaN" : Invariant($"{2 * double.CosPi(0.2 * t):F2}"))}"));
        var file = Folder.Write("series.csv", "other,level\n" + string.Join('\n', rows));

        var answer = Run("spectrum", file, $"--column {column} --lines 1 --json").Answer();

        Answers.Close([0.1], answer.Each("lines", "frequency"), 1e-4);
        Assert.Equal(Enumerable.Range(0, 120).Count(t => t % 7 != 3 && t % 11 != 5), answer.Number("samples"));
        Run("spectrum", file).Refused("--column");
    }

    [Fact]
    public void AComplexSeriesKeepsTheSignOfItsFrequency()
    {
        var series = Matrix<Complex>.Build.Dense(64, 1, (t, _) => new Complex(1, -2) + Complex.FromPolarCoordinates(3, 0.5 - t));

        var answer = Run("spectrum", Save(series), "--json").Answer();

        Answers.Close([-1 / Math.Tau], answer.Each("lines", "frequency"), 1e-6);
        Answers.Close([0.5], answer.Each("lines", "phase"), 1e-4);
        Answers.Close([1, -2], [answer.Number("mean"), answer.Number("meanImaginary")], 1e-4);
    }

    [Fact]
    public void ASeriesTooShortIsRefusedByName() =>
        Run("spectrum", Folder.Write("short.csv", "1\n")).Refused("short.csv", "sample");
}
