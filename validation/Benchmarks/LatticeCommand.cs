using System.CommandLine;
using SparrowSdp.Sparrow;
using SparrowSdp.Sparrow.Formulations;
using SparrowSdp.Sparrow.Pipeline;
using SparrowSdp.Validation.Accuracy;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>Times the semidefinite program of an 8×8 grid beside SCS.</summary>
internal static class LatticeCommand
{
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
            var problem = GridProblem(arguments.GetValue(snapshots));
            var (ours, optimum) = TimeOurs(problem);
            foreach (double tolerance in arguments.GetRequiredValue(tolerances))
            {
                var scs = ScsPeer.Time(
                    arguments.GetRequiredValue(python), problem.Data.Factor.ToMathNet(), Side, problem.Lambda, tolerance,
                    TimeSpan.FromSeconds(arguments.GetValue(timeLimit)));
                findings.Check(scs.Seconds >= LeastGain * ours,
                    $"SCS {scs.Version} at {tolerance:0e0} ({scs.Status}, {scs.Iterations} iterations, objective off by "
                    + $"{Math.Abs((scs.Objective / optimum) - 1):0.0e0}) takes {Findings.Time(scs.Seconds)}, "
                    + $"{scs.Seconds / ours:F1} times as long");
            }
        }));
        return command;
    }

    private static Problem GridProblem(int snapshots)
    {
        var scene = new Scene { Geometry = Geometries.Grid(Side), Directions = [(40, 30), (250, 55)], Snapshots = snapshots };
        var options = scene.ArrayOptions with { Threads = 1 };
        var data = Intake.Snapshots(scene.Simulate(seed: 1), options, []);
        return Problem.For(data, scene.NoisePower / data.Scale / data.Scale, options, CancellationToken.None);
    }

    /// <summary>Our seconds from the data to certified atoms, and their objective.</summary>
    private static (double Seconds, double Optimum) TimeOurs(Problem problem)
    {
        var result = Gridless.Compact(problem).Solve();
        double seconds = Timing.WarmMedian(() => Gridless.Compact(problem).Solve()), optimum = result.Certificate!.Objective;
        Console.WriteLine($"- ours: {Findings.Time(seconds)}, {result.Effort.SolverStatus} in {result.Effort.Iterations} "
            + $"iterations, objective off by {Math.Abs((result.Relaxation / optimum) - 1 ?? double.NaN):0.0e0}");
        return (seconds, optimum);
    }
}
