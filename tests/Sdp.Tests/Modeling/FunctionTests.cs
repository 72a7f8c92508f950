using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp.Tests.Support;
using static SparrowSdp.Sdp.Expression;
using static SparrowSdp.Sdp.Tests.Support.Naive;

namespace SparrowSdp.Sdp.Tests.Modeling;

public class FunctionTests
{
    private static readonly Dictionary<string, Pair> Convex = new()
    {
        ["SumOfSquares"] = new(SumOfSquares, m => Inner(m, m)),
        ["Norm 1"] = new(x => Norm(x[1, ..], 1), m => m.Row(1).L1Norm()),
        ["Norm 2"] = new(x => Norm(x[.., ^1]), m => m.Column(2).L2Norm()),
        ["Norm infinity"] = new(x => Norm(x[1, ..], double.PositiveInfinity), m => m.Row(1).InfinityNorm()),
        ["FrobeniusNorm"] = new(FrobeniusNorm, m => m.FrobeniusNorm()),
        ["SpectralNorm"] = new(SpectralNorm, m => SingularValues(m)[0]),
        ["NuclearNorm"] = new(NuclearNorm, m => SingularValues(m).Sum()),
        ["MaxEigenvalue"] = new(x => MaxEigenvalue(x[..3, ..] + x[..3, ..].H), m => 2 * Eigenvalues(m.SubMatrix(0, 3, 0, 3))[^1]),
        ["MinEigenvalue"] = new(x => -MinEigenvalue(x[..3, ..] + x[..3, ..].H),
            m => -2 * Eigenvalues(m.SubMatrix(0, 3, 0, 3))[0]),
        ["Abs"] = new(x => Abs(x)[1.., 2].Sum(), m => m.Column(2, 1, 3).L1Norm()),
        ["Max"] = new(x => Max(x.Real()), m => m.Enumerate().Max(e => e.Real)),
        ["Min"] = new(x => -Min(x.Real()), m => -m.Enumerate().Min(e => e.Real)),
        ["Max of pairs"] = new(x => Max(x.Real(), 0)[1, ..].Sum(), m => m.Row(1).Sum(e => Math.Max(e.Real, 0))),
        ["Min of pairs"] = new(x => -Min(0.2, x.Real()).Sum(), m => -m.Enumerate().Sum(e => Math.Min(e.Real, 0.2))),
        ["Max of convex"] = new(x => Max(Ones(1, 4) * Abs(x)), m => m.L1Norm()),
        ["Min of concave"] = new(x => -Min(1 - Max(Abs(x)), 5), m => Largest(m) - 1),
    };

    private readonly Model model = new();
    private readonly Random random = new(7);

    public static TheoryData<string> Names => [.. Convex.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AFunctionHasItsValueInObjectivesInConstraintsAndOnConstants(string name)
    {
        foreach (bool complex in new[] { false, true })
        {
            var (function, point, own) = (Convex[name], random.Matrix(4, 3, complex), new Model());
            var (x, t, expected) = (complex ? own.Complex(4, 3) : own.Real(4, 3), own.Real(), function.Value(point));
            own.Equal(x, point);
            own.Minimize(function.Of(x));
            var solution = AssertOptimum(expected, own);
            own.AtMost(function.Of(x), t);
            own.Maximize(-t);

            AssertOptimum(-expected, own);
            Assert.Equal(expected, solution.ScalarValue(function.Of(x)), 1e-10);
            Assert.Equal(expected, solution.ScalarValue(function.Of(point)), 1e-10);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AFunctionFollowsAParameterThatTurnsComplex(string name)
    {
        var (x, shift, later) = (model.Real(4, 3), new Parameter(random.Matrix(4, 3, complex: false)), random.Matrix(4, 3));
        model.Equal(x, 0);
        model.Minimize(Convex[name].Of(x + shift));
        model.Solve();

        shift.Set(later);

        AssertOptimum(Convex[name].Value(later), model);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryUseThatIsNotConvexIsRefused(string name)
    {
        var f = Convex[name].Of(model.Real(4, 3));

        Assert.All<Action>(
            [
                () => model.Maximize(f), () => model.Minimize(-2 * f), () => model.AtLeast(f, 1), () => model.Equal(f, 1),
                () => model.Psd(f), () => model.SecondOrderCone(1, f), () => Norm(f), () => Abs(f),
                () => Min(f, 1), () => Max(-f),
            ],
            use => Assert.Contains("convex", Assert.Throws<ArgumentException>(use).Message, StringComparison.Ordinal));
    }

    [Fact]
    public void AnInactiveFunctionStillReportsItsTrueValue()
    {
        var x = model.Real(2);
        var norm = Norm(x);
        model.Equal(x, Column(3, 4));
        model.AtMost(norm, 100);

        Assert.Equal(5, model.Solve().ScalarValue(norm), 1e-9);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1)]
    [InlineData(1e3)]
    [InlineData(1e4)]
    [InlineData(1e6)]
    public void ASumOfSquaresOfUnknownSizeIsSolved(double scale)
    {
        var (x, a, b) = (model.Real(20), random.Matrix(5, 20, complex: false), scale * random.Matrix(5, 1, complex: false));
        var (equality, multiplier) = (model.Equal(a * x, b), (a * a.H).Solve(b));
        model.Minimize(SumOfSquares(x));

        var solution = AssertOptimum(Inner(b, multiplier), model);

        AssertClose(a.H * multiplier / scale, solution.Value(x) / scale, 1e-6);
        AssertClose(2 * multiplier / scale, solution.Dual(equality) / scale, 1e-4);
    }

    [Fact]
    public void TheRoundsForASumOfSquaresShareTheIterationLimit()
    {
        var x = model.Real();
        model.Minimize(SumOfSquares(x) - 2e4 * x);
        int needed = AssertOptimum(-1e8, model).Iterations;

        var solution = model.Solve(new() { MaxIterations = needed - 3 });

        Assert.NotEqual(SolveStatus.Optimal, solution.Status);
        Assert.Equal(needed - 3, solution.Iterations);
    }

    private sealed record Pair(Func<Expression, Expression> Of, Func<Matrix<Complex>, double> Value);
}
