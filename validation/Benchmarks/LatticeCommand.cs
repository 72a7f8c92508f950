using System.CommandLine;
using System.Text.Json;
using SparrowSdp.Sparrow;
using SparrowSdp.Sparrow.Formulations;
using SparrowSdp.Sparrow.Pipeline;
using SparrowSdp.Validation.Accuracy;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>Times the semidefinite program of an 8×8 grid beside SCS.</summary>
internal static class LatticeCommand
{
    private const string Script = "run_scs.py";
    private const int Side = 8;
    private const double LeastGain = 10;

    public static Command Create()
    {
        Option<string> python =
            new("--python") { Description = "One with SCS 3.3 or later.", DefaultValueFactory = _ => "python3" };
        Option<int> snapshots = new("--snapshots") { DefaultValueFactory = _ => 100 };
        Option<double[]> tolerances =
            new("--tolerance") { Description = "For SCS; it may be repeated.", DefaultValueFactory = _ => [1e-4, 1e-6, 1e-8] };
        Option<int> timeLimit =
            new("--time-limit") { Description = "For each solve by SCS.", HelpName = "SECONDS", DefaultValueFactory = _ => 300 };
        var command = new Command("lattice", "Times the semidefinite program of an 8×8 grid beside SCS, on one thread.")
        {
            python, snapshots, tolerances, timeLimit,
        };
        command.SetAction(arguments => Findings.Of(findings =>
        {
            using var folder = new ScratchFolder();
            var (ours, optimum) = TimeOurs(arguments.GetValue(snapshots), folder);
            foreach (double tolerance in arguments.GetRequiredValue(tolerances))
            {
                string output = new Child(
                    arguments.GetRequiredValue(python), folder[Script], folder["data.json"], $"{tolerance}",
                    $"{arguments.GetValue(timeLimit)}").Output();
                var scs = JsonSerializer.Deserialize<Answer>(output, JsonSerializerOptions.Web)!;
                findings.Check(scs.Seconds >= LeastGain * ours,
                    $"SCS {scs.Version} at {tolerance:0e0} ({scs.Status}, {scs.Iterations} iterations, objective off by "
                    + $"{Math.Abs((scs.Objective / optimum) - 1):0.0e0}) takes {Findings.Time(scs.Seconds)}, "
                    + $"{scs.Seconds / ours:F1} times as long");
            }
        }));
        return command;
    }

    /// <summary>Our seconds from the data to certified atoms, and their objective. SCS's input is left in the folder.</summary>
    private static (double Seconds, double Optimum) TimeOurs(int snapshots, ScratchFolder folder)
    {
        var scene = new Scene { Geometry = Geometries.Grid(Side), Directions = [(40, 30), (250, 55)], Snapshots = snapshots };
        var options = scene.ArrayOptions with { Threads = 1 };
        var data = Intake.Snapshots(scene.Simulate(seed: 1), options, []);
        var problem = Problem.For(data, scene.NoisePower / data.Scale / data.Scale, options, CancellationToken.None);
        var result = Gridless.Compact(problem).Solve();
        double seconds = Timing.WarmMedian(() => Gridless.Compact(problem).Solve()), optimum = result.Certificate!.Objective;
        Console.WriteLine($"- ours: {Findings.Time(seconds)}, {result.Effort.SolverStatus} in {result.Effort.Iterations} "
            + $"iterations, objective off by {Math.Abs((result.Relaxation / optimum) - 1 ?? double.NaN):0.0e0}");

        var b = data.Factor.ToMathNet();
        File.WriteAllText(folder["data.json"], JsonSerializer.Serialize(new
        {
            side = Side,
            lambda = problem.Lambda,
            real = b.EnumerateRows().Select(row => row.Select(entry => entry.Real)),
            imaginary = b.EnumerateRows().Select(row => row.Select(entry => entry.Imaginary)),
        }));
        using var source = typeof(LatticeCommand).Assembly.GetManifestResourceStream(typeof(LatticeCommand), Script)!;
        using var copy = File.Create(folder[Script]);
        source.CopyTo(copy);
        return (seconds, optimum);
    }

    private sealed record Answer(string Version, string Status, double Objective, int Iterations, double Seconds);
}
