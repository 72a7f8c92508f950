using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Sdp.Examples;

/// <summary>The best measurement to tell quantum states apart: maximise Σ pₖ tr(ρₖEₖ) subject to Σ Eₖ = I and Eₖ ⪰ 0.</summary>
public static class StateDiscrimination
{
    /// <summary>The highest chance of naming the right state, given the probability and the density matrix of each.</summary>
    public static double SuccessProbability(params (double Prior, Matrix<Complex> Density)[] states)
    {
        int n = states[0].Density.RowCount;

        var model = new Model();
        Expression total = Zeros(n, n), success = 0;
        foreach (var (p, rho) in states)
        {
            var e = model.Hermitian(n);
            model.Psd(e);
            total += e;
            success += p * (rho * e).Trace();
        }

        model.Equal(total, Identity(n));
        model.Maximize(success);

        var solution = model.Solve();
        return solution.Status == SolveStatus.Optimal ? solution.Objective : throw new ArithmeticException($"{solution.Status}");
    }
}
