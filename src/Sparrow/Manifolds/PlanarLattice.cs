namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>A rectangle of evenly spaced points in a flat array's plane, with a sensor at some or all of them.</summary>
/// <param name="Axis">The unit vector along the first side. The second is a quarter turn anticlockwise from it.</param>
/// <param name="First">The points along the first side, and which of them each sensor is level with.</param>
/// <param name="Second">The same along the second.</param>
internal sealed record PlanarLattice(SpaceVector Axis, Lattice First, Lattice Second)
{
    /// <summary>The number of points, which is the order of the two-level Toeplitz matrix T.</summary>
    public long Points => (long)First.Length * Second.Length;

    /// <summary>The point that each sensor is at, counted along the first side first.</summary>
    public int[] Indices => [.. First.Indices.Zip(Second.Indices, (i, j) => i + (First.Length * j))];

    /// <summary>
    /// The smallest lattice that has a side along x or along a line from a sensor to its nearest; null if there is none.
    /// </summary>
    public static PlanarLattice? Find(SpaceVector[] places)
    {
        if (Array.Exists(places, place => Math.Abs(place.Z) > Lattice.Tolerance))
        {
            return null;
        }

        var nearest = places.Select(from => places.Where(to => to != from).Select(to => to - from).MinBy(step => step.Length));
        return nearest.Select(step => step.Unit).Prepend(new(1))
            .Select(axis => (Along(places, axis), Along(places, Across(axis))) is ({ } first, { } second)
                ? new PlanarLattice(axis, first, second)
                : null)
            .OfType<PlanarLattice>().MinBy(lattice => lattice.Points);
    }

    /// <summary>The (uₓ, u_y) nearest the zenith whose phase advances by so much with a step along each side.</summary>
    public SpaceVector Direction(double first, double second) =>
        (first / (Math.PI * First.Step) * Axis) + (second / (Math.PI * Second.Step) * Across(Axis));

    private static SpaceVector Across(SpaceVector axis) => new(-axis.Y, axis.X);

    private static Lattice? Along(SpaceVector[] places, SpaceVector axis)
    {
        double[] positions = Array.ConvertAll(places, axis.Dot);
        var (least, most) = Reals.Extremes(positions);
        return most - least > Lattice.Tolerance
            ? Lattice.Find(Array.ConvertAll(positions, position => position - least), most - least)
            : null;
    }
}
