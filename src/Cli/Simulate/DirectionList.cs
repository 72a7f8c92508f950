namespace SparrowSdp.Cli.Simulate;

/// <summary>The directions of simulated sources, as options and scenarios give them.</summary>
internal static class DirectionList
{
    /// <summary>One elevation serves for all the sources, and none means 0.</summary>
    public static (double Azimuth, double Elevation)[] Of(double[] azimuths, double[]? elevations) => elevations switch
    {
        null or [_] => Array.ConvertAll(azimuths, azimuth => (azimuth, elevations?[0] ?? 0)),
        _ when elevations.Length == azimuths.Length => [.. azimuths.Zip(elevations)],
        _ => throw new ArgumentException(
            $"There are {elevations.Length} elevations for {azimuths.Length} azimuths. Give one for each, or one for all."),
    };
}
