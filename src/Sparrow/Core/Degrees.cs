namespace SparrowSdp.Sparrow;

/// <summary>Angles on the circle.</summary>
internal static class Degrees
{
    /// <summary>The same angle from 0 up to 360.</summary>
    public static double Turned(double angle) => angle - (360 * Math.Floor(angle / 360)) is < 360 and var rest ? rest : 0;

    /// <summary>to − from, the short way round.</summary>
    public static double Between(double to, double from) => Math.IEEERemainder(to - from, 360);
}
