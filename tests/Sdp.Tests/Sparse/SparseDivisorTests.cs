using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Numerics.Dense.Simd;
using SparrowSdp.Numerics.Sparse;
using SparrowSdp.Sdp.Tests.Support;
using static SparrowSdp.Sdp.Tests.Support.Naive;

namespace SparrowSdp.Sdp.Tests.Sparse;

/// <summary>Quotients by a sparse factor, beside MathNet's dense inverse.</summary>
public class SparseDivisorTests
{
    [Theory]
    [InlineData(1, false, 256)]
    [InlineData(45, false, 128)]
    [InlineData(45, true, 256)]
    [InlineData(70, false, 512)]
    [InlineData(33, true, 512)]
    public void QuotientsAreThoseByTheDenseInverse(int order, bool complex, int bits)
    {
        var random = new Random(order);
        var change = HermitianPart(random.Matrix(order, order, complex, density: 0.06)) - Build.DenseIdentity(order);
        var s = random.Hermitian(order, complex).Map2((a, b) => b == 0 ? 0 : a, change) + 6 * Build.DenseIdentity(order);
        var left = random.Matrix(order, order, complex);
        var pairs = new IndexLists();
        foreach (var (row, column, _) in change.EnumerateIndexed().Where(cell => cell.Item1 < cell.Item2 && cell.Item3 != 0))
        {
            pairs.Add(row, column);
        }

        using var workspace = new Workspace(1) { Kernels = KernelSet.OfWidth(bits) };
        var divisor = new SparseDivisor(order, pairs, complex, workspace);
        MatrixView inverse = View(s), quotient = View(s);
        double boundary = -1 / (s.Inverse() * change).Evd().EigenValues.Min(value => value.Real);

        Assert.True(divisor.TryFactor(View(s)));
        Assert.True(divisor.IsDefinite(View(s), 0.999 * boundary, View(change)));
        Assert.False(divisor.IsDefinite(View(s), 1.001 * boundary, View(change)));
        divisor.Invert(3, inverse);
        divisor.Divide(2, View(left), View(change), quotient);

        AssertClose(3 * s.Inverse(), Build.Dense(order, order, (i, j) => inverse[i, j]), 1e-13);
        AssertClose(
            (2 * Build.DenseIdentity(order) - left * change) * s.Inverse(), Build.Dense(order, order, (i, j) => quotient[i, j]),
            1e-13);

        MatrixView View(Matrix<Complex> matrix)
        {
            var view = workspace.Matrix(order, order, complex);
            foreach (var (row, column, value) in matrix.EnumerateIndexed())
            {
                view[row, column] = value;
            }

            return view;
        }
    }
}
