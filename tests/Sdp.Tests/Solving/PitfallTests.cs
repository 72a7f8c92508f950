using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static SparrowSdp.Sdp.Expression;
using static SparrowSdp.Sdp.Tests.Support.Naive;

namespace SparrowSdp.Sdp.Tests.Solving;

/// <summary>Small problems of the kinds that complex solvers and modelling layers are known to get wrong.</summary>
public class PitfallTests
{
    private static readonly Matrix<Complex> H = Column(1, I, 1 + I), C0 = Rows([0, 3 - 4 * I], [3 + 4 * I, 0]);

    private readonly Model model = new();

    [Fact]
    public void TheDualOfAComplexLmiIsNotOffByTwo()
    {
        var (x, c) = (model.Hermitian(2), Rows([2, I], [-I, 2]));
        var bound = model.Psd(x - Rows([1, I], [-I, 1]));
        model.Minimize((c * x).Trace());

        AssertClose(c, AssertOptimum(6, model).Dual(bound), 1e-7);
    }

    [Fact]
    public void TheDualOfAMatrixEqualityIsTheCost()
    {
        var (x, c) = (model.Hermitian(2), Rows([2, 1 + I], [1 - I, 3]));
        var equality = model.Equal(x, Rows([1, I], [-I, 2]));
        model.Minimize((c * x).Trace());

        AssertClose(c, AssertOptimum(10, model).Dual(equality), 1e-7);
    }

