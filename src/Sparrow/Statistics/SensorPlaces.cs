namespace SparrowSdp.Sparrow.Statistics;

/// <summary>Where the sensors stand, as the models of noise and of coupling need it.</summary>
internal static class SensorPlaces
{
    /// <summary>In units of the distance between the nearest two sensors.</summary>
    public static SpaceVector[] InSpacings(Manifold manifold)
    {
        var places = manifold.Places;
        double nearest = places.SelectMany((place, i) => places.Take(i).Select(other => (place - other).Length)).Min();
        return Array.ConvertAll(places, place => 1 / nearest * place);
    }
}
