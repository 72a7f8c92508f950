using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Presolve;
using SparrowSdp.Sdp.Tests.Support;
using static SparrowSdp.Sdp.Expression;
using static SparrowSdp.Sdp.Tests.Support.Naive;

namespace SparrowSdp.Sdp.Tests.Presolve;

/// <summary>
/// Toeplitz programs that are solved in real arithmetic, checked by the optimality conditions of the complex ones.
/// </summary>
public class RealFormTests
{
    [Theory]
    [InlineData(new[] { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 }, 4, false, 2)]
    [InlineData(new[] { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 }, 9, false, 2)]
    [InlineData(new[] { 0, 1, 2, 3, 4, 5, 6, 7 }, 20, false, 2)]
    [InlineData(new[] { 0, 1, 3, 4, 6, 8, 9, 11, 12 }, 7, false, 2)]
    [InlineData(new[] { 0, 1, 2, 4, 5, 8, 9, 11, 12 }, 7, false, 1)]
    [InlineData(new[] { 0, 1, 2, 3, 4, 5, 6, 7 }, 6, true, 1)]
    public void OnlyMirroredBlocksBecomeReal(int[] positions, int columns, bool hasUnequalNoise, int realBlocks)
    {
        var random = new Random(columns);
        int m = positions.Length, length = positions[^1] + 1;
        var select = Build.Dense(m, length, (i, j) => positions[i] == j ? 1 : 0);
        Matrix<Complex> y = random.Matrix(m, columns), root = random.Matrix(columns, 2 * columns), cost = root * root.H / columns;
        var noise = Build.DenseDiagonal(m, m, i => hasUnequalNoise ? 0.3 + 0.1 * i : 0.5);
        var model = new Model();
        var t = model.HermitianToeplitz(length);
        var u = model.Hermitian(columns);
        var cone = model.Psd(Block([u, y.H], [y, select * t * select.H + noise]));
        var toeplitz = model.Psd(t);
        model.Minimize((u * cost).Trace() + t.Trace() / length);

        var solution = model.Solve();

        Matrix<Complex> fitted = select * solution.Value(t) * select.H + noise, z = solution.Dual(cone);
        var slope = select.H * z.SubMatrix(columns, m, columns, m) * select + solution.Dual(toeplitz);
        double primal = (y.H * fitted.Solve(y) * cost).Trace().Real + solution.Value(t)[0, 0].Real;
        double dual = -2 * Inner(y, z.SubMatrix(columns, m, 0, columns)) - Inner(noise, z.SubMatrix(columns, m, columns, m));
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Equal(realBlocks, RealBlocks(model));
        Assert.Equal(primal, dual, 1e-7 * primal);
        Assert.InRange(Eigenvalues(z)[0], -1e-9, double.MaxValue);
        AssertClose(cost, z.SubMatrix(0, columns, 0, columns), 1e-8);
        Assert.All(Enumerable.Range(0, length), lag => AssertClose(
            Scalar(lag == 0 ? 1 : 0), Scalar(slope.SubMatrix(0, length - lag, lag, length - lag).Trace()), 1e-7));
    }

    /// <summary>|t₁| ≤ t₀ in every semidefinite Toeplitz matrix.</summary>
    [Theory]
    [InlineData(0.99, SolveStatus.Optimal)]
    [InlineData(1.01, SolveStatus.PrimalInfeasible)]
    public void ACertificateComesBackComplex(double size, SolveStatus expected)
    {
        var model = new Model();
        var t = model.HermitianToeplitz(14);
        model.Psd(t);
        model.AtMost(t[0, 0].Real(), 1);
        model.AtLeast((t[0, 1] * Complex.FromPolarCoordinates(1, 0.7)).Real(), size);

        Assert.Equal(expected, model.Solve().Status);
        Assert.Equal(1, RealBlocks(model));
    }

    private static int RealBlocks(Model model)
    {
        using var workspace = new Workspace(1);
        var program = new Presolver(model.ToConicProgram().ToData(), default, EliminationPlanner.Choose, workspace).Program;
        return program.Blocks.Count(block => block.Data.Cone.Kind == ConeKind.Symmetric);
    }
}
