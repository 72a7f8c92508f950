using SparrowSdp.Sparrow;
using static SparrowSdp.Validation.Accuracy.AccuracyCommand;

namespace SparrowSdp.Validation.Accuracy;

/// <summary>The default answer off a line, told nothing, for two sources at 10 dB and 100 snapshots.</summary>
internal static class Geometries
{
    private const int Seed = 2024;

    /// <summary>The targets: the least share of trials with the right count, and the largest RMSE over the bound.</summary>
    private const double LeastRight = 0.97, MostOverBound = 1.2;

    /// <summary>In degrees. Elevations lie between the first two, and the sources at least the third apart in azimuth.</summary>
    private const double Lowest = 15, Highest = 70, Closest = 30;

    /// <summary>Each trial has its own random array, if the array is random.</summary>
    private static readonly (string Name, Func<Random, Position[]> Geometry)[] Arrays =
    [
        ("circle of 8", _ => Position.Circle(8, 1.2)),
        ("cross of 9", _ => [.. Grid(5).Where(sensor => sensor.X == 2 || sensor.Y == 2)]),
        ("4×4 grid", _ => Grid(4)),
        ("10 at random in a square", random => Cloud(random, height: 0)),
        ("10 at random in a cube", random => Cloud(random, height: 4)),
    ];

    public static Position[] Grid(int side) =>
        [.. Enumerable.Range(0, side * side).Select(m => new Position(m % side, m / side))];

    public static bool Print(int trials, string only)
    {
        Head("array", "trials", "count right", "azimuth RMSE", "× bound", "elevation RMSE", "× bound", "largest gap");
        bool met = true;
        foreach (var (name, geometry) in Arrays.Where(row => row.Name.Contains(only, StringComparison.Ordinal)))
        {
            Outcome[] all = [.. ParallelEnumerable.Range(0, trials).AsOrdered().Select(trial => Run(geometry, trial))];
            double Rms(Func<Outcome, IEnumerable<double>> of) => Math.Sqrt(all.SelectMany(of).Average(value => value * value));
            double right = all.Average(trial => trial.IsCountRight ? 1.0 : 0), gap = all.Max(trial => trial.Gap);
            double azimuth = Rms(trial => trial.Errors.Select(error => error.Azimuth));
            double elevation = Rms(trial => trial.Errors.Select(error => error.Elevation));
            double azimuthRatio = azimuth / Rms(trial => trial.Bounds.Select(bound => bound.Azimuth));
            double elevationRatio = elevation / Rms(trial => trial.Bounds.Select(bound => bound.Elevation));
            met &= Row(
                right >= LeastRight && Math.Max(azimuthRatio, elevationRatio) <= MostOverBound && gap <= Optimum.CertifiedGap,
                name, $"{trials}", $"{100 * right:F1}%", $"{azimuth:F3}°", $"{azimuthRatio:F2}", $"{elevation:F3}°",
                $"{elevationRatio:F2}", $"{gap:0.0e0}");
        }

        return met;
    }

    private static Position[] Cloud(Random random, double height) => [.. Enumerable.Range(0, 10).Select(_ =>
        new Position(4 * random.NextDouble(), 4 * random.NextDouble(), height * random.NextDouble()))];

    /// <summary>Every trial counts, uncapped: the two strongest sources are kept, and a missing one is drawn at random.</summary>
    private static Outcome Run(Func<Random, Position[]> geometry, int trial)
    {
        var random = new Random(Seed + trial);
        double Draw(double from, double to) => double.Lerp(from, to, random.NextDouble());
        double first = Draw(0, 360), second = (first + Draw(Closest, 360 - Closest)) % 360;
        (double Azimuth, double Elevation)[] truth = [(first, Draw(Lowest, Highest)), (second, Draw(Lowest, Highest))];
        var scene = new Scene { Geometry = geometry(random), Directions = truth, Snapshots = 100 };
        var estimate = Directions.Estimate(scene.Simulate(Seed, trial), new() { Geometry = scene.Geometry });

        (double Azimuth, double Elevation)[] found =
        [
            .. estimate.Sources.Select(source => (source.Azimuth!.Value, source.Elevation!.Value)),
            .. truth.Select(_ => (Draw(0, 360), Draw(0, 90))),
        ];
        (double Azimuth, double Elevation)[] Paired(int turn) => [.. truth.Select((direction, l) => (
            Math.IEEERemainder(found[l ^ turn].Azimuth - direction.Azimuth, 360),
            found[l ^ turn].Elevation - direction.Elevation))];
        var errors = Enumerable.Range(0, 2).Select(Paired)
            .MinBy(pair => pair.Sum(error => (error.Azimuth * error.Azimuth) + (error.Elevation * error.Elevation)))!;
        return new(estimate.Sources.Count == truth.Length, estimate.Optimum!.Gap, errors, CramerRaoBound.OfDirections(scene));
    }

    private sealed record Outcome(
        bool IsCountRight, double Gap, (double Azimuth, double Elevation)[] Errors, (double Azimuth, double Elevation)[] Bounds);
}
