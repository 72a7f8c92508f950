using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static SparrowSdp.Sparrow.Tests.Rivals.Textbook;

namespace SparrowSdp.Sparrow.Tests.Rivals;

public class SignalTests
{
    private static readonly double[] Positions = [2, 0, 1, 3, 5, 4, 7];

    [Theory]
    [InlineData(Method.Atoms, 10)]
    [InlineData(Method.CoordinateDescent, 10)]
    [InlineData(Method.Atoms, 45)]
    public void AtomSignalsSolveTheMixedNormProblem(Method method, double snr)
    {
        var y =
            1e3 * new Scene { Positions = Positions, Frequencies = [0.35, 0.5], SnrDecibels = snr, Snapshots = 12 }.Simulate(1);
        var estimate =
            Directions.Estimate(y, new() { Method = method, Positions = Positions, NoisePower = 1e6 * Math.Pow(10, -snr / 10) });
        var (x, optimum) = (estimate.AtomSignals(y), estimate.Optimum!);
        Assert.Equal(
            optimum.Atoms.Select(atom => atom.Magnitude), x.RowNorms(2) / Math.Sqrt(12), (a, b) => Math.Abs(a - b) < 1e-3);
        if (optimum.Floor == 0)
        {
            var a = Steering(Positions, [.. optimum.Atoms.Select(atom => atom.Frequency)]);
            double objective =
                (Math.Pow(((a * x) - y).FrobeniusNorm(), 2) / 2) + (estimate.Lambda * Math.Sqrt(12) * x.RowNorms(2).Sum());
            Assert.Equal(1, objective / (estimate.Lambda * 12 / 2 * optimum.Objective), 1e-9);
        }
    }

    [Theory]
    [InlineData(Method.Atoms)]
    [InlineData(Method.RootMusic)]
    public void SourceSignalsAreThoseThatWereSent(Method method)
    {
        var sent = Diagonal([3, 1]) * Matrix<Complex>.Build.Random(2, 30, seed: 1);
        var y = (Steering(Positions, [0.6, -0.2]) * sent) + (1e-4 * Matrix<Complex>.Build.Random(7, 30, seed: 2));
        y.ClearRow(3);
        var estimate = Directions.Estimate(y, new() { Method = method, Positions = Positions, SourceCount = 2 });
        Assert.InRange((estimate.SourceSignals(y) - sent).FrobeniusNorm() / sent.FrobeniusNorm(), 0, 1e-3);
        Assert.Throws<ArgumentException>(() => estimate.SourceSignals(y.RemoveRow(3)));
    }

    [Fact]
    public void NoSourcesGiveNoRowsAndARivalHasNoAtoms()
    {
        var y = new Scene { Positions = Uniform, Frequencies = [0.1] }.Simulate(1);
        var nothing = Directions.Estimate(y, new() { Method = Method.Atoms, Lambda = 1e6 });
        Assert.Equal((0, 50), (nothing.AtomSignals(y).RowCount, nothing.AtomSignals(y).ColumnCount));
        Assert.Throws<InvalidOperationException>(() => Directions.Estimate(y, new() { Method = Method.Music }).AtomSignals(y));
    }
}
