using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sparrow.Manifolds;
using SparrowSdp.Sparrow.Simulation;

namespace SparrowSdp.Sparrow;

/// <summary>
/// Complex Gaussian sources in noise: the recipe for simulated snapshots. A line has <see cref="Positions"/> and
/// <see cref="Frequencies"/>, and any other array a <see cref="Geometry"/> and <see cref="Directions"/>.
/// </summary>
public sealed record Scene
{
    /// <summary>In decibels. Beyond it, the weaker of signal and noise is lost in the rounding of the other.</summary>
    internal const int WidestSnr = 300;

    /// <summary>Far more than any fit tells apart. It bounds the work of simulating a snapshot.</summary>
    private const int MostSources = 1000;

    /// <summary>The sensors' places on the line, in half wavelengths.</summary>
    public IReadOnlyList<double> Positions { get; init; } = [];

    /// <summary>The sources' spatial frequencies, from −1 to 1. With none there is only noise.</summary>
    public IReadOnlyList<double> Frequencies { get; init; } = [];

    /// <summary>The sensors' places in a plane or in space, in half wavelengths.</summary>
    public IReadOnlyList<Position>? Geometry { get; init; }

    /// <summary>With a geometry, the sources' directions in degrees. With none there is only noise.</summary>
    public IReadOnlyList<(double Azimuth, double Elevation)> Directions { get; init; } = [];

    /// <summary>Whether the bound, and the methods of a study, are told the elevation. All sources must then share it.</summary>
    public bool ElevationKnown { get; init; }

    /// <summary>The sources' powers. By default each is 1.</summary>
    public IReadOnlyList<double>? Powers { get; init; }

    /// <summary>The correlation coefficient of every two sources, from 0 (independent) to 1 (coherent).</summary>
    public double Correlation { get; init; }

    /// <summary>The signal-to-noise ratio of a source of power 1 at one sensor, in decibels. Infinity means no noise.</summary>
    public double SnrDecibels { get; init; } = 10;

    /// <summary>The number of snapshots.</summary>
    public int Snapshots { get; init; } = 50;

    /// <summary>The faults of the array and its receivers. By default it has none, and its noise is white.</summary>
    public Imperfections Imperfections { get; init; } = new();

    /// <summary>The noise power that the signal-to-noise ratio implies.</summary>
    public double NoisePower => Math.Pow(10, -SnrDecibels / 10);

    internal int Sensors => Geometry?.Count ?? Positions.Count;

    internal int Sources => Frequencies.Count + Directions.Count;

    /// <summary>What an estimator must be told of the array.</summary>
    internal DirectionOptions ArrayOptions => Geometry is null
        ? new() { Positions = Positions }
        : new() { Geometry = Geometry, Elevation = ElevationKnown && Sources > 0 ? Directions[0].Elevation : null };

    /// <summary>Draws snapshots, a row for each sensor. The random numbers depend on the seed and the trial alone.</summary>
    /// <exception cref="ArgumentException">The scene is impossible or past a size limit; the message says why.</exception>
    public Matrix<Complex> Simulate(long seed, long trial = 0)
    {
        Check();
        int m = Sensors, sources = Sources;
        var places = Geometry is null ? null : Places();
        var steering = new ComplexMatrix(m, sources, (i, l) => Complex.FromPolarCoordinates(Amplitude(l), places is null
            ? -Math.PI * Frequencies[l] * (Positions[i] - Positions[0])
            : Math.PI * Towards(l).Dot(places[i] - places[0])));
        var array = new ImperfectArray(
            Imperfections, places is null ? new LineNeighbourhood(Positions) : new SpaceNeighbourhood(places), seed, trial);
        ComplexMatrix signals = new(sources, Snapshots + array.Lead), y = new(m, Snapshots + array.Lead);
        var random = new RandomStream(seed, trial);
        double shared = Math.Sqrt(Correlation), own = Math.Sqrt(1 - Correlation), noise = Math.Sqrt(NoisePower);
        for (int n = 0; n < y.Columns; n++)
        {
            Complex common = shared * random.Gaussian();
            for (int l = 0; l < sources; l++)
            {
                signals[l, n] = common + (own * random.Gaussian());
            }

            for (int i = 0; i < m; i++)
            {
                y[i, n] = noise * random.Gaussian();
            }
        }

        return array.Receive(array.Colour(y).AddProduct(1, array.Distort(steering), signals)).ToMathNet();
    }

    internal Manifold Manifold() =>
        Geometry is null ? new LinearArray([.. Positions]) : new Layout(Places(), ArrayOptions).Everywhere();

    /// <summary>Where the sources are on the scene's manifold.</summary>
    internal Location[] Locations(Manifold manifold) => manifold.Compass is { } compass
        ? [.. Directions.Select(direction => compass.Locate(direction.Azimuth, direction.Elevation))]
        : Location.OnLine(Frequencies);

    /// <summary>The root of a source's power.</summary>
    internal double Amplitude(int source) => Math.Sqrt(Powers?[source] ?? 1);

    /// <summary>Refuses a scene that cannot be simulated.</summary>
    internal void Check()
    {
        Limits.CheckShape(Sensors, Require.InRange(Snapshots, 1, Limits.Samples, "The number of snapshots"));
        CheckPlaces();
        Imperfections.Check();
        Require.InRange(
            Sources, 0, Math.Min(MostSources, Limits.Samples / Math.Max(Sensors, Snapshots)), "The number of sources");
        if (Powers is not null && Powers.Count != Sources)
        {
            throw Require.Refusal($"There are {Powers.Count} powers for {Sources} sources. Give one for each.");
        }

        for (int l = 0; l < Sources; l++)
        {
            Require.Positive(Powers?[l] ?? 1, "A source's power");
            if (Geometry is null && !(Math.Abs(Frequencies[l]) <= 1))
            {
                throw Require.Refusal($"A spatial frequency must be from -1 to 1, but one is {Frequencies[l]}.");
            }
        }

        if (Correlation is not (>= 0 and <= 1))
        {
            throw Require.Refusal($"The correlation must be from 0 to 1, but is {Correlation}.");
        }

        if (!(SnrDecibels >= -WidestSnr))
        {
            throw Require.Refusal($"The signal-to-noise ratio must be at least {-WidestSnr} dB, but is {SnrDecibels}.");
        }
    }

    private void CheckPlaces()
    {
        if (Geometry is null ? Directions.Count > 0 || ElevationKnown : Positions.Count + Frequencies.Count > 0)
        {
            throw Require.Refusal($"A scene has either positions on a line and spatial frequencies, ",
                $"or a geometry and directions with an azimuth and an elevation.");
        }

        if (Geometry is null)
        {
            LinearArray.Check(Positions, Sensors);
            return;
        }

        foreach (var (azimuth, elevation) in Directions)
        {
            if (!(Math.Abs(azimuth) <= 360 && Math.Abs(elevation) <= 90))
            {
                throw Require.Refusal($"An azimuth must be from -360 to 360 and an elevation from -90 to 90, ",
                    $"but a source has {azimuth} and {elevation}.");
            }

            if (ElevationKnown && elevation != Directions[0].Elevation)
            {
                throw Require.Refusal($"The elevation can be known only if all sources have the same one.");
            }
        }

        Layout.Check(ArrayOptions, Sensors);
    }

    private SpaceVector[] Places() => [.. Geometry!.Select(position => new SpaceVector(position.X, position.Y, position.Z))];

    private SpaceVector Towards(int source) => SpaceVector.Towards(
        double.DegreesToRadians(Directions[source].Azimuth), double.DegreesToRadians(Directions[source].Elevation));
}
