namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>
/// The directions that a <see cref="SpatialArray"/> searches, and how locations name them. A step is measured along axes that
/// belong to its starting point and are at right angles there, so no direction is special, not even the zenith.
/// </summary>
internal abstract class Region(Patch bounds, int dimension, double limit)
{
    /// <summary>The azimuths and elevations that reach every location.</summary>
    public Patch Bounds => bounds;

    public int Dimension => dimension;

    /// <summary>About half the longest distance between two locations.</summary>
    public double Limit => limit;

    /// <summary>The location of a direction, whether it is in range or not.</summary>
    public abstract Location At(double azimuth, double elevation);

    /// <summary>Rows of locations that are at most this far apart. Each row is spread evenly over the azimuths.</summary>
    public virtual Location[][] Rows(double spacing) =>
        Array.ConvertAll(bounds.Tiles(spacing), row => Array.ConvertAll(row, tile => At(tile.Azimuth, tile.Elevation)));

    /// <summary>u, or as much of it as the array sees: a sensor at p half wavelengths has the phase πp·u.</summary>
    public abstract SpaceVector Direction(Location location);

    /// <summary>The derivative of u along an axis of <see cref="Step"/>.</summary>
    public abstract SpaceVector Slope(Location location, int axis);

    /// <summary>The second derivative of u along two axes of <see cref="Step"/>.</summary>
    public abstract SpaceVector Bend(Location location, int first, int second);

    /// <summary>Where a step leads, before it is confined.</summary>
    public abstract Location Step(Location from, Location step);

    /// <inheritdoc cref="Manifold.Difference"/>
    public abstract Location Difference(Location to, Location from);

    /// <inheritdoc cref="Manifold.Confine"/>
    public abstract Location Confine(Location location);

    /// <inheritdoc cref="Manifold.Edge"/>
    public abstract int Edge(Location location, int axis);

    /// <inheritdoc cref="Manifold.IsHeld"/>
    public virtual bool IsHeld(Location location, int axis) => false;

    /// <summary>The unit vector towards larger azimuths.</summary>
    protected static SpaceVector Sideways(double azimuth) => new(-Math.Sin(azimuth), Math.Cos(azimuth));

    /// <summary>The nearest azimuth in range, and the angle by which the given one misses the range.</summary>
    protected (double Azimuth, double Miss) Nearest(double azimuth)
    {
        if (azimuth >= bounds.From && azimuth <= bounds.To)
        {
            return (azimuth, 0);
        }

        double turned = bounds.Azimuth + Math.IEEERemainder(azimuth - bounds.Azimuth, Math.Tau);
        double nearest = Math.Clamp(turned, bounds.From, bounds.To);
        return (nearest, bounds.IsRound ? 0 : Math.Abs(turned - nearest));
    }

    /// <summary>Whether a step runs along an edge of the sector. It must then end at the tip, and not go round it.</summary>
    protected bool FollowsEdge(Location from, Location step) => step.X == 0 && EdgeOfSector(from.X) != 0;

    protected int EdgeOfSector(double azimuth) => bounds.IsRound ? 0 : azimuth == bounds.To ? 1 : azimuth == bounds.From ? -1 : 0;
}
