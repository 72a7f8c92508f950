namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>
/// The distinct vectors from one sensor to another, up to their sign. A lattice has few, so sums over them are short.
/// </summary>
internal sealed class Baselines
{
    /// <summary>Baselines that agree to this share of the array's size differ only by the rounding of their ends.</summary>
    private const double Rounding = 1e-13;

    /// <summary>For each pair m > n in turn, the index of pₙ − pₘ; or its complement, if the opposite vector is listed.</summary>
    private readonly int[] indices;

    public Baselines(SpaceVector[] places)
    {
        double unit = Rounding * places.Max(place => place.Length);
        var known = new Dictionary<SpaceVector, int>();
        List<SpaceVector> vectors = [];
        indices = new int[places.Length * (places.Length - 1) / 2];
        for (int n = 0, pair = 0; n < places.Length; n++)
        {
            for (int m = n + 1; m < places.Length; m++, pair++)
            {
                var vector = places[n] - places[m];
                var key = new SpaceVector(Math.Round(vector.X / unit), Math.Round(vector.Y / unit), Math.Round(vector.Z / unit));
                if (known.TryGetValue(-1 * key, out int opposite))
                {
                    indices[pair] = ~opposite;
                }
                else if (!known.TryGetValue(key, out indices[pair]))
                {
                    indices[pair] = known[key] = vectors.Count;
                    vectors.Add(vector);
                }
            }
        }

        Vectors = [.. vectors];
    }

    public SpaceVector[] Vectors { get; }

    /// <summary>Adds 2Gₘₙ to the coefficient of pₙ − pₘ, for each entry below the diagonal of a Hermitian G.</summary>
    public void Collect(ComplexMatrix g, Span<double> real, Span<double> imaginary)
    {
        for (int n = 0, pair = 0; n < g.Rows; n++)
        {
            for (int m = n + 1; m < g.Rows; m++, pair++)
            {
                var (entry, index) = (g[m, n], indices[pair]);
                real[index < 0 ? ~index : index] += 2 * entry.Real;
                imaginary[index < 0 ? ~index : index] += (index < 0 ? -2 : 2) * entry.Imaginary;
            }
        }
    }
}
