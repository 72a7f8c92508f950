using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Sdp.Tests.Presolve;

/// <summary>Squares in the objective, and variables that only a bound holds back, against closed forms.</summary>
public class ObjectiveTests
{
    /// <summary>Ridge regression under one equation, against the linear system of its optimality conditions.</summary>
    [Property(Replay = "3,5", MaxTest = 30)]
    public void SquaresOfAnySizeNeedNoEpigraph(int seed, byte decades)
    {
        const int Rows = 9, Columns = 6;
        double size = Math.Pow(10, decades % 4);
        var a = Matrix<double>.Build.Random(Rows, Columns, seed);
        var b = size * CreateVector.Random<double>(Rows, seed + 1);
        var model = new Model();
        var x = model.Real(Columns);
        var sum = model.Equal(x.Sum(), size);
        model.Minimize(SumOfSquares(a * x - b) + 3 * SumOfSquares(x) + size * x[0]);

        var solution = model.Solve();

        var hessian = 2 * a.TransposeThisAndMultiply(a) + 6 * CreateMatrix.DenseIdentity<double>(Columns);
        var system = CreateMatrix.Dense(Columns + 1, Columns + 1, (i, j) =>
            i < Columns && j < Columns ? hessian[i, j] : i == j ? 0 : j == Columns ? -1.0 : 1);
        var slope = 2 * b * a;
        slope[0] -= size;
        var expected = system.Solve(CreateVector.DenseOfEnumerable(slope.Append(size)));
        Assert.Equal((SolveStatus.Optimal, Columns + 1), (solution.Status, solution.SystemOrder));
        Assert.InRange((solution.RealValue(x).Column(0) - expected.SubVector(0, Columns)).InfinityNorm(), 0, 1e-6 * size);
        Assert.Equal(expected[Columns], solution.Dual(sum)[0, 0].Real, 1e-6 * size);
    }

    [Fact]
    public void AQuadraticProgramCanBeInfeasibleOrUnbounded()
    {
        var model = new Model();
        var x = model.Real(3);
        model.AtLeast(x[2] - x[0], 1);
        model.Minimize(SumOfSquares(x[0] - x[1] - 2) - x[2]);
        Assert.Equal(SolveStatus.DualInfeasible, model.Solve().Status);

        model.AtLeast(x[0] - x[1], 0);
        model.AtLeast(x[1] - x[2], 0);
        model.Minimize(SumOfSquares(x - 2));
        Assert.Equal(SolveStatus.PrimalInfeasible, model.Solve().Status);
    }

    /// <summary>Over the box |xᵢ| ≤ rᵢ, the maximum of cᵀx is Σ |cᵢ| rᵢ, and the dual of each side is |cᵢ|.</summary>
    [Fact]
    public void ModuliUnderConstantBoundsAddNoUnknowns()
    {
        double[] c = [2, -3, 0.5], radii = [1, 4, 2];
        var model = new Model();
        var x = model.Real(c.Length);
        var box = model.AtMost(Abs(x), radii);
        model.AtMost(Norm(x), 9);
        model.Maximize(x.T * c);

        var solution = model.Solve();

        Assert.Equal((SolveStatus.Optimal, c.Length), (solution.Status, solution.SystemOrder));
        Assert.Equal(15, solution.Objective, 1e-7);
        Assert.All(c.Index(), pair => Assert.Equal(Math.Abs(pair.Item), solution.Dual(box)[pair.Index, 0].Real, 1e-6));
    }

    [Fact]
    public void ABoundThatAVariableCannotMeetIsInfeasible()
    {
        var model = new Model();
        var x = model.Real(2);
        model.AtMost(Abs(x), 1);
        model.AtLeast(x.Sum(), 2.5);

        Assert.Equal(SolveStatus.PrimalInfeasible, model.Solve().Status);
    }
}
