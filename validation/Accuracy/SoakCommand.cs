using System.CommandLine;
using System.Diagnostics;
using SparrowSdp.Sparrow;
using SparrowSdp.Sparrow.Simulation;

namespace SparrowSdp.Validation.Accuracy;

/// <summary>Estimates many random problems, looking for crashes, hangs, NaN, missing certificates and growing memory.</summary>
internal static class SoakCommand
{
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(2);

    private enum Arrays
    {
        /// <summary>Lines without a fault.</summary>
        Ideal,

        /// <summary>Lines with faults.</summary>
        Imperfect,

        /// <summary>Circles, grids and clouds, of which some have faults.</summary>
        Planar,
    }

    public static Command Create()
    {
        var count = new Option<int>("--count") { Description = "The number of problems.", DefaultValueFactory = _ => 100_000 };
        var first = new Option<int>("--first") { Description = "The first problem's number, to repeat one or share the work." };
        var method = new Option<Method?>("--method") { Description = "Use this method, not the default." };
        var arrays = new Option<Arrays>("--arrays") { Description = "Ideal lines, imperfect lines, or planar arrays." };
        var command = new Command("soak", "Estimates seeded random problems and checks that each ends with a certified answer.")
        {
            count, first, method, arrays,
        };
        command.SetAction(result =>
            Run(result.GetValue(first), Math.Max(result.GetValue(count), 1), result.GetValue(method), result.GetValue(arrays)));
        return command;
    }

    private static int Run(int first, int count, Method? method, Arrays arrays)
    {
        var (failed, uncertified, loose, slowest, clock) = (0, 0, 0, 0.0, Stopwatch.StartNew());
        for (int done = 0, batch = (count + 9) / 10; done < count; done += batch)
        {
            var outcomes = ParallelEnumerable.Range(first + done, Math.Min(batch, count - done))
                .Select(n => Try(n, method, arrays)).ToList();
            failed += outcomes.Count(outcome => outcome.Gap is null);
            uncertified += outcomes.Count(outcome => outcome.Gap > 1e-6);
            loose += outcomes.Count(outcome => outcome.Gap > 1e-9);
            slowest = Math.Max(slowest, outcomes.Max(outcome => outcome.Seconds));
            Console.WriteLine($"{done + outcomes.Count} problems in {clock.Elapsed.TotalSeconds:F0} s: {failed} failed, "
                + $"{uncertified} not certified, {loose} with a gap over 1e-9, slowest {slowest:F1} s, "
                + $"live memory {GC.GetTotalMemory(true) / 1e6:F1} MB");
        }

        return failed == 0 && uncertified <= count / 10_000 ? 0 : 1;
    }

    /// <summary>The gap, or null after a fault, which is printed.</summary>
    private static (double? Gap, double Seconds) Try(int number, Method? method, Arrays arrays)
    {
        var random = new RandomStream(seed: 8, number, purpose: 1);
        var scene = Vary(Draw(random), new(seed: 8, number, purpose: 2), arrays);
        double scale = Math.Pow(10, random.Uniform(-9, 9));
        double? noise = random.Uniform() < 0.5 ? scene.NoisePower * scale * scale : null;
        string array = (scene.Geometry is null ? $"over {scene.Positions[^1]:G3}" : "in a plane")
            + (scene.Imperfections == new Imperfections() ? "" : ", imperfect");
        string name = $"problem {number} (M = {scene.Sensors} {array}, N = {scene.Snapshots}, "
            + $"{scene.Sources} sources at {scene.SnrDecibels:F0} dB, noise {(noise is null ? "estimated" : "given")})";
        using var limit = new CancellationTokenSource(Hang);
        var clock = Stopwatch.StartNew();
        try
        {
            var options = scene.ArrayOptions with { Method = method, NoisePower = noise, Threads = 1 };
            var estimate = Directions.Estimate(scene.Simulate(8, number) * scale, options, limit.Token);
            string? fault = Fault(estimate);
            if (fault is not null || estimate.Optimum is { IsCertified: false })
            {
                Console.WriteLine($"{name}: {fault ?? $"not certified, gap {estimate.Optimum!.Gap:G2}"}");
            }

            return (fault is null ? estimate.Optimum?.Gap ?? 0 : null, clock.Elapsed.TotalSeconds);
        }
        catch (Exception exception)
        {
            Console.WriteLine($"{name}: {exception}");
            return (null, clock.Elapsed.TotalSeconds);
        }
    }

