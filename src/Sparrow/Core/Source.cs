namespace SparrowSdp.Sparrow;

/// <summary>One source.</summary>
/// <param name="Frequency">
/// The spatial frequency μ in [−1, 1]: a sensor at position ρ sees the phase factor exp(−jπμρ). Off a line, that along x.
/// </param>
/// <param name="Power">The source's mean squared magnitude at one sensor. Unrefined, it is its atom's magnitude squared.</param>
/// <param name="StandardError">The standard error of the frequency; null unless it was refined by maximum likelihood.</param>
public sealed record Source(double Frequency, double Power, double? StandardError)
{
    /// <summary>Degrees from broadside, positive towards larger positions. Off a line, from the y-z plane towards +x.</summary>
    public double Angle => Units.Angle(Frequency);

    /// <summary>Half the width in degrees of the frequency ± one standard error, which stays finite at endfire.</summary>
    public double? AngleStandardError => StandardError is { } error
        ? (Units.Angle(Math.Max(Frequency - error, -1)) - Units.Angle(Math.Min(Frequency + error, 1))) / 2
        : null;

    /// <summary>Degrees anticlockwise from +x, from 0 up to 360. Null on a line.</summary>
    public double? Azimuth { get; internal init; }

    /// <summary>In degrees; null unless the source was refined.</summary>
    public double? AzimuthStandardError { get; internal init; }

    /// <summary>Degrees above the x-y plane. An array in that plane gives no negative one. Null on a line.</summary>
    public double? Elevation { get; internal init; }

    /// <summary>In degrees; null unless the source was refined, and zero if the elevation was given.</summary>
    public double? ElevationStandardError { get; internal init; }

    /// <summary>
    /// The speed at which the wavefront crosses the x-y plane: <see cref="DirectionOptions.Speed"/> over the elevation's cosine.
    /// Null on a line, or without that speed.
    /// </summary>
    public double? ApparentSpeed { get; internal init; }

    /// <summary>In the unit of the speed; null unless the source was refined.</summary>
    public double? ApparentSpeedStandardError { get; internal init; }

    /// <summary>The location and its standard errors on a manifold that has a <see cref="Compass"/>.</summary>
    internal (Location Location, Location? Errors)? Fix { get; init; }

    internal Location Location => Fix?.Location ?? Frequency;

    /// <summary>The standard errors along the manifold's axes.</summary>
    internal Location? Errors => Fix is { } fix ? fix.Errors : StandardError;

    /// <summary>The direction as a message names it.</summary>
    internal string Name => Azimuth is null
        ? FormattableString.Invariant($"{Angle:F1}°")
        : FormattableString.Invariant($"azimuth {Azimuth:F1}° (elevation {Elevation:F1}°)");

    internal static Source At(Manifold manifold, Location location, double power = 0, Location? errors = null) =>
        manifold.Compass?.Describe(location, power, errors) ?? new(location.X, power, errors?.X);
}
