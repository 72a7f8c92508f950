using System.CommandLine;
using SparrowSdp.Sdp;
using SparrowSdp.Validation.Benchmarks;

namespace SparrowSdp.Validation.Planted;

/// <summary>Solves planted models in random units and from a random origin, and looks for false answers.</summary>
internal static class UnitsCommand
{
    private const double LeastSolved = 0.99;

    public static Command Create()
    {
        Option<int> count = new("--count") { Description = "The number of models.", DefaultValueFactory = _ => 20_000 };
        Option<int> first = new("--first") { Description = "The first model's seed, to repeat one or to try new ones." };
        Option<double> decades = new("--decades") { Description = "Units lie within 10^±this.", DefaultValueFactory = _ => 12 };
        Option<double> origin =
            new("--origin") { Description = "The most that the origin moves.", DefaultValueFactory = _ => 1e6 };
        Option<bool> allCones = new("--all-cones") { Description = "Add functions that take exponential and power cones." };
        var command = new Command("units", "Solves planted models in random units, and checks that no answer is false.")
        {
            count, first, decades, origin, allCones,
        };
        command.SetAction(arguments => Findings.Of(findings => Run(
            findings, Enumerable.Range(arguments.GetValue(first), Math.Max(arguments.GetValue(count), 1)),
            arguments.GetValue(decades), arguments.GetValue(origin), arguments.GetValue(allCones))));
        return command;
    }

    private static void Run(Findings findings, IEnumerable<int> seeds, double decades, double origin, bool allCones)
    {
        Findings.Section("Planted models", $"Units within 1e±{decades}, and the origin moved by up to {origin:0e0}.");
        var options = new SolverOptions { Threads = 1 };
        var trials = seeds.AsParallel().AsOrdered().Select(seed =>
        {
            var planted = new PlantedModel(seed, decades, origin, allCones);
            var solution = planted.Solve(options);
            return (Seed: seed, planted.Expected, solution.Status, Falsehood: planted.Falsehood(solution, options.Tolerance));
        }).ToList();

        var table = new MarkdownTable(["right status", "status given", "models"]);
        foreach (var (pair, models) in trials.CountBy(trial => (trial.Expected, trial.Status)).OrderBy(entry => entry.Key))
        {
            table.Add([$"{pair.Expected}", $"{pair.Status}", $"{models}"]);
        }

        table.Print();
        var wrong = trials.FindAll(trial => trial.Falsehood is not null);
        wrong.ForEach(trial => Console.WriteLine($"Seed {trial.Seed}: {trial.Falsehood}"));
        double solved = (double)trials.Count(trial => trial.Status == trial.Expected && trial.Falsehood is null) / trials.Count;
        findings.Check(wrong.Count == 0, $"{wrong.Count} false answers in {trials.Count}");
        findings.Check(solved >= LeastSolved, $"{solved:P2} solved, against {LeastSolved:P0}");
    }
}
