using SparrowSdp.Sdp.Cones;

namespace SparrowSdp.Sdp.InteriorPoint;

/// <summary>How boldly the central path is followed. Flat boundaries allow more than curved ones.</summary>
/// <param name="SigmaFactor">σ is this times a power of what the predictor leaves undone.</param>
/// <param name="SigmaPower">That power.</param>
/// <param name="LeastTaken">A very short step takes this part of the way to the boundary.</param>
/// <param name="MostTaken">A whole step takes this part.</param>
/// <param name="TrustedReach">
/// The second-order term is that of a whole step. After a predictor that is shorter than this, it is cut in proportion.
/// </param>
/// <param name="Recentrings">The most corrections of centrality from one factorisation. Each costs a solve.</param>
internal sealed record Pace(
    double SigmaFactor, int SigmaPower, double LeastTaken, double MostTaken, double TrustedReach, int Recentrings)
{
    /// <summary>The boundary is sought a little beyond a whole step, so that a whole step can stop short of it.</summary>
    public double Overshoot => 2 - MostTaken;

    /// <param name="cones">The cones of a program.</param>
    /// <param name="isFactorDear">Whether a factorisation costs more than the rest of an iteration.</param>
    public static Pace For(BarrierCone[] cones, bool isFactorDear) =>
        Array.Exists(cones, cone => cone.Cone.IsMatrix) ? new(1, 2, 0.9, 0.99, TrustedReach: 0.5, Recentrings: 0)
        : Array.TrueForAll(cones, cone => cone is NonnegativeCone or QuadraticTerm)
            ? new(0.25, 3, 0.95, 0.999, TrustedReach: 0.2, Recentrings: isFactorDear ? 4 : 2)
        : new(1, 2, 0.9, 0.99, TrustedReach: 0.2, Recentrings: isFactorDear ? 2 : 0);

    /// <summary>The factor by which the corrector aims to cut μ, after a predictor that reaches so far.</summary>
    public double Sigma(double reach) => SigmaFactor * Math.Pow(1 - reach, SigmaPower);

    /// <summary>The step to take. It stops short of the boundary, the more so when it is short.</summary>
    public double Step(double longest) => longest * (LeastTaken + (MostTaken - LeastTaken) * Math.Min(longest, 1));
}
