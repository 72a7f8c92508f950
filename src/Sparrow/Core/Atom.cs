namespace SparrowSdp.Sparrow;

/// <summary>One term of SPARROW's solution.</summary>
/// <param name="Frequency">The frequency: spatial for directions, in cycles per unit of time for a spectrum.</param>
/// <param name="Magnitude">The root mean square of the signal that the program assigns to it, which λ shrinks.</param>
public sealed record Atom(double Frequency, double Magnitude)
{
    /// <summary>As <see cref="Source.Azimuth"/>.</summary>
    public double? Azimuth { get; internal init; }

    /// <summary>As <see cref="Source.Elevation"/>.</summary>
    public double? Elevation { get; internal init; }

    /// <summary>The location on a manifold that has a <see cref="Compass"/>.</summary>
    internal Location? Fix { get; init; }

    internal Location Location => Fix ?? Frequency;
}
