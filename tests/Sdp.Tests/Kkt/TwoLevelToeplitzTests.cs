using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Kkt;
using SparrowSdp.Sdp.Kkt.Dense;
using SparrowSdp.Sdp.Presolve;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Sdp.Tests.Kkt;

public sealed class TwoLevelToeplitzTests
{
    [Theory]
    [InlineData(4, 3)]
    [InlineData(2, 5)]
    [InlineData(1, 4)]
    public void TheNearestTwoLevelMatrixHasTheMeanOfEachStep(int m, int n)
    {
        var random = Matrix<Complex>.Build.Random(m * n, m * n, seed: 1);
        var target = random + random.ConjugateTranspose();
        var means = target.EnumerateIndexed().GroupBy(entry => Step(entry.Item1, entry.Item2))
            .ToDictionary(step => step.Key, step => step.Aggregate(Complex.Zero, (sum, each) => sum + each.Item3) / step.Count());
        var model = new Model();
        var t = model.TwoLevelToeplitz(m, n);
        model.Minimize(SumOfSquares(t - target));

        Assert.InRange((model.Solve().Value(t) - target.MapIndexed((i, j, _) => means[Step(i, j)])).FrobeniusNorm(), 0, 1e-3);

        (int, int) Step(int row, int column) => ((row % m) - (column % m), (row / m) - (column / m));
    }

    [Theory]
    [InlineData(4, 4, -1)]
    [InlineData(2, 6, -1)]
    [InlineData(6, 2, -1)]
    [InlineData(5, 4, 7)]
    [InlineData(4, 5, 0)]
    public void EveryUnknownTakesTheToeplitzFormula(int m, int n, int missing)
    {
        var kept = Matrix<Complex>.Build.DenseIdentity(m * n);
        kept = missing < 0 ? kept : kept.RemoveRow(missing);
        Expression select = kept, b = Matrix<Complex>.Build.Random(kept.RowCount, 2, seed: 1);
        var model = new Model();
        Expression t = model.TwoLevelToeplitz(m, n), u = model.Hermitian(2);
        model.Psd(Block([u, b.H], [b, (select * t * select.H) + Identity(b.Rows)]));
        model.Psd(t);
        model.Minimize(u.Trace() + t.Trace());

        using var workspace = new Workspace(1);
        var data = model.ToConicProgram().ToData();
        var program = new Presolver(data, new Allowance(1e-8, 1), new StructuredModels(1).Eliminate, workspace).Program;
        Assert.All(new Embedding(program, workspace).Blocks.Cast<MatrixBlock>(), block =>
        {
            Assert.Equal(((2 * m) - 1) * ((2 * n) - 1) - (block.Toeplitz!.Rows.Length < m * n && missing == 0 ? 2 : 0),
                block.Toeplitz.Lagged.Count);
            Assert.True(new SchurAssembler(
                block.PlainTerms, block.Data.Cone, block.Coefficients.Basis, block.Toeplitz, workspace).UsesToeplitz);
        });
    }
}