    private static string? Fault(DirectionEstimate estimate)
    {
        var (sources, optimum) = (estimate.Sources, estimate.Optimum);
        var atoms = optimum?.Atoms ?? [];
        double[] sizes =
        [
            estimate.NoisePower, estimate.Lambda, optimum?.Objective ?? 0, optimum?.Gap ?? 0, optimum?.Floor ?? 0,
            .. sources.Select(source => source.Power), .. sources.Select(source => source.StandardError ?? 0),
            .. atoms.Select(atom => atom.Magnitude),
        ];
        bool warned = estimate.Warnings.Any(warning => warning.Kind == WarningKind.NotCertified);
        return !sizes.All(size => size >= 0 && double.IsFinite(size)) ? "a size is negative or not finite"
            : !sources.Select(source => source.Frequency).Concat(atoms.Select(atom => atom.Frequency))
                .All(nu => Math.Abs(nu) <= 1)
                ? "a frequency is out of range"
            : sources.Any(source => source is { Azimuth: not (null or (>= -180 and <= 360)) }
                or { Elevation: not (null or (>= -90 and <= 90)) })
                ? "a direction is out of range"
            : warned != optimum?.Gap > 1e-6 ? "the warning and the gap disagree"
            : null;
    }

    /// <summary>The scene on an array of this kind. Each fault comes in three of ten imperfect arrays.</summary>
    private static Scene Vary(Scene scene, RandomStream random, Arrays arrays)
    {
        double Sometimes(double most) => random.Uniform() < 0.3 ? random.Uniform(0, most) : 0;
        var faults = new Imperfections
        {
            GainError = Sometimes(2),
            PhaseError = Sometimes(15),
            Coupling = Sometimes(0.3),
            NoiseSpread = Sometimes(6),
            NoiseCorrelation = Sometimes(0.9),
            Offset = Sometimes(1),
            Oversampling = 1 + Sometimes(15),
        };
        scene = arrays == Arrays.Imperfect || (arrays == Arrays.Planar && random.Uniform() < 0.3)
            ? scene with { Imperfections = faults }
            : scene;
        return arrays == Arrays.Planar ? scene with
        {
            Positions = [],
            Frequencies = [],
            Geometry = Plane(Math.Clamp(scene.Sensors, 4, 36), random),
            Directions = [.. scene.Frequencies.Select(nu => (180 * (nu + 1), random.Uniform(0, 90)))],
        } : scene;
    }

    /// <summary>A circle, a square grid or a random cloud of about so many sensors, some half a wavelength apart.</summary>
    private static Position[] Plane(int sensors, RandomStream random)
    {
        double side = Math.Sqrt(sensors);
        return random.Uniform() switch
        {
            < 1 / 3.0 => Position.Circle(sensors, random.Uniform(0.5, 1) * sensors / Math.Tau),
            < 2 / 3.0 => Geometries.Grid((int)side),
            _ => [.. Enumerable.Range(0, sensors).Select(_ => new Position(random.Uniform(0, side), random.Uniform(0, side)))],
        };
    }

    /// <summary>M from 2 to 64 and N from 1 to 1000, both even in the logarithm; up to five sources; −10 to 100 dB.</summary>
    private static Scene Draw(RandomStream random)
    {
        int m = (int)Math.Exp(random.Uniform(Math.Log(2), Math.Log(65)));
        double[] positions = AccuracyCommand.Uniform(m);
        double kind = random.Uniform();
        for (int i = 1; i < m && kind < 0.4; i++)
        {
            // Missing sensors, an irregular array, or a spacing under half a wavelength.
            positions[i] = positions[i - 1] + (kind < 0.25 ? (random.Uniform() < 0.25 ? 2 : 1) : kind < 0.35
                ? random.Uniform(0.4, 1.5)
                : 0.7);
        }

        double[] frequencies =
            [.. Enumerable.Range(0, (int)random.Uniform(0, Math.Min(m + 1, 6))).Select(_ => random.Uniform(-1, 1))];
        if (frequencies.Length > 1 && random.Uniform() < 0.3)
        {
            frequencies[1] = Math.Clamp(frequencies[0] + (Math.Pow(10, random.Uniform(-2, 0)) * 2 / m), -1, 1);
        }

        return new Scene
        {
            Positions = positions,
            Frequencies = frequencies,
            Powers = [.. frequencies.Select(_ => Math.Pow(10, random.Uniform(-2, 0)))],
            Correlation = random.Uniform() < 0.2 ? 1 : 0,
            SnrDecibels = random.Uniform(-10, 100),
            Snapshots = (int)Math.Exp(random.Uniform(0, Math.Log(1001))),
        };
    }
}
