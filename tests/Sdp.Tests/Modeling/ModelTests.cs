using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp.Tests.Solving;
using SparrowSdp.Sdp.Tests.Support;
using static SparrowSdp.Sdp.Expression;
using static SparrowSdp.Sdp.Tests.Support.Naive;

namespace SparrowSdp.Sdp.Tests.Modeling;

public class ModelTests
{
    private readonly Model model = new();
    private readonly Random random = new(11);

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void DualsMakeTheDocumentedLagrangianStationary(int sign)
    {
        var (x, z, r) = (model.Hermitian(3), model.Complex(2), model.Real(2, 2));
        var (c, a) = (random.Hermitian(3), random.Matrix(2, 3));
        var objective = (c * x).Trace() + (random.Matrix(1, 2) * z).Real() + r.Sum() - 3 * r[0, 1];
        Expression hermitian = a * x * a.H - Identity(2), general = x[..2, 2] - z;
        Expression lower = r + Ones(2, 2), upper = x.Trace() - r[0, 1];
        (Constraint Constraint, Expression Body)[] terms =
        [
            (model.Psd(x), x),
            (model.Equal(a * x * a.H, Identity(2)), hermitian),
            (model.Equal(x[..2, 2], z), general),
            (model.AtLeast(r, -1), lower),
            (model.AtMost(r[0, 1], x.Trace()), upper),
            (model.SecondOrderCone(9 - x.Trace(), z), Block([9 - x.Trace()], [z])),
        ];
        (sign > 0 ? (Action<Expression>)model.Minimize : model.Maximize)(sign * objective);

        var solution = model.Solve();

        // A stationary affine function is constant, and here its value is the optimum.
        var lagrangian = terms.Aggregate(
            objective, (sum, term) => sum - (solution.Dual(term.Constraint).H * term.Body).Trace().Real());
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Equal(sign * solution.Objective, model.Solve(new() { MaxIterations = 0 }).ScalarValue(lagrangian), 1e-6);
        Assert.Equal(sign * solution.Objective, model.Solve(new() { MaxIterations = 2 }).ScalarValue(lagrangian), 1e-6);
    }

    [Fact]
    public void TheDualOfABoundOnAFunctionIsItsPrice()
    {
        var x = model.Real(2);
        var bound = model.AtMost(Norm(x), 2);
        model.Maximize(Rows([3, 4]) * x);

        AssertClose(Scalar(5), AssertOptimum(10, model).Dual(bound), 1e-7);
    }

    [Fact]
    public void AnLmiOfOrderOneWithDenseFactorsIsAnInequality()
    {
        var (x, a, b) = (model.Hermitian(3), random.Matrix(3, 1), random.Matrix(3, 3));
        model.AtLeast(x.Diagonal(), -1);
        model.Psd(x);
        var lmi = model.Psd(a.H * (b * x * b.H) * a - 1);
        model.Minimize(x.Trace());

        double expected = 1 / Math.Pow((b.H * a).FrobeniusNorm(), 2);
        AssertClose(Scalar(expected), AssertOptimum(expected, model).Dual(lmi), 1e-7);
    }

    [Fact]
    public void ParametersAreSolvedAgainAndOldSolutionsKeepTheirValues()
    {
        var (x, a, b, weight) = (model.Complex(3), new Parameter(Zeros(5, 3)), new Parameter(Zeros(5, 1)), new Parameter(1));
        model.Minimize(SumOfSquares(a * x - b) + weight * SumOfSquares(x));
        List<(Solution Solution, Matrix<Complex> Fit)> results = [];
        for (int k = 1; k <= 3; k++)
        {
            var (matrix, target) = (random.Matrix(5, 3), random.Matrix(5, 1));
            a.Set(matrix);
            b.Set(target);
            weight.Set(k);
            results.Add((model.Solve(), matrix * (matrix.H * matrix + k * Build.DenseIdentity(3)).Solve(matrix.H * target)));
        }

        Assert.All(results, result => AssertClose(result.Fit, result.Solution.Value(a * x), 1e-4));
    }

    [Fact]
    public void AParameterThatBreaksARuleIsRefusedUntilItIsMended()
    {
        var (x, weight, bound) = (model.Symmetric(2), new Parameter(1), new Parameter(Identity(2)));
        model.Psd(x - bound);
        model.Minimize(weight * MaxEigenvalue(x));

        weight.Set(-1);
        Assert.Throws<ArgumentException>(() => model.Solve());
        weight.Set(2);
        bound.Set(Rows([1, 1], [0, 1]));
        Assert.Throws<ArgumentException>(() => model.Solve());
        bound.Set(Ones(2, 2));
        AssertOptimum(4, model);
    }

    [Fact]
    public void ConstantsOfEveryTypeAreCopied()
    {
        double[] column = [1, 2];
        double[,] matrix = { { 1, 2 }, { 3, 4 } };
        var (mathNet, vector) = (Matrix<double>.Build.DenseOfArray(matrix), CreateVector.Dense([I, 1]));
        var sum = (Expression)matrix * column + (Expression)mathNet * vector + CreateVector.Dense(column) + vector.AsArray() + 1;
        (column[0], matrix[0, 0], mathNet[0, 0], vector[0]) = (9, 9, 9, 9);

        AssertClose(Column(9 + 2 * I, 19 + 3 * I), model.Solve().Value(sum), 1e-15);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void BuildingEntryByEntryTakesLinearMemory(bool withParameter)
    {
        Assert.InRange(Allocated(80), 0, 5 * Allocated(40));

        long Allocated(int n)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            var own = new Model();
            Expression x = own.Real(n, n), moduli = Abs(x), sum = withParameter ? new Parameter(0) : Zeros(1, 1), fit = sum;
            for (int i = 0; i < n * n; i++)
            {
                own.AtMost(moduli[i % n, i / n], i);
                (sum, fit) = (sum + i * x[i % n, i / n], fit - x[i / n, i % n]);
            }

            own.Minimize(sum + SumOfSquares(fit));
            own.ToConicProgram();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void AVeryLongSumDoesNotOverflowTheStack()
    {
        var x = model.Real();
        Expression plain = 0, deferred = new Parameter(0);
        for (int i = 0; i < 50_000; i++)
        {
            (plain, deferred) = (plain + x, x + deferred);
        }

        model.AtLeast(plain, 1);
        model.Minimize(deferred);

        AssertOptimum(1, model);
    }

    [Theory]
    [InlineData(SdpaFormat.Sparse)]
    [InlineData(SdpaFormat.Dense)]
    [InlineData(SdpaFormat.Complex)]
    public void AnExportedModelKeepsItsOptimum(SdpaFormat format)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var planted = new PlantedProblem(seed, Plant.Interior, (Traits)seed & ~Traits.Redundant).Model;
            using var text = new StringWriter();
            SdpaFile.Write(text, planted.ToConicProgram(), format);

            var (expected, read) = (planted.Solve().Objective, SdpaFile.Parse(text.ToString(), format).Solve());

            Assert.Equal(expected, read.PrimalObjective, 1e-6 * (1 + Math.Abs(expected)));
        }
    }

    [Fact]
    public void AnExportedObjectiveIsMinimisedAndHasNoConstant()
    {
        var x = model.Real();
        model.AtMost(x, 3);
        model.Maximize(x + 10);

        AssertOptimum(13, model);
        Assert.Equal(-3, model.ToConicProgram().Solve().PrimalObjective, 1e-7);
    }
}
