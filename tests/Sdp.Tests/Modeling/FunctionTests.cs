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
        ["Max of Abs"] = new(x => Max(2 * Abs(x)[1.., ..]), m => 2 * Largest(m.RemoveRow(0))),
        ["Norm 3"] = new(x => Norm(x[.., 0], 3), m => m.Column(0).Norm(3)),
        ["Norm 1.4"] = new(x => Norm(x[1, ..], 1.4), m => m.Row(1).Norm(1.4)),
        ["Norm pi"] = new(x => Norm(x[.., 0], Math.PI), m => m.Column(0).Norm(Math.PI)),
        ["RowNorms 1"] = new(x => RowNorms(x, 1)[2], m => m.Row(2).L1Norm()),
        ["RowNorms 2"] = new(x => RowNorms(x).Sum(), m => m.RowNorms(2).Sum()),
        ["RowNorms 4"] = new(x => RowNorms(x, 4)[1..].Sum(), m => m.RemoveRow(0).RowNorms(4).Sum()),
        ["ColumnNorms 2"] = new(x => ColumnNorms(x)[0, 1], m => m.Column(1).L2Norm()),
        ["ColumnNorms infinity"] = new(
            x => ColumnNorms(x, double.PositiveInfinity).Sum(), m => m.EnumerateColumns().Sum(column => column.InfinityNorm())),
        ["Square"] = new(x => Square(x)[1.., 1].Sum(), m => Math.Pow(m.Column(1, 1, 3).L2Norm(), 2)),
        ["Huber"] = new(x => Huber(x, 0.6).Sum(),
            m => m.Enumerate().Select(Complex.Abs).Sum(r => r < 0.6 ? r * r : 1.2 * r - 0.36)),
        ["QuadraticForm"] = new(x => QuadraticForm(x[.., 0], Gram(4)), m => Form(m, Gram(4))),
        ["QuadraticForm of rank 2"] = new(x => QuadraticForm(x[.., 0].T, Gram(2)), m => Form(m, Gram(2))),
        ["QuadraticForm, concave"] = new(x => -QuadraticForm(x[.., 0], -Gram(3)), m => Form(m, Gram(3))),
        ["QuadraticOverLinear"] = new(x => QuadraticOverLinear(x, 2 + x[0, 1].Real()), m => Inner(m, m) / (2 + m[0, 1].Real)),
        ["SumOfLargest"] = new(x => SumOfLargest(x.Real(), 5), m => m.Enumerate().Select(e => e.Real).Order().TakeLast(5).Sum()),
        ["SumOfLargest of all"] = new(x => SumOfLargest(Abs(x), 12), m => m.RowNorms(1).Sum()),
        ["SumOfSmallest"] = new(x => -SumOfSmallest(x.Real(), 3), m => -m.Enumerate().Select(e => e.Real).Order().Take(3).Sum()),
        ["MatrixFraction"] = new(x => MatrixFraction(x[3, ..].T, Definite(x)),
            m => Inner(m.Row(3).ToColumnMatrix(), Definite(m).Solve(m.Row(3).ToColumnMatrix()))),
        ["MatrixFraction of columns"] = new(x => MatrixFraction(x.H, Definite(x)), m => Inner(m.H, Definite(m).Solve(m.H))),
        ["TraceOfInverse"] = new(x => TraceOfInverse(Definite(x)), m => Definite(m).Inverse().Trace().Real),
        ["LogDeterminant"] = new(x => -LogDeterminant(Definite(x)), m => -Math.Log(Definite(m).Determinant().Real)),
        ["Sqrt"] = Entrywise(x => -Sqrt(x), x => -Math.Sqrt(x)),
        ["Reciprocal"] = Entrywise(Reciprocal, x => 1 / x),
        ["Pow -2"] = Entrywise(x => Pow(x, -2), x => 1 / (x * x)),
        ["Pow -0.37"] = Entrywise(x => Pow(x, -0.37), x => Math.Pow(x, -0.37)),
        ["Pow 2/7"] = Entrywise(x => -Pow(x, 2.0 / 7), x => -Math.Pow(x, 2.0 / 7)),
        ["Pow 0.91"] = Entrywise(x => -Pow(x, 0.91), x => -Math.Pow(x, 0.91)),
        ["Pow 1.6"] = Entrywise(x => Pow(x, 1.6), x => Math.Pow(x, 1.6)),
        ["Pow 2"] = Entrywise(x => Pow(x - 1.5, 2), x => (x - 1.5) * (x - 1.5)),
        ["Pow 2.3"] = Entrywise(x => Pow(x, 2.3), x => Math.Pow(x, 2.3)),
        ["Pow 3"] = Entrywise(x => Pow(x, 3), x => x * x * x),
        ["Pow 4"] = Entrywise(x => Pow(x - 1.5, 4), x => Math.Pow(x - 1.5, 4)),
        ["Pow 10"] = Entrywise(x => Pow(x - 1.5, 10), x => Math.Pow(x - 1.5, 10)),
        ["GeometricMean"] = new(x => -GeometricMean(Positive(x)),
            m => -Math.Pow(Positive(m).Aggregate((a, b) => a * b), 1 / 12.0)),
        ["GeometricMean of one"] = new(x => -GeometricMean(Positive(x)[0]), m => -Positive(m).First()),
        ["Exp"] = Entrywise(Exp, Math.Exp),
        ["Log"] = Entrywise(x => -Log(x), x => -Math.Log(x)),
        ["Entropy"] = Entrywise(x => -Entropy(x), x => x * Math.Log(x)),
        ["RelativeEntropy"] = Entrywise(x => RelativeEntropy(x, 3 - x), x => x * Math.Log(x / (3 - x))),
        ["LogSumExp"] = new(x => LogSumExp(x.Real()), m => Math.Log(m.Enumerate().Sum(e => Math.Exp(e.Real)))),
        ["SumOfSquares of Max"] = new(
            x => SumOfSquares(Max(x.Real(), 0)), m => m.Enumerate().Sum(e => Math.Pow(Math.Max(e.Real, 0), 2))),
        ["Square of Min"] = new(x => Square(Min(x.Real(), 0)).Sum(),
            m => m.Enumerate().Sum(e => Math.Pow(Math.Min(e.Real, 0), 2))),
        ["Norm of Abs"] = new(x => Norm(Abs(x[.., 0]) + 1), m => m.Column(0).Map(e => e.Magnitude + 1).L2Norm()),
        ["Norm infinity of norms"] = new(x => Norm(-RowNorms(x), double.PositiveInfinity), m => m.RowNorms(2).Max()),
        ["Pow of Abs"] = new(x => Pow(Abs(x[0, ..]), 1.5).Sum(), m => m.Row(0).Sum(e => Math.Pow(e.Magnitude, 1.5))),
        ["Reciprocal of Sqrt"] = Entrywise(x => Reciprocal(Sqrt(x)), x => 1 / Math.Sqrt(x)),
        ["Exp of Square"] = Entrywise(x => Exp(Square(x - 1.5)), x => Math.Exp((x - 1.5) * (x - 1.5))),
        ["Log of concave"] = Entrywise(x => -Log(7 - Square(x)), x => -Math.Log(7 - x * x)),
        ["RelativeEntropy of Sqrt"] = Entrywise(x => RelativeEntropy(x, Sqrt(x)), x => x * Math.Log(x) / 2),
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
                () => model.Psd(f), () => model.SecondOrderCone(1, f), () => SpectralNorm(f), () => Abs(f - 1),
                () => model.ExponentialCone(f, 1, 1), () => Sqrt(f), () => Exp(-f), () => Reciprocal(f), () => Entropy(f),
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
        var (x, bound) = (model.Real(), model.Real());
        model.AtMost(SumOfSquares(x), bound);
        model.Minimize(bound - 2e4 * x);
        int needed = AssertOptimum(-1e8, model).Iterations;

        var solution = model.Solve(new() { MaxIterations = needed - 3 });

        Assert.NotEqual(SolveStatus.Optimal, solution.Status);
        Assert.Equal(needed - 3, solution.Iterations);
    }

    /// <summary>The sum of a function of numbers between 0.5 and 2.5.</summary>
    private static Pair Entrywise(Func<Expression, Expression> of, Func<double, double> value) =>
        new(x => of(Positive(x)).Sum(), m => Positive(m).Sum(value));

    private static Expression Positive(Expression x) => x.Real().Reshape(12, 1) + 1.5;

    private static IEnumerable<double> Positive(Matrix<Complex> m) => m.ToColumnMajorArray().Select(entry => entry.Real + 1.5);

    private static Expression Definite(Expression x) => (x[..3, ..] + x[..3, ..].H) / 2 + 4 * Identity(3);

    private static Matrix<Complex> Definite(Matrix<Complex> m) => HermitianPart(m.RemoveRow(3)) + 4 * Build.DenseIdentity(3);

    private static Matrix<Complex> Gram(int rank) => new Random(rank).Matrix(4, rank) * new Random(rank).Matrix(4, rank).H;

    private static double Form(Matrix<Complex> m, Matrix<Complex> p) => m.Column(0).ConjugateDotProduct(p * m.Column(0)).Real;

    private sealed record Pair(Func<Expression, Expression> Of, Func<Matrix<Complex>, double> Value);
}
