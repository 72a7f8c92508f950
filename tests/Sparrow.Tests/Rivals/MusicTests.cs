using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static SparrowSdp.Sparrow.Tests.Rivals.Textbook;

namespace SparrowSdp.Sparrow.Tests.Rivals;

public class MusicTests
{
    private static readonly Scene Scene =
        new() { Positions = Uniform, Frequencies = [0.35, 0.5], SnrDecibels = 3, Snapshots = 20 };

    [Fact]
    public void PeaksAreThoseOfTheNoiseSubspaceSpectrum()
    {
        double[] grid = Grid(200);
        for (int trial = 0; trial < 20; trial++)
        {
            var y = Scene.Simulate(1, trial);
            var depth = NoiseSubspace(y).ConjugateTransposeThisAndMultiply(Steering(Uniform, grid)).ColumnNorms(2);
            var valleys =
                Enumerable.Range(0, 200).Where(k => depth[k] < depth[(k + 199) % 200] && depth[k] < depth[(k + 1) % 200]);
            var estimate = Directions.Estimate(y, new() { Method = Method.Music, SourceCount = 2, GridSize = 200 });
            AssertFrequencies(valleys.OrderBy(k => depth[k]).Take(2).Select(k => grid[k]), estimate, 1e-12);
        }
    }

    [Fact]
    public void RootsAreThoseOfTheNoiseSubspacePolynomial()
    {
        for (int trial = 0; trial < 20; trial++)
        {
            var y = Scene.Simulate(2, trial);
            var projector = NoiseSubspace(y).ConjugateTransposeAndMultiply(NoiseSubspace(y));
            Complex Diagonal(int lag) => projector.EnumerateIndexed()
                .Where(e => e.Item2 - e.Item1 == lag).Aggregate(Complex.Zero, (s, e) => s + e.Item3);

            // The polynomial in z = exp(−jπν) has the diagonals' sums as its coefficients.
            var companion =
                Matrix<Complex>.Build.Dense(10, 10, (i, j) => i == 0 ? -Diagonal(4 - j) / Diagonal(5) : i == j + 1 ? 1 : 0);
            var nearest = companion.Evd().EigenValues.Where(z => z.Magnitude < 1).OrderByDescending(z => z.Magnitude).Take(2);
            var estimate = Directions.Estimate(y, new() { Method = Method.RootMusic, SourceCount = 2 });
            AssertFrequencies(nearest.Select(z => -z.Phase / Math.PI), estimate, 1e-9);
        }
    }

    [Theory]
    [InlineData(Method.Music)]
    [InlineData(Method.RootMusic)]
    public void AsManySourcesAsSensorsAreRefused(Method method)
    {
        var options = new DirectionOptions { Method = method, SourceCount = 6 };
        var refusal = Assert.Throws<ArgumentException>(() => Directions.Estimate(Scene.Simulate(1), options));
        Assert.Contains("at most 5 sources with 6 sensors", refusal.Message);
    }

    [Fact]
    public void RootMusicTakesALongArray()
    {
        var scene =
            Scene with { Positions = [.. Enumerable.Range(0, 64).Select(m => (double)m)], SnrDecibels = double.PositiveInfinity };
        var estimate = Directions.Estimate(scene.Simulate(1), new() { Method = Method.RootMusic, SourceCount = 2 });
        AssertFrequencies(scene.Frequencies, estimate, 1e-9);
    }

    private static Matrix<Complex> NoiseSubspace(Matrix<Complex> y) => y.Svd().U.SubMatrix(0, 6, 2, 4);
}
