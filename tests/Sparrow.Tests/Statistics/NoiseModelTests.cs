using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Numerics;
using SparrowSdp.Sparrow.Manifolds;
using SparrowSdp.Sparrow.Statistics;
using SparrowSdp.Sparrow.Tests.Rivals;
using static SparrowSdp.Sparrow.Tests.Samples;

namespace SparrowSdp.Sparrow.Tests.Statistics;

/// <summary>
/// The statistics need nothing of the noise beyond <see cref="NoiseModel"/>. Here it is unequal and correlated.
/// </summary>
public class NoiseModelTests
{
    private const int Sensors = 8, Snapshots = 200;

    private static readonly LinearArray Line = LinearArray.Uniform(Sensors);

    private static readonly Matrix<Complex> Shape = Matrix<Complex>.Build.Dense(Sensors, Sensors, (i, j) =>
        Complex.FromPolarCoordinates(Math.Sqrt((1 + i) * (1 + j)) * Math.Pow(0.8, Math.Abs(i - j)), i - j));

    [Fact]
    public void TheLeastCostLiesJustBelowThatOfTheBestFit()
    {
        var model = Model(new Shaped());
        for (int count = 1; count <= 4; count++)
        {
            Assert.True(new SourceSearch(model, count, count).Best.Cost >= model.LeastCost(count));
        }

        // With the true count, twice the difference is χ² with under 2M degrees of freedom for each source.
        Assert.InRange(new SourceSearch(model, 2, 2).Best.Cost - model.LeastCost(2), 0, 3 * Sensors);
    }

    [Fact]
    public void BothLikelihoodsAreTheTextbooks()
    {
        var model = Model(new Shaped());
        var fit = Likelihood.At(model, [-0.31, 0.42])!;
        var a = Line.Steering(fit.Locations);
        double Cost(ComplexMatrix signal, double noise)
        {
            var q = signal.OuterGram().ToMathNet() + (noise * Shape);
            return Snapshots * (Complex.Log(q.Determinant()) + q.Solve(model.Data.Covariance().ToMathNet()).Trace()).Real;
        }

        AssertRelative(Cost(a.Times(fit.CovarianceFactor()), fit.NoisePower), fit.Cost, 1e-10);
        AssertRelative(Cost(a, 0.3), new IndependentLikelihood(model).Cost(new(fit.Locations, [1, 1], 0.3))!.Value, 1e-10);
        double slope = (Likelihood.At(model, [-0.31, 0.420001])!.Cost - Likelihood.At(model, [-0.31, 0.419999])!.Cost) / 2e-6;
        AssertRelative(slope, fit.Derivatives().Gradient[1], 1e-6);
    }

    [Fact]
    public void TheRightModelFindsTheSourcesWhereWhiteNoiseNeedsGhosts()
    {
        var (right, white) = (Model(new Shaped()), Model(NoiseModel.White));
        var (best, ghosts) = (new SourceSearch(right, null, 0).Best, new SourceSearch(white, null, 0).Best);
        Assert.Equal([-0.3, 0.4], best.Locations.Select(source => source.X).Order(), (a, b) => Math.Abs(a - b) < 0.01);
        AssertRelative(0.1, best.NoisePower, 0.1);
        Assert.False(new ModelCheck(right).Rejects(best));
        Assert.True(ghosts.Count > 2 && ghosts.Score > best.Score);
    }

    private static SourceModel Model(NoiseModel noise)
    {
        var y = (Textbook.Steering(Uniform(Sensors), [-0.3, 0.4]) * Gaussian(2, Snapshots, 1))
            + (Math.Sqrt(0.1) * Shape.Cholesky().Factor * Gaussian(Sensors, Snapshots, 2));
        return new(Measurements.FromSnapshots(Line, ComplexMatrix.From(y), 1, []), noise, 0, default);
    }

    private sealed class Shaped : NoiseModel
    {
        private readonly ComplexMatrix inverseFactor = ComplexMatrix.From(Shape.Cholesky().Factor.Inverse());

        public Shaped() => LogDeterminant = Math.Log(Shape.Determinant().Real);

        public override ComplexMatrix Whiten(ComplexMatrix x) => inverseFactor.Times(x);

        public override ComplexMatrix WhitenAdjoint(ComplexMatrix w) => inverseFactor.AdjointTimes(w);

        public override double SteeringPower(Manifold manifold, Location location) =>
            Whiten(manifold.Steering([location])).SquaredNorm();
    }
}
