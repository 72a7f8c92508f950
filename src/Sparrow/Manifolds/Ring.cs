namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>The directions of one elevation. A location is an azimuth in radians, and a step an arc on the unit sphere.</summary>
internal sealed class Ring(double from, double to, double elevation) : Region(new(from, to, elevation, elevation), 1, Math.PI)
{
    public override Location At(double azimuth, double elevation) => azimuth;

    public override SpaceVector Direction(Location location) => SpaceVector.Towards(location.X, Bounds.Lowest);

    public override SpaceVector Slope(Location location, int axis) => Sideways(location.X);

    public override SpaceVector Bend(Location location, int first, int second) =>
        -1 / Bounds.Radius * SpaceVector.Towards(location.X, 0);

    public override Location Step(Location from, Location step) => from.X + (step.X / Bounds.Radius);

    public override Location Difference(Location to, Location from) =>
        Math.IEEERemainder(to.X - from.X, Math.Tau) * Bounds.Radius;

    public override Location Confine(Location location) => Nearest(location.X).Azimuth;

    public override int Edge(Location location, int axis) => EdgeOfSector(location.X);
}
