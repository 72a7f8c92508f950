using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Cones;

/// <summary>
/// The search for the longest step that keeps a matrix positive definite. A trial Cholesky factorisation costs a sixth of a
/// product, so bisection with a handful of them is far cheaper than the eigenvalue that would give the step exactly. For a large
/// matrix an estimate of that eigenvalue is cheaper still.
/// </summary>
/// <param name="Precision">The error allowed, relative to the step and to what the step leaves undone.</param>
/// <param name="IsTaken">Whether the step will be taken, so that an estimate has to be proved.</param>
internal readonly record struct StepSearch(double Precision, bool IsTaken)
{
    /// <summary>A step below this makes no progress, so the search ends there.</summary>
    private const double Shortest = 1e-6;

    /// <summary>A step that leaves less than this undone is as good as a whole one, and is not located more finely.</summary>
    private const double LeastUndone = 0.02;

    // The first few settle on the bulk of the spectrum, and miss a single eigenvalue below it.
    private const int FewestLanczosSteps = 6;

    /// <summary>Whether the longest step, which lies between the two given, is known well enough.</summary>
    public bool IsDone(double inside, double outside) => !(outside >= Shortest) || outside - inside <= Slack(inside);

    /// <summary>The first step to try. A whole predictor would close the gap, so it never stays inside the cone.</summary>
    public double First(double limit) => IsTaken || limit < 1 ? limit : Next(0, limit);

    /// <summary>The next step to try. Most steps are near the bound, so the bracket is not cut in the middle at first.</summary>
    public static double Next(double inside, double outside)
    {
        // After a whole step fails, the usual one is tried. A bound that has fallen to a short step is cut harder.
        const double NearlyWhole = 0.9, Usual = 0.85, Short = 0.3, GentleCut = 0.75, HardCut = 0.4;
        return inside > 0 ? 0.5 * (inside + outside)
            : outside > NearlyWhole ? Usual
            : (outside > Short ? GentleCut : HardCut) * outside;
    }

    /// <summary>Nearly the longest step, up to the limit, that keeps L Lᴴ + step · change definite. It may be too long.</summary>
    public double Estimate(Workspace w, in MatrixView factor, in MatrixView change, double limit)
    {
        var lanczos = new Lanczos(w, factor, change);
        while (true)
        {
            var (least, error) = lanczos.Step();
            double inside = Reach(least - error), outside = Reach(least);
            if (lanczos.Steps == Lanczos.MostSteps || !(error > 0))
            {
                return outside;
            }

            if (lanczos.Steps >= FewestLanczosSteps && outside - inside <= Slack(inside))
            {
                return inside;
            }
        }

        double Reach(double eigenvalue) => eigenvalue * limit < -1 ? -1 / eigenvalue : limit;
    }

    private double Slack(double step) => Precision * Math.Min(step, Math.Max(1 - step, LeastUndone));
}
