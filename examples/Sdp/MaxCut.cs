using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Sdp.Examples;

/// <summary>Goemans and Williamson's relaxation: maximise tr(LX)/4 subject to diag X = 1 and X ⪰ 0.</summary>
public static class MaxCut
{
    /// <summary>A bound from above on the weight of every cut of a graph, given its symmetric matrix of weights.</summary>
    public static double Bound(Matrix<double> weights)
    {
        var laplacian = CreateMatrix.DenseOfDiagonalVector(weights.RowSums()) - weights;

        var model = new Model();
        var x = model.Symmetric(weights.RowCount);
        model.Psd(x);
        model.Equal(x.Diagonal(), 1);
        model.Maximize((laplacian * x).Trace() / 4);

        var solution = model.Solve();
        return solution.Status == SolveStatus.Optimal ? solution.Objective : throw new ArithmeticException($"{solution.Status}");
    }
}
