namespace SparrowSdp.Sparrow;

/// <summary>Translates between a manifold's locations and the directions of a caller who gave a geometry.</summary>
internal abstract class Compass
{
    /// <summary>The source at a location, with the standard errors along the manifold's axes there if they are known.</summary>
    public abstract Source Describe(Location location, double power, Location? errors);

    /// <summary>The location of an azimuth and an elevation in degrees. It may lie outside the range that is searched.</summary>
    public abstract Location Locate(double azimuth, double elevation);
}
