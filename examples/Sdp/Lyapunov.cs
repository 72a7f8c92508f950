using MathNet.Numerics.LinearAlgebra;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Sdp.Examples;

/// <summary>ẋ = Ax is stable exactly when some P ⪰ 0 has AᵀP + PA + I ⪯ 0.</summary>
public static class Lyapunov
{
    /// <summary>The P of least trace, or null if the solver proves that there is none.</summary>
    public static Matrix<double>? Find(Matrix<double> a)
    {
        var model = new Model();
        var p = model.Symmetric(a.RowCount);
        model.Psd(p);
        model.Psd(-(a.H * p + p * a + Identity(a.RowCount)));
        model.Minimize(p.Trace());

        var solution = model.Solve();
        return solution.Status switch
        {
            SolveStatus.Optimal => solution.RealValue(p),
            SolveStatus.PrimalInfeasible => null,
            var status => throw new ArithmeticException($"{status}"),
        };
    }
}
