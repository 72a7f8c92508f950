using System.CommandLine;
using System.Diagnostics;
using SparrowSdp.Sparrow;
using SparrowSdp.Sparrow.Simulation;

namespace SparrowSdp.Validation.Accuracy;

/// <summary>Estimates many random problems, looking for crashes, hangs, NaN, missing certificates and growing memory.</summary>
internal static class SoakCommand
{
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(2);

    public static Command Create()
    {
        var count = new Option<int>("--count") { Description = "The number of problems.", DefaultValueFactory = _ => 100_000 };
        var first = new Option<int>("--first") { Description = "The first problem's number, to repeat one or share the work." };
        var method = new Option<Method?>("--method") { Description = "Use this method, not the default." };
        var command = new Command("soak", "Estimates seeded random problems and checks that each ends with a certified answer.")
        {
            count, first, method,
        };
        command.SetAction(result => Run(result.GetValue(first), Math.Max(result.GetValue(count), 1), result.GetValue(method)));
        return command;
    }

    private static int Run(int first, int count, Method? method)
    {
        var (failed, uncertified, loose, slowest, clock) = (0, 0, 0, 0.0, Stopwatch.StartNew());
        for (int done = 0, batch = (count + 9) / 10; done < count; done += batch)
        {
            var outcomes = ParallelEnumerable.Range(first + done, Math.Min(batch, count - done))
                .Select(n => Try(n, method)).ToList();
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
    private static (double? Gap, double Seconds) Try(int number, Method? method)
    {
        var random = new RandomStream(seed: 8, number, purpose: 1);
        var scene = Draw(random);
        double scale = Math.Pow(10, random.Uniform(-9, 9));
        double? noise = random.Uniform() < 0.5 ? scene.NoisePower * scale * scale : null;
        string name = $"problem {number} (M = {scene.Positions.Count} over {scene.Positions[^1]:G3}, N = {scene.Snapshots}, "
            + $"{scene.Frequencies.Count} sources at {scene.SnrDecibels:F0} dB, noise {(noise is null ? "estimated" : "given")})";
        using var limit = new CancellationTokenSource(Hang);
        var clock = Stopwatch.StartNew();
        try
        {
            var options = new DirectionOptions { Method = method, Positions = scene.Positions, NoisePower = noise, Threads = 1 };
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
            : warned != optimum?.Gap > 1e-6 ? "the warning and the gap disagree"
            : null;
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
