namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>What a line of sensors along x sees: the spatial frequencies ν = −uₓ between two ends.</summary>
internal sealed class Segment(double least, double most) : Region(new(Math.Acos(-least), Math.Acos(-most), 0, 0), 1, 1)
{
    public override Location At(double azimuth, double elevation) => -Math.Cos(azimuth) * Math.Cos(elevation);

    public override SpaceVector Direction(Location location) => new(-location.X);

    public override SpaceVector Slope(Location location, int axis) => new(-1);

    public override SpaceVector Bend(Location location, int first, int second) => default;

    public override Location Step(Location from, Location step) => from + step;

    public override Location Difference(Location to, Location from) => to - from;

    public override Location Confine(Location location) => Math.Clamp(location.X, least, most);

    public override int Edge(Location location, int axis) => location.X == most ? 1 : location.X == least ? -1 : 0;
}
