using SparrowSdp.Sparrow.Manifolds;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>Where the caller's sensors stand, checked, and the manifolds of any that are chosen from them.</summary>
internal sealed class Placement
{
    private readonly DirectionOptions options;

    /// <summary>One of the two is set.</summary>
    private readonly double[]? line;
    private readonly SpaceVector[]? geometry;

    public Placement(DirectionOptions options, int rows)
    {
        this.options = options;
        if (options.ChannelNumbers is { } numbers && numbers.Count != rows)
        {
            throw Require.Refusal($"There are {numbers.Count} channel numbers for {rows} sensors (rows).");
        }

        if (options is { Geometry: null, Elevation: not null })
        {
            throw Require.Refusal($"An elevation needs a geometry: a line of sensors tells only the angle from its broadside.");
        }

        Require.Positive(options.Speed ?? 1, "The speed");
        options.Sector?.Check(isAzimuth: options.Geometry is not null);
        line = options.Geometry is null ? LinearArray.Check(options.Positions, rows) : null;
        geometry = options.Geometry is null ? null : Layout.Check(options, rows);
    }

    public SpaceVector[] Places => geometry ?? Array.ConvertAll(line!, position => new SpaceVector(position));

    /// <summary>The manifold of all directions for these rows, whatever the sector.</summary>
    public Manifold Everywhere(int[] rows, List<Warning> warnings) =>
        geometry is null ? new LinearArray(Reals.Pick(line!, rows)) : LayOut(rows, warnings).Everywhere();

    /// <summary>The same for bins at these shares of the frequency.</summary>
    public SpatialArray ForBand(int[] rows, double[] scales, List<Warning> warnings) =>
        geometry is null ? new(Reals.Pick(Places, rows), new Segment(-1, 1), scales) : LayOut(rows, warnings).ForBand(scales);

    /// <summary>The part of a manifold that lies in a sector; null if no manifold can stand for it.</summary>
    public static SpatialArray? Within(Manifold whole, Sector sector, double[]? scales = null) =>
        whole.Compass is Layout layout ? layout.Within(sector, scales)
        : whole.Sensors > Limits.SensorsOffLine ? null
        : new(whole.Places, new Segment(Units.Frequency(sector.To), Units.Frequency(sector.From)), scales);

    private Layout LayOut(int[] rows, List<Warning> warnings)
    {
        var layout = new Layout(Reals.Pick(geometry!, rows), options);
        warnings.AddRange(layout.Blindness() is { } warning ? [warning] : []);
        return layout;
    }
}
