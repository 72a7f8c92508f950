using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp.Tests.Support;
using static SparrowSdp.Sdp.Expression;
using static SparrowSdp.Sdp.Tests.Support.Naive;

namespace SparrowSdp.Sdp.Tests.Modeling;

/// <summary>Everyday models against their known answers. The order of the system shows that their structure was found.</summary>
public class ApplicationTests
{
    private readonly Model model = new();
    private readonly Random random = new(5);

    [Fact]
    public void LeastSquaresAgreesWithQr()
    {
        var (x, a, b) = (model.Complex(6), random.Matrix(40, 6), random.Matrix(40, 1));
        var expected = a.QR().Solve(b);
        model.Minimize(SumOfSquares(a * x - b));

        var solution = AssertOptimum(Inner(a * expected - b, a * expected - b), model);

        AssertClose(expected, solution.Value(x), 1e-7);
        Assert.InRange(solution.SystemOrder, 0, 13);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheLassoWithAUnitaryMatrixIsSoftThresholding(bool complex)
    {
        var x = complex ? model.Complex(8) : model.Real(8);
        var (q, b) = (random.Matrix(8, 8, complex).QR().Q, random.Matrix(8, 1, complex));
        var expected = (q.H * b).Map(entry => entry * Math.Max(0, 1 - 0.4 / entry.Magnitude));
        model.Minimize(SumOfSquares(q * x - b) / 2 + 0.4 * Norm(x, 1));

        AssertOptimum(Inner(q * expected - b, q * expected - b) / 2 + 0.4 * expected.L1Norm(), model);
    }

    [Fact]
    public void BasisPursuitRecoversASparseVectorFromASystemOfItsEqualities()
    {
        var (x, a) = (model.Real(100), random.Matrix(30, 100, complex: false));
        var sparse = Build.Dense(100, 1, (i, _) => i % 40 == 7 ? 1 - i / 20.0 : 0);
        model.Equal(a * x, a * sparse);
        model.Minimize(Norm(x, 1));

        var solution = AssertOptimum(sparse.L1Norm(), model);

        AssertClose(sparse, solution.Value(x), 1e-6);
        Assert.Equal(30, solution.SystemOrder);
    }

    [Fact]
    public void TheNuclearNormCompletesAMatrixOfRankOne()
    {
        var (x, truth) = (model.Real(12, 12), (random.Matrix(12, 1, false) + 2) * (random.Matrix(1, 12, false) + 2));
        var mask = Build.Dense(12, 12, (i, j) => (i + j) % 4 == 0 ? 0 : 1);
        model.Equal(x.PointwiseMultiply(mask), truth.PointwiseMultiply(mask));
        model.Minimize(NuclearNorm(x));

        var solution = AssertOptimum(SingularValues(truth)[0], model);

        AssertClose(truth, solution.Value(x), 1e-6);
        Assert.InRange(solution.SystemOrder, 0, 110);
    }

    [Fact]
    public void PhaseRetrievalRecoversTheSignal()
    {
        var (x, a, signal) = (model.Hermitian(12), random.Matrix(60, 12), random.Matrix(12, 1));
        model.Psd(x);
        model.Equal((a * x * a.H).Diagonal(), (a * signal).PointwiseMultiply((a * signal).Conjugate()));
        model.Minimize(x.Trace());

        var solution = AssertOptimum(Inner(signal, signal), model);

        AssertClose(signal * signal.H, solution.Value(x), 1e-6);
        Assert.Equal(60, solution.SystemOrder);
    }

    [Fact]
    public void AnAssignmentProblemPairsSortedLists()
    {
        double[] p = [.. Enumerable.Range(0, 9).Select(_ => random.Signed())], q = [.. p.Select(_ => random.Signed())];
        var x = model.Real(9, 9);
        model.AtLeast(x, 0);
        model.Equal(x * Ones(9, 1), 1);
        model.Equal(Ones(1, 9) * x, 1);
        model.Maximize((x * q).T * p);

        Assert.Equal(17, AssertOptimum(p.Order().Zip(q.Order(), (a, b) => a * b).Sum(), model).SystemOrder);
    }

    [Fact]
    public void TheSumOfDistancesToARegularPolygonIsLeastAtItsCentre()
    {
        var x = model.Complex();
        var corners = Enumerable.Range(0, 100).Select(k => 2 + Complex.Exp(2 * Math.PI * I * k / 100));
        model.Minimize(corners.Select(corner => Abs(x - corner)).Aggregate((a, b) => a + b));

        AssertClose(Scalar(2), AssertOptimum(100, model).Value(x), 1e-5);
    }

    [Fact]
    public void ManySmallBlocksSolveSideBySide()
    {
        var (sum, expected) = (Zeros(1, 1), 0.0);
        for (int k = 0; k < 200; k++)
        {
            var (x, c) = (model.Hermitian(3), random.Hermitian(3));
            model.Psd(x);
            model.Equal(x.Trace(), 1);
            (sum, expected) = (sum + (c * x).Trace(), expected + Eigenvalues(c)[0]);
        }

        model.Minimize(sum);

        Assert.InRange(AssertOptimum(expected, model).SystemOrder, 0, 200);
    }

    [Fact]
    public void TheDiamondDistanceOfAPhaseGateFromTheIdentityIsAChord()
    {
        Matrix<Complex> gate = Column(1, 0, 0, Complex.Exp(0.8 * I)), identity = Column(1, 0, 0, 1);
        var (w, state) = (model.Hermitian(4), model.Hermitian(2));
        model.Psd(w);
        model.Psd(Kronecker(Identity(2), state) - w);
        model.Equal(state.Trace(), 1);
        model.Maximize(2 * ((gate * gate.H - identity * identity.H) * w).Trace());

        AssertOptimum(2 * Math.Sin(0.4), model);
    }

    [Fact]
    public void APptStateHasFidelityOneOverDWithAMaximallyEntangledOne()
    {
        var state = model.Hermitian(9);
        var entangled = Build.Dense(9, 1, (i, _) => i % 4 == 0 ? Complex.Exp(I * i) / Math.Sqrt(3) : 0);
        model.Psd(state);
        model.Psd(state.PartialTranspose([3, 3], 1));
        model.Equal(state.PartialTrace([3, 3], 0), Identity(3) / 3);
        model.Maximize(entangled.H * state * entangled);

        AssertOptimum(1.0 / 3, model);
    }

    [Theory]
    [InlineData(false, 2 * 12 - 1)]
    [InlineData(true, 30)]
    public void AFreeBlockOfAnLmiAddsNothingToTheSystem(bool onGrid, int unknowns)
    {
        var (y, a, u) = (random.Matrix(12, 9), random.Matrix(12, 30), model.Hermitian(9));
        var s = onGrid ? model.Real(30) : model.HermitianToeplitz(12);
        var covariance = (onGrid ? a * Diagonal(s) * a.H : s) + Identity(12);
        _ = onGrid ? model.AtLeast(s, 0) : model.Psd(s);
        model.Psd(Block([u, y.H], [y, covariance]));
        model.Minimize(u.Trace() + covariance.Trace() / 12);

        var solution = model.Solve();

        var q = solution.Value(covariance);
        Assert.Equal((SolveStatus.Optimal, unknowns), (solution.Status, solution.SystemOrder));
        Assert.Equal(Inner(y, q.Solve(y)) + q.Trace().Real / 12, solution.Objective, 1e-6);
    }
}
