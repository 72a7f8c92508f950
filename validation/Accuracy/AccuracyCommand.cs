using System.CommandLine;

namespace SparrowSdp.Validation.Accuracy;

/// <summary>Measures how good the default answer is when it is told nothing, in simulation and on recordings.</summary>
internal static class AccuracyCommand
{
    public static Command Create()
    {
        var trials = new Option<int>("--trials") { Description = "Trials for each scene.", DefaultValueFactory = _ => 1000 };
        var recordings =
            new Option<DirectoryInfo>("--recordings") { Description = "A folder with radar.csv and microphones.wav." };
        var only = new Option<string>("--only") { Description = "Print this part alone." };
        var cellTrials = new Option<int>("--cell-trials")
        {
            Description = "Trials for each cell of the imperfect arrays.",
            DefaultValueFactory = _ => 50,
        };
        var rows = new Option<string>("--rows") { Description = "Only the scenes and faults whose names hold this text." };
        var command = new Command("accuracy", "Measures the default answer against the Cramér-Rao bound, rivals and recordings.")
        {
            trials, cellTrials, rows, recordings.AcceptExistingOnly(),
            only.AcceptOnlyFromAmong("scenes", "geometries", "arrays", "noise", "recordings", "growth"),
        };
        command.SetAction(result =>
        {
            var (count, part, met) = (Math.Max(result.GetValue(trials), 1), result.GetValue(only), true);

            // Growth comes first, so that the peak memory it reports is its own.
            met &= part is not (null or "growth") || LongArrays.Print();
            met &= part is not (null or "scenes") || Simulations.PrintScenes(count, result.GetValue(rows) ?? "");
            met &= part is not (null or "geometries") || Geometries.Print(count, result.GetValue(rows) ?? "");
            met &= part is not (null or "arrays")
                || ImperfectArrays.Print(Math.Max(result.GetValue(cellTrials), 1), result.GetValue(rows) ?? "");
            met &= part is not (null or "noise") || Simulations.PrintNoise(count);
            met &= part is not (null or "recordings") || result.GetValue(recordings) is not { } folder
                || Recordings.Print(folder.FullName);
            Console.WriteLine(met ? "Every target is met." : "A target is missed.");
            return met ? 0 : 1;
        });
        return command;
    }

    /// <summary>Starts a Markdown table.</summary>
    public static void Head(params string[] columns) =>
        Console.WriteLine($"\n| {string.Join(" | ", columns)} |\n|{string.Concat(columns.Select(_ => " --- |"))}");

    /// <summary>Prints a row, marked if it misses its target, and returns whether it meets it.</summary>
    public static bool Row(bool met, params string[] cells)
    {
        Console.WriteLine($"| {string.Join(" | ", cells)} |{(met ? "" : " MISSED")}");
        return met;
    }

    public static double[] Uniform(int sensors) => [.. Enumerable.Range(0, sensors).Select(m => (double)m)];
}
