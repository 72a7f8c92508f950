namespace SparrowSdp.Sparrow;

/// <summary>A candidate's objective, and the proof of how far from the optimum it can be.</summary>
/// <param name="Objective">tr(BᴴQ⁻¹B) + Σsₖ.</param>
/// <param name="Gap">The objective's relative distance from a lower bound on the optimum.</param>
/// <param name="Duals">W = Q⁻¹B for each bin. The dual polynomial is q = Σ‖Wᴴa‖².</param>
internal sealed record Certificate(double Objective, double Gap, ComplexMatrix[] Duals)
{
    /// <summary>W, where there is one bin.</summary>
    public ComplexMatrix Dual => Duals[0];

    public static Certificate Of(double objective, ComplexMatrix b, ComplexMatrix w, double lambda, double largestQ) =>
        Of(objective, ComplexMatrix.RealDot(b, w), lambda * w.SquaredNorm(), largestQ, [w]);

    /// <summary>
    /// Any W with q ≤ 1 bounds the optimum from below by 2α − β, with α = Re tr(BᴴW) and β = λ‖W‖² summed over the bins. For tW
    /// that is 2tα − t²β, which is largest at t = α/β, and tW is feasible up to t = 1/√max q.
    /// </summary>
    public static Certificate Of(double objective, double alpha, double beta, double largestQ, ComplexMatrix[] duals)
    {
        double t = beta > 0 ? Math.Min(alpha / beta, 1 / Math.Sqrt(largestQ)) : 1;
        double gap = objective > 0 ? 1 - (((2 * t * alpha) - (t * t * beta)) / objective) : 0;

        // Zero is a lower bound too, so no gap exceeds 1.
        return new(objective, gap < 1 ? Math.Max(gap, 0) : 1, duals);
    }
}
