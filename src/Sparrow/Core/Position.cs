namespace SparrowSdp.Sparrow;

/// <summary>
/// Where a sensor stands. Azimuths run anticlockwise from +x, and elevations rise from the x-y plane towards +z.
/// </summary>
/// <param name="X">The first coordinate.</param>
/// <param name="Y">The second.</param>
/// <param name="Z">The height.</param>
public readonly record struct Position(double X, double Y, double Z = 0)
{
    /// <summary>A uniform circle in the x-y plane, with the first sensor on +x and the others anticlockwise.</summary>
    public static Position[] Circle(int sensors, double radius)
    {
        Require.InRange(sensors, 2, Limits.Sensors, "The number of sensors");
        Require.Positive(radius, "The radius");
        return Array.ConvertAll(Reals.Range(sensors), m =>
            new Position(radius * double.CosPi(2.0 * m / sensors), radius * double.SinPi(2.0 * m / sensors)));
    }
}
