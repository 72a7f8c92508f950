using SparrowSdp.Cli.Shell;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Measurements;

/// <summary>Where the sensors stand, in half wavelengths: as listed, on a circle, or else evenly spaced on a line.</summary>
internal sealed record Geometry(double[]? Positions, double Spacing)
{
    /// <summary>The positions in the user's own unit.</summary>
    public double[]? Typed { get; init; }

    /// <summary>The rows of <c>--geometry</c>.</summary>
    public Position[]? Listed { get; init; }

    /// <summary>The radius of <c>--circle</c>.</summary>
    public double? Radius { get; init; }

    /// <summary>How many sensors were listed, if any were.</summary>
    public int? Count => Positions?.Length ?? Listed?.Length;

    /// <summary>The places of all of an array's sensors; null on a line.</summary>
    public Position[]? Places(int sensors) => Radius is { } radius ? Position.Circle(sensors, radius) : Listed;

    /// <summary>Refuses two of these sensors in one place. The library would quote that place in half wavelengths.</summary>
    public void RefuseRepeats(IEnumerable<int> sensors)
    {
        if (Typed is not null && sensors.CountBy(sensor => Typed[sensor]).FirstOrDefault(each => each.Value > 1) is (var at, > 1))
        {
            throw new UsageException(
                FormattableString.Invariant($"The position {at} is repeated. Each sensor needs a place of its own."));
        }
    }

    /// <summary>The position of a sensor on a line, counted from 0.</summary>
    public double PositionOf(int sensor) => Positions?[sensor] ?? sensor * Spacing;
}