    [Fact]
    public void NeitherPartOfAComplexCostIsLost()
    {
        var x = PsdVariable(2);
        model.Equal(x.Trace(), 1);
        model.Minimize((C0 * x).Trace());

        AssertClose(Scalar(-0.3 + 0.4 * I), AssertOptimum(-5, model).Value(x[0, 1]), 1e-7);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AComplexEqualityHoldsInBothPartsEvenBesideAHugeBound(bool hugeBound)
    {
        var x = PsdVariable(2);
        model.Equal(x[0, 1], 3 + 4 * I);
        if (hugeBound)
        {
            model.AtMost(x.Trace(), 1e12);
        }

        model.Minimize(x.Trace());

        AssertClose(Scalar(3 + 4 * I), AssertOptimum(10, model).Value(x[0, 1]), 1e-7);
    }

    [Fact]
    public void OrderThreeHasNoSignErrors()
    {
        var x = PsdVariable(3);
        model.Equal(x.Trace(), 1);
        model.Maximize(H.H * x * H);

        AssertClose(H * H.H / 4, AssertOptimum(4, model).Value(x), 1e-7);
    }

    [Theory]
    [InlineData(1, 0.25)]
    [InlineData(1e-6, 2.5e11)]
    public void ARealTraceNeedsNoRealPartAtAnyScale(double scale, double optimum)
    {
        var (x, h) = (PsdVariable(3), scale * H);
        model.AtLeast((h * h.H * x).Trace(), 1);
        model.Minimize(x.Trace());

        AssertOptimum(optimum, model);
    }

    [Fact]
    public void AProblemWithNoConeCanBeUnbounded()
    {
        var z = model.Hermitian(2);
        model.Equal(z.Trace(), 1);
        model.Minimize(z[0, 1].Imaginary());

        var solution = model.Solve();

        Assert.Equal((SolveStatus.DualInfeasible, double.NegativeInfinity), (solution.Status, solution.Objective));
        AssertClose(Column(-1, 0), solution.Value(Block([z[0, 1].Imaginary()], [z.Trace()])), 1e-8);
    }

    [Fact]
    public void AConeCanHoldAnAffineExpression()
    {
        var x = PsdVariable(2);
        model.Psd(Identity(2) - x);
        model.Maximize((C0 * x).Trace());

        AssertOptimum(5, model);
    }

    [Fact]
    public void TheAtomicNormOfOneAtomIsItsAmplitude()
    {
        var (toeplitz, t, x) = (model.HermitianToeplitz(4), model.Real(), 2 * Column(1, I, -1, -I));
        model.Psd(Block([toeplitz, x], [x.H, t]));
        model.Minimize((t + toeplitz[0, 0]) / 2);

        AssertOptimum(2, model);
    }

    [Fact]
    public void DependentEqualitiesAreAcceptedUntilTheyContradict()
    {
        var (x, trace) = (PsdVariable(2), new Parameter(3));
        Constraint[] equalities = [model.Equal(x[0, 0], 1), model.Equal(x[1, 1], 2), model.Equal(x.Trace(), trace)];
        model.Minimize(x.Trace());
        AssertOptimum(3, model);

        trace.Set(4);
        var solution = model.Solve();

        Assert.Equal((SolveStatus.PrimalInfeasible, double.PositiveInfinity), (solution.Status, solution.Objective));
        AssertClose(Scalar(-1), Column(-1, -2, -4).H * Column([.. equalities.Select(e => solution.Dual(e)[0, 0])]), 1e-8);
    }

    [Fact]
    public void AVariableNeedsNoConstraints()
    {
        var x = PsdVariable(2);
        model.Minimize(x.Trace());
        AssertOptimum(0, model);

        model.Minimize(-x[0, 0]);

        Assert.Equal(SolveStatus.DualInfeasible, model.Solve().Status);
    }

    [Fact]
    public void ASinglePointWithNoInteriorIsFeasible()
    {
        var x = PsdVariable(2);
        model.Equal(x.Diagonal(), 0.5);
        model.Equal(x[0, 1], -I / 2);

        AssertClose(Rows([1, -I], [I, 1]) / 2, AssertOptimum(0, model).Value(x), 1e-7);
    }

    [Fact]
    public void AnOptimumThatIsNotAttainedIsNeverCalledUnbounded()
    {
        var (t, x) = (model.Real(), model.Real());
        model.Psd(Block([t, 1], [1, x]));
        model.Minimize(t);

        var solution = model.Solve();

        Assert.NotEqual(SolveStatus.DualInfeasible, solution.Status);
        Assert.InRange(solution.Objective, -1e-6, 1e-4);
    }

    /// <summary>The iterates first approach what looks like an optimum, where steps that hold τ must not trap them.</summary>
    [Theory]
    [InlineData(1e-3, SolveStatus.PrimalInfeasible)]
    [InlineData(1e-6, SolveStatus.PrimalInfeasible)]
    [InlineData(-1e-6, SolveStatus.Optimal)]
    public void ACorrelationCannotPassOne(double excess, SolveStatus expected) => Assert.All(Enumerable.Range(3, 12), n =>
    {
        var own = new Model();
        var x = own.Hermitian(n);
        own.Psd(x);
        own.Equal(x.Diagonal(), Build.Dense(n, 1, 1));
        own.Equal(x[0, 1], 1 + excess);
        own.Minimize((new Random(n).Hermitian(n) * x).Trace());

        Assert.Equal(expected, own.Solve().Status);
    });

    [Fact]
    public void TheSmallerFormIsChosen()
    {
        var x = PsdVariable(150);
        model.Equal(x.Diagonal(), 1);
        model.Maximize(x.Sum());

        Assert.Equal(150, AssertOptimum(22500, model).SystemOrder);
    }

    [Fact]
    public void SeveralMatrixVariablesShareAnEquality()
    {
        var (first, second, a, b) = (PsdVariable(2), PsdVariable(2), Column(1, 0), Column(1, I) / Math.Sqrt(2));
        model.Equal(first + second, Identity(2));
        model.Maximize((a.H * first * a + b.H * second * b) / 2);

        AssertOptimum(0.5 + Math.Sqrt(2) / 4, model);
    }

    [Fact]
    public async Task ThreadsShareNoState()
    {
        using var start = new Barrier(32);
        var together = await Task.WhenAll(Enumerable.Range(1, 32).Select(k => Task.Factory.StartNew(
            () => Solve(k, start), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

        Assert.Equal(Enumerable.Range(1, 32).Select(k => Solve(k, null)), together);

        static double Solve(int k, Barrier? start)
        {
            start?.SignalAndWait(TimeSpan.FromMinutes(1));
            var own = new Model();
            var x = own.Hermitian(2);
            own.Psd(x);
            own.Equal(x.Trace(), 1);
            own.Minimize((k * C0 * x).Trace());
            return AssertOptimum(-5 * k, own).Objective;
        }
    }

    private Expression PsdVariable(int order)
    {
        var x = model.Hermitian(order);
        model.Psd(x);
        return x;
    }
}
