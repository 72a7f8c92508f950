using System.Numerics;
using FsCheck;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sparrow.Formulations;
using static SparrowSdp.Sparrow.Tests.Rivals.Textbook;

namespace SparrowSdp.Sparrow.Tests.Rivals;

[Properties(Replay = "(4021,977)", MaxTest = 30, EndSize = 1_000_000)]
public class JointSparseTests
{
    private static readonly Method[] Methods = [Method.L21, Method.CoordinateDescent, Method.GridN, Method.GridM];

    [Property]
    public void AllFourAgreeOnSteeringDictionaries(DoNotShrink<int> seed) => AssertAgreement(SteeringCase(seed.Item));

    [Property]
    public void AllFourAgreeOnRandomDictionaries(DoNotShrink<int> seed)
    {
        // Tall and wide, with columns of lengths that differ tenfold, in units far from 1.
        var random = new Random(seed.Item);
        var (m, k, n) = (random.Next(1, 9), random.Next(1, 40), random.Next(1, 12));
        var lengths = Diagonal([.. Enumerable.Range(0, k).Select(_ => Math.Pow(10, random.NextDouble()))]);
        var a = Matrix<Complex>.Build.Random(m, k, random.Next()) * lengths * Math.Pow(10, random.Next(-6, 7));
        var y = Matrix<Complex>.Build.Random(m, n, random.Next()) * Math.Pow(10, random.Next(-6, 7));
        AssertAgreement((a, y, Math.Pow(10, -2 * random.NextDouble()) * Threshold(a, y)));
    }

    [Property(MaxTest = 15)]
    public void TheProgramsReachTheOptimumWithNoPolish(DoNotShrink<int> seed)
    {
        var (a, y, lambda) = SteeringCase(seed.Item);
        double optimum = JointSparse.Solve(a, y, lambda, Method.L21).Objective;
        Assert.Equal(1, GridProgram.InSnapshots(a, y, lambda).Model.Solve(new() { Threads = 1 }).Objective / optimum, 1e-7);
        Assert.Equal(
            1, GridProgram.InCovariance(a, Covariance(y), lambda).Model.Solve(new() { Threads = 1 }).Objective / optimum, 1e-6);
    }

    [Theory]
    [InlineData(3, 10)]
    [InlineData(20, 10)]
    [InlineData(1, 60)]
    [InlineData(20, 60)]
    public void OnTheFullGridAllAreCertifiedAtOneObjective(int snapshots, double snr)
    {
        // At 60 dB the optimal magnitudes are not unique, but the objective is.
        var scene = new Scene { Positions = Uniform, Frequencies = [0.351, 0.5], SnrDecibels = snr, Snapshots = snapshots };
        var y = scene.Simulate(1);
        var options = new DirectionOptions { NoisePower = scene.NoisePower, Refine = false, Threads = 1 };
        var optima = Array.ConvertAll(Methods, method => Directions.Estimate(y, options with { Method = method }).Optimum!);
        Assert.All(optima, optimum => Assert.InRange(optimum.Gap, 0, 1e-7));
        Assert.All(optima, optimum => Assert.Equal(1, optimum.Objective / optima[0].Objective, 1e-9));
    }

    [Fact]
    public void AnOrthogonalDictionaryShrinksEachRow()
    {
        // The zero column can explain nothing. Rows of norm 5, 2 and 0.5 lose λ√N = 1 of their length.
        var a = Identity(3).Append(Matrix<Complex>.Build.Dense(3, 1));
        var y = Matrix<Complex>.Build.DenseOfRowArrays([3, new(0, 4), 0, 0], [1, 1, 1, -1], [0, 0, 0.5, 0]);
        var expected = (Diagonal([0.8, 0.5, 0]) * y).Stack(Matrix<Complex>.Build.Dense(1, 4));
        Assert.All(Methods, method =>
            Assert.InRange((JointSparse.Solve(a, y, 0.5, method).Signals - expected).FrobeniusNorm(), 0, 1e-9));
    }

