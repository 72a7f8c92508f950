namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>
/// What an array in the x-y plane sees: the part of u in that plane, which lies in the unit disc. A location is its azimuth and
/// its length. A step goes sideways and outwards: in a straight line, but from the rim along the rim.
/// </summary>
internal sealed class Disc(double from, double to) : Region(new(from, to, 0, Math.PI / 2), 2, 1)
{
    public override Location At(double azimuth, double elevation) => new(azimuth, double.CosPi(elevation / Math.PI));

    /// <summary>Even steps of elevation would crowd the rim, so these rows are even steps from it inwards.</summary>
    public override Location[][] Rows(double spacing)
    {
        int rows = (int)Math.Ceiling((1 / spacing) + 0.5);
        return Array.ConvertAll(Reals.Range(rows), row =>
        {
            double radius = 1 - (row / (rows - 0.5)), width = Bounds.To - Bounds.From;
            int count = (int)Math.Ceiling(width * radius / spacing);
            return Array.ConvertAll(Reals.Range(count), i => new Location(Bounds.From + (width * (i + 0.5) / count), radius));
        });
    }

    public override SpaceVector Direction(Location location) => location.Y * Outwards(location);

    public override SpaceVector Slope(Location location, int axis) => axis == 0 ? Sideways(location.X) : Outwards(location);

    public override SpaceVector Bend(Location location, int first, int second) =>
        location.Y != 1 || first + second == 2 ? default : first == second ? -1 * Outwards(location) : Sideways(location.X);

    public override Location Step(Location from, Location step) =>
        FollowsEdge(from, step) ? new(from.X, Math.Max(from.Y + step.Y, 0))
        : from.Y == 1 && step.Y > -1 ? from + step
        : new(from.X + Math.Atan2(step.X, from.Y + step.Y), new Location(step.X, from.Y + step.Y).Length);

    public override Location Difference(Location to, Location from)
    {
        var (sin, cos) = Math.SinCos(to.X - from.X);
        return new(to.Y * sin, (to.Y * cos) - from.Y);
    }

    public override Location Confine(Location location)
    {
        var (azimuth, miss) = Nearest(location.X);
        return new(azimuth, Math.Clamp(location.Y * Math.Cos(miss), 0, 1));
    }

    public override int Edge(Location location, int axis) =>
        axis == 0 ? EdgeOfSector(location.X) : location.Y == 1 ? 1 : IsApex(location) ? -1 : 0;

    public override bool IsHeld(Location location, int axis) => axis == 0 && IsApex(location);

    private static SpaceVector Outwards(Location location) => SpaceVector.Towards(location.X, 0);

    private bool IsApex(Location location) => location.Y == 0 && !Bounds.IsRound;
}
