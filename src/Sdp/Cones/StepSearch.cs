namespace SparrowSdp.Sdp.Cones;

/// <summary>
/// Bisection for the longest step that keeps a matrix positive definite. A trial Cholesky factorisation costs a sixth of a
/// product, so a handful of them is far cheaper than the eigenvalue that would give the step exactly.
/// </summary>
/// <param name="Precision">The width of the final bracket, relative to the step and to what the step leaves undone.</param>
internal readonly record struct StepSearch(double Precision)
{
    private const double Shortest = 1e-6;

    /// <summary>Whether the longest step, which lies between the two given, is known well enough.</summary>
    public bool IsDone(double inside, double outside) =>
        outside < Shortest || outside - inside <= Precision * Math.Min(inside, Math.Max(1 - inside, 0.02));

    /// <summary>The next step to try. Most steps are near the bound, so the bracket is not cut in the middle at first.</summary>
    public static double Next(double inside, double outside) =>
        inside > 0 ? 0.5 * (inside + outside) : outside > 0.9 ? 0.85 : outside > 0.3 ? 0.75 * outside : 0.4 * outside;
}
