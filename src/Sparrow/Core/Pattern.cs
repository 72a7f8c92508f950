namespace SparrowSdp.Sparrow;

/// <summary>A local maximum of a function of the location.</summary>
internal sealed record Peak(Location Location, double Height)
{
    public static int HighestFirst(Peak a, Peak b) => b.Height.CompareTo(a.Height);
}

/// <summary>Where the dual polynomial rises above 1.</summary>
/// <param name="Bound">
/// At least the polynomial's maximum over the whole range, and at least 1. The certificate rests on it.
/// </param>
/// <param name="Peaks">The local maxima above 1; when some are much the highest, perhaps only those.</param>
internal sealed record Violations(double Bound, List<Peak> Peaks);

/// <summary>q(ν) = ‖Wᴴa(ν)‖² for a fixed W: the dual polynomial, or a beamformer.</summary>
internal abstract class Pattern
{
    /// <summary>
    /// q on a grid that covers the whole range and may reach beyond it. The grid depends on the manifold alone.
    /// </summary>
    public virtual double[] Samples { get; protected init; } = [];

    /// <summary>The distance between neighbouring samples.</summary>
    public double Spacing { get; protected init; }

    public abstract Location LocationOf(int sample);

    /// <summary>The local maxima above a level of any function that is sampled on this grid and is not negative.</summary>
    public abstract List<Peak> Maxima(double[] values, double level);

    public abstract Violations FindViolations();
}
