namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>The sizes past which a call is refused, so that none runs for hours or exhausts memory.</summary>
internal static class Limits
{
    public const int Sensors = 1 << 20;

    /// <summary>Sensors times snapshots.</summary>
    public const int Samples = 1 << 26;

    /// <summary>The smaller of sensors and snapshots, which is the rank of R.</summary>
    public const int Rank = 1024;

    /// <summary>The distance between the outermost sensors, in half wavelengths.</summary>
    public const int Aperture = 1 << 20;

    public const int GridSize = 1_000_000;

    public static void CheckShape(int sensors, int snapshots)
    {
        if (sensors == 0 || snapshots == 0)
        {
            throw Require.Refusal($"There are no samples.");
        }

        if (sensors == 1)
        {
            throw Require.Refusal($"There is only one sensor (row); a direction needs at least two.");
        }

        if (sensors > Sensors || (long)sensors * snapshots > Samples || Math.Min(sensors, snapshots) > Rank)
        {
            throw Require.Refusal($"{sensors} sensors by {snapshots} snapshots is past the limits: {Sensors} sensors, {
                Samples} samples in all, and {Rank} for the smaller of the two numbers. Use a part of the data.");
        }
    }
}
