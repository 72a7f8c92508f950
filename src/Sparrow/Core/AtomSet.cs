namespace SparrowSdp.Sparrow;

/// <summary>T = Σ sₖ a(νₖ)a(νₖ)ᴴ + floor·I, on the scale of the normalised data. The atoms come in any order.</summary>
/// <param name="Locations">The νₖ.</param>
/// <param name="Magnitudes">The sₖ. They are powers where T models the covariance: in a rival's result or a likelihood.</param>
/// <param name="Floor">The multiple of the identity.</param>
internal sealed record AtomSet(Location[] Locations, double[] Magnitudes, double Floor = 0)
{
    public static AtomSet Empty { get; } = new([], []);

    public int Count => Locations.Length;

    /// <summary>The atoms whose magnitude exceeds a level.</summary>
    public AtomSet Above(double level) =>
        Reals.Support(Magnitudes, level) is var kept && kept.Length < Count ? Pick(kept) : this;

    /// <summary>The largest atoms, in descending order.</summary>
    public AtomSet Largest(int count = int.MaxValue) => Pick(Reals.DescendingOrder(Magnitudes).AsSpan(0, Math.Min(count, Count)));

    public AtomSet Pick(ReadOnlySpan<int> atoms) => new(Reals.Pick(Locations, atoms), Reals.Pick(Magnitudes, atoms), Floor);

    /// <summary>
    /// Replaces the two atoms of each pair by one at their centre of mass. Pairs that share an atom all become one.
    /// </summary>
    public AtomSet Merge(Manifold manifold, params ReadOnlySpan<(int First, int Second)> pairs)
    {
        var merged = new AtomSet([.. Locations], [.. Magnitudes], Floor);
        int[] absorbedBy = Reals.Range(Count);
        int Survivor(int k) => absorbedBy[k] == k ? k : absorbedBy[k] = Survivor(absorbedBy[k]);
        foreach (var pair in pairs)
        {
            var (first, second) = (Survivor(pair.First), Survivor(pair.Second));
            if (first != second)
            {
                merged.Magnitudes[first] += merged.Magnitudes[second];
                double share = merged.Magnitudes[second] / merged.Magnitudes[first];
                var apart = manifold.Difference(merged.Locations[second], merged.Locations[first]);
                merged.Locations[first] = manifold.Move(merged.Locations[first], share * apart);
                merged.Magnitudes[second] = 0;
                absorbedBy[second] = first;
            }
        }

        return merged.Above(0);
    }

    /// <summary>Joins the two nearest of two or more atoms.</summary>
    public AtomSet MergeClosest(Manifold manifold) =>
        Merge(manifold, manifold.Neighbours(Locations).MinBy(pair => Distance(manifold, pair)));

    /// <summary>Joins each chain of atoms that are within a distance of their neighbours, and puts the largest first.</summary>
    public AtomSet Clustered(Manifold manifold, double distance) =>
        Merge(manifold, Array.FindAll(manifold.Neighbours(Locations), pair => Distance(manifold, pair) <= distance)).Largest();

    /// <summary>SPARROW's magnitudes as powers.</summary>
    public AtomSet Squared() => this with { Magnitudes = Array.ConvertAll(Magnitudes, magnitude => magnitude * magnitude) };

    /// <summary>The positive powers as sources in the caller's unit, strongest first, each with its standard errors.</summary>
    public Source[] ToSources(Measurements data, Func<int, Location>? errors = null) => Array.ConvertAll(
        Array.FindAll(Reals.DescendingOrder(Magnitudes), k => Magnitudes[k] > 0),
        k => Source.At(data.Manifold, Locations[k], Magnitudes[k] * data.Scale * data.Scale, errors?.Invoke(k)));

    /// <summary>The largest of SPARROW's atoms, or all, taken for sources as they are.</summary>
    public Source[] ToUnrefinedSources(Measurements data, int? count) => Largest(count ?? Count).Squared().ToSources(data);

    private double Distance(Manifold manifold, (int First, int Second) pair) =>
        manifold.Distance(Locations[pair.First], Locations[pair.Second]);
}
