using OxyPlot;
using SparrowSdp.Cli.Plots;
using SparrowSdp.Cli.Study;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Validation.Paper;

/// <summary>The paper's six figures of estimation error, and the table of our agreement with them.</summary>
internal static class ErrorFigures
{
    private const double RequiredShare = 0.9, BoundTolerance = 5e-5;

    private static readonly Figure[] Figures =
    [
        new("bias-vs-separation-10dB", "separation-10dB", "Bias", "10 dB", Statistics.Bias, ("sorted", Statistics.SortedBias)),
        new("std-vs-separation-10dB", "separation-10dB", "Deviation", "10 dB", Statistics.Deviation,
            ("sorted", Statistics.SortedDeviation)),
        new("rmse-vs-separation-10dB", "separation-10dB", "RMSE", "10 dB", Statistics.Rmse),
        new("rmse-vs-separation-3dB", "separation-3dB", "RMSE", "3 dB", Statistics.Rmse),
        new("rmse-vs-snapshots-3dB", "snapshots-3dB", "RMSE", "3 dB", Statistics.Rmse, ("capped", Statistics.CappedRmse)),
        new("resolution-vs-snapshots-3dB", "snapshots-3dB", "Resolved", "3 dB", Statistics.Resolved),
    ];

    /// <summary>Draws the figures and prints the table. Returns whether every method and the bound agree well enough.</summary>
    public static bool Report(Func<string, Run> run, string output)
    {
        var runs = Figures.Select(figure => figure.Scenario).Distinct().ToDictionary(name => name, run);
        var results = Array.ConvertAll(Figures, figure => Compare(figure, runs[figure.Scenario], output));
        WritePoints(results, Path.Join(output, "points.csv"));

        Console.WriteLine("Points that agree, of those compared; in brackets with the figure's variant of the statistic.\n");
        Console.WriteLine($"| method | {string.Join(" | ", results.Select(result => result.Heading))} | all |");
        Console.WriteLine(string.Concat(Enumerable.Repeat("| --- ", results.Length + 2)) + "|");
        bool agrees = true;
        foreach (var method in runs.Values.First().Scenario.Methods)
        {
            // The paper gives no rule for SPICE's peaks, so SPICE is reported and not judged.
            agrees &= PrintRow(method, results) >= RequiredShare || method is Method.SpiceOversampled or Method.SpiceUndersampled;
        }

        double bound = results.Max(result => result.BoundDifference);
        int doubtful = runs.Values.Sum(one => one.Trials.Rows().Where(row => row.Trials > 0).Sum(row => row.Problems));
        Console.WriteLine(
            $"\nThe Cramér-Rao bound differs by a relative {bound:0.0e0} at most. Uncertified solves: {doubtful}.\n");
        return agrees && bound <= BoundTolerance;
    }

    private static Result Compare(Figure figure, Run run, string output)
    {
        var published = new Published(figure.Name);
        DataPoint[] bound =
            [.. run.Scenario.Values.Select((value, point) => new DataPoint(value, run.Trials.Points[point].Bound()))];
        Curve[] Draw(Statistic statistic, string? variant)
        {
            var curves = Curve.All(run.Scenario, published, (point, method) =>
                run.Trials.Estimates(point, method).ToArray() is [_, ..] estimates
                    ? statistic(run.Trials.Points[point], estimates)
                    : new(double.NaN, double.NaN));
            bool isShare = figure.Statistic == Statistics.Resolved;
            var title = $"{figure.Quantity} at {figure.Snr}{(variant is null ? "" : $", {variant}")}";
            var plot = Overlay.Draw(
                title, isShare ? "Share of trials" : $"{figure.Quantity} (frequency)", !isShare, run.Scenario, curves);
            if (published.Bound.Any())
            {
                plot.AddBound(bound);
            }

            plot.Save(Path.Join(output, $"{figure.Name}{(variant is null ? "" : $"-{variant}")}.svg"));
            return curves;
        }

        var plain = Draw(figure.Statistic, null);
        return new(
            figure,
            $"{figure.Quantity}, {ScenarioFile.NameOf(run.Scenario.Sweep)}, {figure.Snr}",
            plain,
            figure.Variant is var (name, statistic) ? Draw(statistic, name) : plain,
            published.Bound.Select(p => Math.Abs((bound.Single(ours => ours.X == p.X).Y / p.Y) - 1)).DefaultIfEmpty().Max());
    }

    /// <summary>Returns the share of all the method's points that agree, by each figure's own variant.</summary>
    private static double PrintRow(Method method, Result[] results)
    {
        var (cells, compared, plain, variant) = (new List<string>(), 0, 0, 0);
        foreach (var result in results)
        {
            int index = Array.FindIndex(result.Plain, curve => curve.Method == method);
            if (index < 0)
            {
                cells.Add("");
                continue;
            }

            var (first, second) = (result.Plain[index], result.Variant[index]);
            (compared, plain, variant) = (compared + first.Compared, plain + first.Agreeing, variant + second.Agreeing);
            cells.Add($"{first.Agreeing}/{first.Compared}{(result.Figure.Variant is null ? "" : $" ({second.Agreeing})")}");
        }

        cells.Add($"{100.0 * plain / compared:F1}% ({100.0 * variant / compared:F1}%)");
        Console.WriteLine($"| `{method.Name()}` | {string.Join(" | ", cells)} |");
        return (double)variant / compared;
    }

    private static void WritePoints(Result[] results, string path) => File.WriteAllLines(path,
    [
        "figure,method,x,published,ours,standardError,agrees,variant,variantAgrees",
        .. from result in results
           from curve in result.Plain.Zip(result.Variant)
           from point in curve.First.Points.Zip(curve.Second.Points)
           let p = point.First
           select $"{result.Figure.Name},{curve.First.Method.Name()},{p.X},{p.Published},{p.Ours.Value:G6}," +
               $"{p.Ours.StandardError:G3},{p.Agrees},{point.Second.Ours.Value:G6},{point.Second.Agrees}",
    ]);

    private sealed record Figure(
        string Name, string Scenario, string Quantity, string Snr, Statistic Statistic,
        (string Name, Statistic Of)? Variant = null);

    private sealed record Result(Figure Figure, string Heading, Curve[] Plain, Curve[] Variant, double BoundDifference);
}
