using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Sdp.Examples;

/// <summary>
/// Multicast beamforming, with the beamformer's wwᴴ relaxed to a covariance: minimise tr W subject to hₖᴴWhₖ ≥ 1 and W ⪰ 0.
/// </summary>
public static class Multicast
{
    /// <summary>The transmit covariance of least power that serves all users, and the price of each one's demand.</summary>
    /// <param name="channels">A column hₖ for each user, over the square root of the power that the user must receive.</param>
    public static (Matrix<Complex> Covariance, Matrix<Complex> Prices) Design(Matrix<Complex> channels)
    {
        var model = new Model();
        var w = model.Hermitian(channels.RowCount);
        model.Psd(w);
        var demands = model.AtLeast((channels.H * w * channels).Diagonal(), 1);
        model.Minimize(w.Trace());

        var solution = model.Solve();
        return solution.Status == SolveStatus.Optimal
            ? (solution.Value(w), solution.Dual(demands))
            : throw new ArithmeticException($"{solution.Status}");
    }
}
