namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>
/// What an array in space sees: every direction. A location is an azimuth and an elevation in radians, and a step follows the
/// great circle that sets out so far sideways and so far upwards.
/// </summary>
internal sealed class Sphere(double from, double to) : Region(new(from, to, -Math.PI / 2, Math.PI / 2), 2, Math.PI)
{
    public override Location At(double azimuth, double elevation) => new(azimuth, elevation);

    public override SpaceVector Direction(Location location) => SpaceVector.Towards(location.X, location.Y);

    public override SpaceVector Slope(Location location, int axis) =>
        axis == 0 ? Sideways(location.X) : SpaceVector.Towards(location.X, location.Y + (Math.PI / 2));

    public override SpaceVector Bend(Location location, int first, int second) =>
        first == second ? -1 * Direction(location) : default;

    public override Location Step(Location from, Location step)
    {
        if (step.Length == 0 || FollowsEdge(from, step))
        {
            return new(from.X, Math.Clamp(from.Y + step.Y, Bounds.Lowest, Bounds.Highest));
        }

        // The sum is formed with the start turned to azimuth 0.
        var ((sin, cos), (up, across)) = (Math.SinCos(step.Length), Math.SinCos(from.Y));
        var u = (cos * new SpaceVector(across, 0, up))
            + (sin / step.Length * new SpaceVector(-up * step.Y, step.X, across * step.Y));
        return new(from.X + Math.Atan2(u.Y, u.X), Math.Atan2(u.Z, u.Across));
    }

    public override Location Difference(Location to, Location from)
    {
        var u = Direction(to);
        var heading = new Location(u.Dot(Slope(from, 0)), u.Dot(Slope(from, 1)));
        return heading.WithLength(Math.Atan2(heading.Length, u.Dot(Direction(from))));
    }

    public override Location Confine(Location location)
    {
        var (azimuth, miss) = Nearest(location.X);
        return new(azimuth, miss == 0
            ? Math.Clamp(location.Y, Bounds.Lowest, Bounds.Highest)
            : Math.Atan2(Math.Sin(location.Y), Math.Max(Math.Cos(location.Y) * Math.Cos(miss), 0)));
    }

    public override int Edge(Location location, int axis) =>
        axis == 0 ? EdgeOfSector(location.X) : IsApex(location) ? Math.Sign(location.Y) : 0;

    public override bool IsHeld(Location location, int axis) => axis == 0 && IsApex(location);

    private bool IsApex(Location location) => Math.Abs(location.Y) == Bounds.Highest && !Bounds.IsRound;
}
