using System.Diagnostics;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sparrow.Manifolds;
using SparrowSdp.Sparrow.Simulation;

namespace SparrowSdp.Sparrow.Studies;

/// <summary>A scenario at one value of its swept quantity.</summary>
internal sealed class StudyPoint
{
    /// <summary>The stream of a trial's random numbers that stands in for missed sources; the snapshots use stream 0.</summary>
    private const int GuessStream = 1;

    /// <summary>A source that a separation puts this little below −1 was meant to be at −1.</summary>
    private const double Rounding = 1e-12;

    private readonly Scenario scenario;
    private readonly Manifold array;

    public StudyPoint(Scenario scenario, double value)
    {
        this.scenario = scenario;
        Scene = SceneAt(scenario.Scene, scenario.Sweep, value);
        Scene.Check();
        if (Scene.SnrDecibels > Scene.WidestSnr)
        {
            throw Require.Refusal($"A study needs some noise: the signal-to-noise ratio may be at most {Scene.WidestSnr} dB.");
        }

        array = Scene.Manifold();
    }

    public Scene Scene { get; }

    /// <summary>Whether a source is told by its azimuth and elevation. Collinear sensors tell only its frequency.</summary>
    public bool HasDirections => array is SpatialArray;

    /// <summary>The length of a trial's estimates: the frequencies, or all the azimuths and then all the elevations.</summary>
    public int Coordinates => (HasDirections ? 2 : 1) * Scene.Sources;

    /// <summary>Every method's outcome on the snapshots of one trial.</summary>
    public TrialOutcome[] Run(int trial, CancellationToken cancellationToken)
    {
        var snapshots = Scene.Simulate(scenario.Seed, trial);
        var random = new RandomStream(scenario.Seed, trial, GuessStream);
        Source[] guesses = [.. Enumerable.Range(0, Scene.Sources).Select(_ => Source.At(array, Guess(random)))];
        return [.. scenario.Methods.Select(method => Run(method, snapshots, guesses, cancellationToken))];
    }

    public ErrorSample Errors(IEnumerable<double[]> estimates) => HasDirections
        ? new(Array.ConvertAll(Scene.Locations(array), array.Direction), estimates.Select(Seen))
        : new(array, Scene.Locations(array).Select(location => location.X), estimates);

    /// <summary>The Cramér-Rao bound as an RMSE over the sources, or NaN where there is none.</summary>
    public double Bound()
    {
        double bound = Math.Sqrt(CramerRaoBound.Of(Scene).Average(error => error * error));
        return double.IsFinite(bound) ? bound : double.NaN;
    }

    /// <summary>Uniform over the frequencies, or over the sphere of directions.</summary>
    private Location Guess(RandomStream random) => HasDirections
        ? array.Compass!.Locate(random.Uniform(0, 360), double.RadiansToDegrees(Math.Asin(random.Uniform(-1, 1))))
        : random.Uniform(-array.Limit, array.Limit);

    private SpaceVector[] Seen(double[] angles) => Array.ConvertAll(
        Reals.Range(Scene.Sources), l => array.Direction(array.Compass!.Locate(angles[l], angles[Scene.Sources + l])));

    private TrialOutcome Run(Method method, Matrix<Complex> snapshots, Source[] guesses, CancellationToken cancellationToken)
    {
        // Trials run side by side, and a solver on one thread rounds the same way on any number of cores.
        var options = Scene.ArrayOptions with
        {
            Method = method,
            NoisePower = scenario.NoiseKnown ? Scene.NoisePower : null,
            SourceCount = guesses.Length,
            GridSize = scenario.GridSize,
            Refine = scenario.Refine,
            Threads = 1,
        };
        long start = Stopwatch.GetTimestamp();
        try
        {
            var estimate = Directions.Estimate(snapshots, options, cancellationToken);
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            Source[] found = [.. estimate.Sources.Concat(guesses).Take(guesses.Length)];
            string? doubt = estimate.Warnings.FirstOrDefault(w => w.Kind == WarningKind.NotCertified)?.Message;
            return new(Array.ConvertAll(found, source => source.Frequency), seconds, doubt)
            {
                Azimuths = HasDirections ? Array.ConvertAll(found, source => source.Azimuth!.Value) : null,
                Elevations = HasDirections ? Array.ConvertAll(found, source => source.Elevation!.Value) : null,
            };
        }
        catch (ArgumentException refusal)
        {
            return new([], 0, refusal.Message);
        }
    }

    private static Scene SceneAt(Scene scene, SweptQuantity quantity, double value) => quantity switch
    {
        SweptQuantity.Snr => scene with { SnrDecibels = value },
        SweptQuantity.Snapshots => scene with { Snapshots = Count(value, Limits.Samples, "snapshots") },
        SweptQuantity.Correlation => scene with { Correlation = value },
        SweptQuantity.Sensors => scene with { Positions = LinearArray.Check(null, Count(value, Limits.Sensors, "sensors")) },
        _ when scene.Geometry is null =>
            scene with { Frequencies = Separated(scene.Frequencies, Require.Positive(value, "A separation")) },
        _ => scene with { Directions = Separated(scene.Directions, Require.Positive(value, "A separation")) },
    };

    /// <summary>Each source keeps its elevation.</summary>
    private static (double, double)[] Separated(IReadOnlyList<(double Azimuth, double Elevation)> directions, double degrees) =>
        [.. directions.Select((direction, l) => (Degrees.Turned(directions[0].Azimuth - (l * degrees)), direction.Elevation))];

    private static double[] Separated(IReadOnlyList<double> frequencies, double separation)
    {
        double[] result = [.. frequencies.Select((_, l) => frequencies[0] - (l * separation))];
        return result[^1] >= -1 - Rounding ? [.. result.Select(frequency => Math.Max(frequency, -1))] : throw Require.Refusal(
            $"A separation of {separation} puts a source below -1. Raise the first frequency, or sweep less far.");
    }

    private static int Count(double value, int most, string what) => double.IsInteger(value) && value >= 1 && value <= most
        ? (int)value
        : throw Require.Refusal($"A number of {what} must be whole and from 1 to {most}, but one is {value}.");
}
