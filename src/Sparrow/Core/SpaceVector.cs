namespace SparrowSdp.Sparrow;

/// <summary>A place, a direction or a move in space.</summary>
internal readonly record struct SpaceVector(double X, double Y = 0, double Z = 0)
{
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>The length of its shadow on the x-y plane.</summary>
    public double Across => Math.Sqrt((X * X) + (Y * Y));

    public SpaceVector Unit => 1 / Length * this;

    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public static SpaceVector operator +(SpaceVector a, SpaceVector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static SpaceVector operator -(SpaceVector a, SpaceVector b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static SpaceVector operator *(double factor, SpaceVector a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    /// <summary>The unit vector with this azimuth and elevation, in radians.</summary>
    public static SpaceVector Towards(double azimuth, double elevation)
    {
        var ((y, x), (up, across)) = (Math.SinCos(azimuth), Math.SinCos(elevation));
        return new(across * x, across * y, up);
    }

    public double Dot(SpaceVector other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public SpaceVector Cross(SpaceVector other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));
}
