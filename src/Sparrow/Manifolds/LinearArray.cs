namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>Sensors on a line at the positions ρₘ, with the steering vectors a(ν)ₘ = exp(−jπν(ρₘ − mean ρ)).</summary>
internal class LinearArray : Manifold
{
    /// <summary>Past this many lattice points to a sensor, sums over the sensors are shorter than sums over the lags.</summary>
    private const int SparsestLattice = 16;

    /// <summary>A scan is a few transforms of some ten points to each half wavelength.</summary>
    private const double ScanWorkPerHalfWavelength = 300;

    /// <summary>Takes distinct positions in half wavelengths, in any order.</summary>
    public LinearArray(double[] positions)
    {
        var (least, most) = Reals.Extremes(positions);
        Sensors = positions.Length;
        Aperture = most - least;
        Rates = new double[ComplexMatrix.Padded(Sensors)];
        double mean = Reals.Sum(positions) / Sensors;
        for (int m = 0; m < Sensors; m++)
        {
            Rates[m] = -Math.PI * (positions[m] - mean);
        }

        // The range is half a period each way if a(ν) repeats before endfire, which is at ±1.
        Lattice = Lattice.Find(Array.ConvertAll(positions, position => position - least), Aperture);
        Wraps = Lattice is { Step: >= 1 };
        Limit = Wraps ? 1 / Lattice!.Step : 1;
        Beamwidth = 2 / (Aperture * Sensors / (Sensors - 1));
        Cells = 2 * Limit * Math.Sqrt(Vectors.Dot(Rates, Rates) / Sensors) / Math.Sqrt(Math.PI);
        ScanWork = ScanWorkPerHalfWavelength * Aperture;
    }

    /// <summary>
    /// Each sensor's phase per unit of frequency, −π(ρₘ − mean ρ), padded like a column. The phase centre changes no aaᴴ, and
    /// at the mean it keeps a′ orthogonal to a.
    /// </summary>
    public double[] Rates { get; }

    /// <summary>The distance between the outermost sensors.</summary>
    public double Aperture { get; }

    public static LinearArray Uniform(int sensors, double step = 1) => new(Reals.Times(Check(null, sensors), step));

    /// <summary>The caller's positions once checked, or 0, 1, 2, ... when there are none.</summary>
    public static double[] Check(IReadOnlyList<double>? positions, int count)
    {
        if (positions is null)
        {
            return Array.ConvertAll(Reals.Range(count), m => (double)m);
        }

        if (positions.Count != count)
        {
            throw Require.Refusal($"There are {positions.Count} positions for {count} sensors (rows). Give one for each.");
        }

        double[] sorted = [.. positions];
        sorted.AsSpan().Sort();
        double aperture = sorted[^1] - sorted[0];
        if (!double.IsFinite(aperture))
        {
            throw Require.Refusal($"Every position must be a finite number.");
        }

        for (int m = 1; m < sorted.Length; m++)
        {
            if (sorted[m] - sorted[m - 1] <= Lattice.Tolerance)
            {
                throw Require.Refusal($"The position {sorted[m]} is repeated. Each sensor needs a place of its own.");
            }
        }

        return aperture <= Limits.Aperture ? [.. positions] : throw Require.Refusal(
            $"The array spans {aperture:G6} half wavelengths; the limit is {Limits.Aperture}. Check the positions' unit.");
    }

    public sealed override Location Confine(Location location) => !Wraps ? Math.Clamp(location.X, -1, 1)
        : location.X >= -Limit && location.X < Limit ? location.X
        : location.X - (2 * Limit * Math.Floor((location.X + Limit) / (2 * Limit)));

    /// <summary>Each location with the next along the line, and on a circle the last with the first.</summary>
    public override (int First, int Second)[] Neighbours(Location[] locations)
    {
        int[] order = Reals.Order(Array.ConvertAll(locations, location => location.X));
        var pairs = new (int, int)[Wraps && order.Length > 2 ? order.Length : Math.Max(order.Length - 1, 0)];
        for (int i = 0; i < pairs.Length; i++)
        {
            pairs[i] = (order[i], order[(i + 1) % order.Length]);
        }

        return pairs;
    }

    public sealed override ComplexMatrix Steering(ReadOnlySpan<Location> locations)
    {
        var a = new ComplexMatrix(Sensors, locations.Length);
        for (int k = 0; k < locations.Length; k++)
        {
            a.SetPhasors(k, Rates, locations[k].X);
        }

        return a;
    }

    public sealed override ComplexMatrix Derivatives(Location[] locations, ComplexMatrix steering, int first, int last) =>
        steering.DiagonalPowers(Rates, first, last);

    public override Pattern Scan(ComplexMatrix w) =>
        Lattice?.Length <= SparsestLattice * Sensors ? new LatticePattern(this, w) : new IrregularPattern(this, w);

    /// <summary>
    /// The visible directions that fit as well. There are some only if the sensors are over half a wavelength apart.
    /// </summary>
    public override IEnumerable<Location> Aliases(Location location)
    {
        if (Lattice is { Step: <= 1 } || Aperture <= Sensors - 1)
        {
            return [];
        }

        int turns = (int)Math.Ceiling(1 / Limit);
        var candidates = Wraps
            ? Enumerable.Range(-turns, (2 * turns) + 1).Select(turn => location + new Location(2 * turn * Limit))
            : Lobes(Scan(Steering([location])));
        return candidates.Where(alias => Math.Abs(alias.X) <= 1 && (alias - location).Length > Beamwidth / 2);

        IEnumerable<Location> Lobes(Pattern beam) =>
            beam.Maxima(beam.Samples, AliasGain * Sensors * Sensors).Select(lobe => lobe.Location);
    }
}
