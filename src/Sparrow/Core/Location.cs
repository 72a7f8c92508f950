namespace SparrowSdp.Sparrow;

/// <summary>
/// A point in a <see cref="Manifold"/>'s range, or a move from one to another. On a line X is the spatial frequency ν;
/// elsewhere only the manifold can add a move to a point. Coordinates beyond the manifold's dimension are zero.
/// </summary>
internal readonly record struct Location(double X, double Y = 0)
{
    public double Length => Y == 0 ? Math.Abs(X) : Math.Sqrt((X * X) + (Y * Y));

    public double this[int axis] => axis == 0 ? X : Y;

    public static implicit operator Location(double frequency) => new(frequency);

    public static Location operator +(Location a, Location b) => new(a.X + b.X, a.Y + b.Y);

    public static Location operator -(Location a, Location b) => new(a.X - b.X, a.Y - b.Y);

    public static Location operator *(double factor, Location a) => new(factor * a.X, factor * a.Y);

    /// <summary>The caller's frequencies, times a factor, as locations on a line.</summary>
    public static Location[] OnLine(IReadOnlyList<double> frequencies, double factor = 1)
    {
        ArgumentNullException.ThrowIfNull(frequencies);
        return [.. frequencies.Select(frequency => new Location(factor * frequency))];
    }

    /// <summary>The location with these coordinates along the first so many axes.</summary>
    public static Location Of(int dimension, Func<int, double> coordinate) =>
        new(coordinate(0), dimension > 1 ? coordinate(1) : 0);

    /// <summary>A move along one axis.</summary>
    public static Location Along(int axis, double distance) => axis == 0 ? new(distance) : new(0, distance);

    /// <summary>
    /// Location k of so many, from their coordinates listed axis by axis: all the X, then all the Y. Gradients and steps have
    /// that order.
    /// </summary>
    public static Location FromAxes(ReadOnlySpan<double> coordinates, int k, int count) =>
        new(coordinates[k], coordinates.Length > count ? coordinates[count + k] : 0);

    /// <summary>A move in the same direction with another length. No move at all counts as one along the first axis.</summary>
    public Location WithLength(double length) => Length > 0 ? length * new Location(X / Length, Y / Length) : new(length);

    /// <summary>This move, shortened if it is longer than the limit.</summary>
    public Location AtMost(double limit) => Length > limit ? WithLength(limit) : this;
}
