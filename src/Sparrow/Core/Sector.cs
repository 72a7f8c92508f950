namespace SparrowSdp.Sparrow;

/// <summary>
/// The directions to search, in degrees: angles from broadside on a line, and azimuths with a geometry. Azimuths run
/// anticlockwise from the first to the second, so 350 to 10 is twenty degrees wide.
/// </summary>
/// <param name="From">Where it begins.</param>
/// <param name="To">Where it ends.</param>
public readonly record struct Sector(double From, double To)
{
    /// <summary>In degrees. A direction on an edge is still on it after a conversion to radians and back.</summary>
    private const double Rounding = 1e-9;

    internal double Width => To > From ? Math.Min(To - From, 360) : Degrees.Turned(To - From);

    internal bool Contains(double degrees) => Degrees.Turned(degrees - From + Rounding) <= Width + (2 * Rounding);

    internal bool Contains(Source source) => Contains(source.Azimuth ?? source.Angle);

    internal void Check(bool isAzimuth)
    {
        if (!isAzimuth && !(From >= -90 && From < To && To <= 90))
        {
            throw Require.Refusal(
                $"On a line, a sector is two angles from -90 to 90 with the lower one first, and not {From} and {To}.");
        }

        if (!double.IsFinite(To - From) || !(Width > 0))
        {
            throw Require.Refusal($"The sector from {From} to {To} is empty. Give two different azimuths.");
        }
    }
}
