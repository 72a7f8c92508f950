using System.Numerics;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp.Tests.Kkt;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Sdp.Tests.Presolve;

public sealed class DegeneracyTests
{
    /// <summary>min tr(CU) + t with [U Y; Yᴴ tI] ⪰ 0 is min tr(YᴴCY)/t + t, whatever the ranks of C and Y.</summary>
    [Property(Replay = "31,37", MaxTest = 60)]
    public void ACompressedBlockKeepsItsOptimumAndItsDual(int seed, bool complex)
    {
        var (random, models) = (new Random(seed), new StructuredModels(seed));
        int k = random.Next(4, 14), r = random.Next(1, 7), inner = random.Next(1, r + 1);
        var root = models.Matrix(k, random.Next(1, k + 2), complex);
        Matrix<Complex> c = root * root.H, y = models.Matrix(k, inner, complex) * models.Matrix(inner, r, complex);
        var model = new Model();
        Expression u = complex ? model.Hermitian(k) : model.Symmetric(k), t = model.Real();
        var block = Block([u, y], [y.H, t * Identity(r)]);
        var lmi = model.Psd(block);
        model.Minimize((c * u).Trace() + t);

        var solution = model.Solve();

        double best = Math.Sqrt((y.H * c * y).Trace().Real);
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Equal(2 * best, solution.Objective, 1e-7 * (1 + best));
        var dual = solution.Dual(lmi);
        Assert.InRange((dual.SubMatrix(0, k, 0, k) - c).FrobeniusNorm(), 0, 1e-7);
        Assert.InRange((dual.SubMatrix(0, k, k, r) + c * y / best).FrobeniusNorm(), 0, 1e-3);
        Assert.All([solution.Value(block), dual], matrix =>
            Assert.InRange(matrix.Evd(Symmetricity.Hermitian).EigenValues.Min(value => value.Real), -1e-7, 1));
    }

    [Fact]
    public void AnIndefiniteCostOnAnEliminatedBlockIsUnbounded()
    {
        var model = new Model();
        Expression u = model.Hermitian(6), t = model.Real(), y = new StructuredModels(1).Matrix(6, 1);
        model.Psd(Block([u, y], [y.H, t]));
        model.Minimize(u.Trace() + 3 * u[0, 1].Real() + t);
        Assert.Equal(SolveStatus.DualInfeasible, model.Solve().Status);
    }

    /// <summary>
    /// eᵀXe = 0 leaves X no interior. For a cycle the bound is n/4 times the second eigenvalue of the Laplacian.
    /// </summary>
    [Theory]
    [InlineData(10)]
    [InlineData(24)]
    public void BisectionOfACycleIsSolvedOnItsFace(int n)
    {
        var laplacian = Matrix<double>.Build.Dense(n, n, (i, j) => i == j ? 2 : (i + 1) % n == j || (j + 1) % n == i ? -1 : 0);
        var model = new Model();
        var x = model.Symmetric(n);
        model.Psd(x);
        model.Equal(x.Diagonal(), 1);
        model.Equal(x.Sum(), 0);
        model.Minimize((laplacian * x).Trace() / 4);

        var solution = model.Solve();

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Equal(n / 4.0 * (2 - 2 * Math.Cos(2 * Math.PI / n)), solution.Objective, 1e-7);
    }

    /// <summary>
    /// With nulls on the columns of G and tr X = 1, the most that hᴴXh can be is the square of h's part outside them.
    /// </summary>
    [Property(Replay = "41,43", MaxTest = 200)]
    public void NullsOfABeamAreMetExactly(int seed, bool complex, bool hasDependentNull)
    {
        var (random, models) = (new Random(seed), new StructuredModels(seed));
        int n = random.Next(6, 14);
        Matrix<Complex> g = models.Matrix(n, random.Next(2, 4), complex), h = models.Matrix(n, 1, complex);
        var model = new Model();
        var x = complex ? model.Hermitian(n) : model.Symmetric(n);
        model.Psd(x);
        model.Equal(x.Trace(), 1);
        foreach (var column in (hasDependentNull ? g.Append(g.RowSums().ToColumnMatrix()) : g).EnumerateColumns())
        {
            model.Equal(column.H * x * column, 0);
        }

        model.Maximize(h.H * x * h);

        var solution = model.Solve();

        Assert.InRange(solution.Status, SolveStatus.Optimal, SolveStatus.AlmostOptimal);
        Assert.Equal(Math.Pow((h - g * g.QR().Solve(h)).FrobeniusNorm(), 2), solution.Objective, 1e-7);
        Assert.InRange((solution.Value(x) * g).FrobeniusNorm(), 0, 1e-12);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void PowerInTheDirectionOfANullIsInfeasible(bool exactly)
    {
        Expression g = new StructuredModels(2).Matrix(8, 1);
        var model = new Model();
        var x = model.Hermitian(8);
        model.Psd(x);
        model.Equal(g.H * x * g, 0);
        _ = exactly ? model.Equal(g.H * x * g + x.Trace(), -1) : model.AtLeast(g.H * x * g, 1);
        model.Minimize(x.Trace());
        Assert.Equal(SolveStatus.PrimalInfeasible, model.Solve().Status);
    }
}
