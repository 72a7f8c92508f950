using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static SparrowSdp.Sparrow.Tests.Rivals.Textbook;

namespace SparrowSdp.Sparrow.Tests.Rivals;

public class CramerRaoBoundTests
{
    [Fact]
    public void MatchesThePaper()
    {
        var bound = CramerRaoBound.Of(new() { Positions = Uniform, Frequencies = [0.35, 0.5], SnrDecibels = 3, Snapshots = 100 });
        Assert.Equal(0.0116897, Math.Sqrt(bound.Average(error => error * error)), 1e-7);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.7)]
    [InlineData(1)]
    public void InvertsTheFullFisherInformation(double correlation)
    {
        var scene = new Scene
        {
            Positions = [2.13, 0.7, 0, 2.9, 4.41, 6.3],
            Frequencies = [-0.4, 0.1, 0.3],
            Powers = [1, 0.3, 2],
            Correlation = correlation,
            SnrDecibels = 6,
        };

        // Slepian and Bangs: Fᵢⱼ = N tr(R⁻¹ ∂ᵢR R⁻¹ ∂ⱼR), over the frequencies, every entry of P and the noise power.
        var inverse = Covariance(scene).Inverse();
        Matrix<Complex>[] slopes = [.. Derivatives(scene).Select(derivative => inverse * derivative)];
        var fisher = Matrix<double>.Build.Dense(
            slopes.Length, slopes.Length, (i, j) => scene.Snapshots * (slopes[i] * slopes[j]).Trace().Real);
        var expected = fisher.Inverse().Diagonal().Take(3).Select(Math.Sqrt);
        Assert.Equal(expected, CramerRaoBound.Of(scene), (a, b) => Math.Abs(a - b) < 1e-6 * a);
    }

    [Theory]
    [InlineData(0.2, 0.2)]
    [InlineData(-1.0, 1.0)]
    [InlineData(-0.9, -0.6, -0.3, 0.0, 0.3, 0.6)]
    public void IsInfiniteWhereSourcesCannotBeTold(params double[] frequencies) =>
        Assert.All(
            CramerRaoBound.Of(new() { Positions = Uniform, Frequencies = frequencies }),
            e => Assert.Equal(double.PositiveInfinity, e));

    [Fact]
    public void IsEmptyWithoutSources() => Assert.Empty(CramerRaoBound.Of(new() { Positions = Uniform, Frequencies = [] }));

    private static IEnumerable<Matrix<Complex>> Derivatives(Scene scene)
    {
        const double Step = 1e-6;
        Matrix<Complex> Moved(int l, double by) =>
            Covariance(scene with { Frequencies = [.. scene.Frequencies.Select((mu, k) => k == l ? mu + by : mu)] });
        var a = Steering(scene.Positions, scene.Frequencies);
        for (int l = 0; l < a.ColumnCount; l++)
        {
            yield return (Moved(l, Step) - Moved(l, -Step)) / (2 * Step);
        }

        for (int entry = 0; entry < a.ColumnCount * a.ColumnCount; entry++)
        {
            var (i, j) = Math.DivRem(entry, a.ColumnCount);
            var term = a.Column(i).OuterProduct(a.Column(j).Conjugate()) * (i < j ? Complex.ImaginaryOne : 1);
            yield return term + term.ConjugateTranspose();
        }

        yield return Identity(a.RowCount);
    }
}