    [Fact]
    public void NothingToExplainGivesZeros()
    {
        var (a, y, _) = SteeringCase(1);
        (Matrix<Complex> A, Matrix<Complex> Y, double Lambda)[] cases = [(a, 0 * y, 1), (0 * a, y, 1), (a, y, 1e30)];
        var solutions = from method in Methods from one in cases select JointSparse.Solve(one.A, one.Y, one.Lambda, method);
        Assert.All(solutions, solution => Assert.True(solution.IsCertified && solution.Signals.FrobeniusNorm() == 0));
    }

    [Fact]
    public void BadInputIsRefused()
    {
        var (a, y, lambda) = SteeringCase(1);
        void Refused(string words, Action solve) => Assert.Contains(words, Assert.Throws<ArgumentException>(solve).Message);
        Refused("same number of rows", () => JointSparse.Solve(a.RemoveRow(0), y, lambda));
        Refused("finite", () => JointSparse.Solve(a * double.NaN, y, lambda));
        Refused("positive", () => JointSparse.Solve(a, y, 0));
        Refused("needs an array", () => JointSparse.Solve(a, y, lambda, Method.Music));
        var many = Matrix<Complex>.Build.Dense(a.RowCount, 5000);
        Refused("grid-m takes any number", () => JointSparse.Solve(a, many, lambda, Method.GridN));
    }

    private static (Matrix<Complex> A, Matrix<Complex> Y, double Lambda) SteeringCase(int seed)
    {
        var random = new Random(seed);
        var scene = new Scene
        {
            Positions = ((double[][])[Uniform, Gapped, Irregular])[random.Next(3)],
            Frequencies = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => (2 * random.NextDouble()) - 1)],
            SnrDecibels = random.Next(0, 16),
            Snapshots = random.Next(1, 12),
        };
        double lambda = Math.Sqrt(scene.NoisePower * scene.Positions.Count * Math.Log(scene.Positions.Count));
        return (Steering(scene.Positions, Grid(random.Next(20, 200))), scene.Simulate(seed), lambda);
    }

    /// <summary>The λ from which on X = 0.</summary>
    private static double Threshold(Matrix<Complex> a, Matrix<Complex> y) =>
        a.ConjugateTransposeThisAndMultiply(y).RowNorms(2).Maximum() / Math.Sqrt(y.ColumnCount);

    private static void AssertAgreement((Matrix<Complex> A, Matrix<Complex> Y, double Lambda) problem)
    {
        var (a, y, lambda) = problem;
        var solutions = Array.ConvertAll(Methods, method => JointSparse.Solve(a, y, lambda, method));
        var (x, n) = (solutions[0].Signals, y.ColumnCount);
        var residual = y - (a * x);

        // The mixed-norm problem's own optimality conditions: the residual is below the threshold, and at it on the support.
        double penalty = lambda * Math.Sqrt(n) * x.RowNorms(2).Sum();
        double objective = (Math.Pow(residual.FrobeniusNorm(), 2) / 2) + penalty;
        Assert.InRange(Threshold(a, residual) / lambda, 0, 1 + 1e-7);
        Assert.Equal(penalty, residual.ConjugateTransposeThisAndMultiply(a * x).Trace().Real, 1e-7 * objective);
        foreach (var solution in solutions)
        {
            Assert.InRange(solution.Gap, 0, 1e-8);
            Assert.Equal(1, solution.Objective * lambda * n / 2 / objective, 1e-9);
            Assert.InRange((solution.Signals - x).FrobeniusNorm(), 0, 1e-6 * x.FrobeniusNorm());
            Assert.Equal(
                x.RowNorms(2) / Math.Sqrt(n), solution.Magnitudes, (p, q) => Math.Abs(p - q) <= 1e-6 * x.FrobeniusNorm());
        }
    }
}
