namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>The pattern of a <see cref="SpatialArray"/>. The solver needs no samples, so they are taken on first use.</summary>
internal sealed class SpatialPattern : Pattern
{
    private readonly SpatialArray array;
    private readonly WaveSum waves;
    private double[]? samples;

    public SpatialPattern(SpatialArray array, WaveSum waves)
    {
        (this.array, this.waves) = (array, waves);
        Spacing = array.Spacing;
    }

    public override double[] Samples =>
        samples ??= Array.ConvertAll(array.Mesh.Directions, waves.ValueAt);

    public override Location LocationOf(int sample) => array.Mesh.Locations[sample];

    public override List<Peak> Maxima(double[] values, double level) => array.Mesh.Maxima(values, level);

    /// <summary>
    /// Of peaks that are exact aliases only the one nearest the zenith is listed, since one atom serves for all.
    /// </summary>
    public override Violations FindViolations()
    {
        var (bound, peaks) = new PatchSearch(array, waves).Run();
        double Across(Peak peak) => array.Direction(peak.Location).Across;
        List<Peak> distinct = [];
        foreach (var peak in peaks.OrderBy(Across))
        {
            if (!distinct.Exists(other => array.AreTwins(peak, other)))
            {
                distinct.Add(peak);
            }
        }

        return new(bound, distinct);
    }
}
