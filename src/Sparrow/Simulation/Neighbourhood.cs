namespace SparrowSdp.Sparrow.Simulation;

/// <summary>Which sensors are near one another: all that the faults of an array need to know of its geometry.</summary>
internal abstract class Neighbourhood
{
    /// <summary>Each pair of sensors that are neighbours (1 apart), or next but one (2 apart), once.</summary>
    public abstract IEnumerable<(int First, int Second)> Pairs(int apart);

    /// <summary>Gives white noise the correlation ρᵈ between sensors that are d apart. It may overwrite the noise.</summary>
    public abstract ComplexMatrix Correlate(ComplexMatrix noise, double rho);
}

/// <summary>On a line, neighbours are those that follow one another.</summary>
internal sealed class LineNeighbourhood(IReadOnlyList<double> positions) : Neighbourhood
{
    /// <summary>The sensors from one end of the line to the other.</summary>
    private readonly int[] order = Reals.Order([.. positions]);

    public override IEnumerable<(int First, int Second)> Pairs(int apart) => order.Zip(order.Skip(apart));

    public override ComplexMatrix Correlate(ComplexMatrix noise, double rho)
    {
        // Noise that keeps the share ρᵈ of its neighbour's, d away, has the correlation ρᵈ at every distance.
        foreach (var (before, sensor) in Pairs(1))
        {
            double kept = Math.Pow(rho, positions[sensor] - positions[before]);
            double fresh = Math.Sqrt(1 - (kept * kept));
            for (int n = 0; n < noise.Columns; n++)
            {
                noise[sensor, n] = (kept * noise[before, n]) + (fresh * noise[sensor, n]);
            }
        }

        return noise;
    }
}

/// <summary>Off a line, a sensor's neighbours are all at the least distance from it, and the next all at the second.</summary>
internal sealed class SpaceNeighbourhood(SpaceVector[] places) : Neighbourhood
{
    /// <summary>Distances within this ratio are the same: coordinates are often typed with three or four digits.</summary>
    private const double SameDistance = 1.01;

    public override IEnumerable<(int First, int Second)> Pairs(int apart)
    {
        double[] inner = Reaches(apart - 1), outer = Reaches(apart);
        return
            from second in Enumerable.Range(0, places.Length)
            from first in Enumerable.Range(0, second)
            let distance = Distance(first, second)
            where distance > Math.Max(inner[first], inner[second]) && distance <= Math.Max(outer[first], outer[second])
            select (first, second);
    }

    public override ComplexMatrix Correlate(ComplexMatrix noise, double rho)
    {
        var factor = CholeskyFactor.Semidefinite(new(places.Length, places.Length, (i, j) => Math.Pow(rho, Distance(i, j))));
        return factor.Times(noise.SelectRows(Reals.Range(factor.Columns)));
    }

    private double Distance(int first, int second) => (places[first] - places[second]).Length;

    /// <summary>For each sensor, the radius that just takes in so many rings of others.</summary>
    private double[] Reaches(int rings) => rings == 0 ? new double[places.Length] : [.. Reaches(rings - 1).Select((reach, m) =>
        SameDistance * Enumerable.Range(0, places.Length).Select(other => Distance(m, other))
            .Where(distance => distance > reach).DefaultIfEmpty(reach).Min())];
}
