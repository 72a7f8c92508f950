using System.CommandLine;
using System.Diagnostics;

namespace SparrowSdp.Validation.Paper;

/// <summary>
/// Reruns the eight figures of Steffens, Pesavento and Pfetsch from scenario files, and draws ours over theirs.
/// </summary>
internal static class PaperCommand
{
    private const int QuickTrials = 50;

    public static Command Create()
    {
        var quick =
            new Option<bool>("--quick") { Description = $"Run {QuickTrials} trials at each point, and time each solve once." };
        var only =
            new Option<string>("--only") { Description = "Run only these figures." }.AcceptOnlyFromAmong("errors", "times");
        var output =
            new Option<string>("--output") { Description = "The folder for the plots.", DefaultValueFactory = _ => "figures" };
        var keep =
            new Option<string>("--keep") { Description = "Keep the trials in this folder, and reuse those that are there." };
        var command = new Command("paper", "Reruns the paper's eight figures and compares them with the published points.")
        {
            quick, only, output, keep,
        };
        command.SetAction(result =>
        {
            var folder = result.GetValue(keep) is { } kept
                ? Directory.CreateDirectory(kept)
                : Directory.CreateTempSubdirectory("sparrow");
            try
            {
                return Report(result.GetValue(quick), result.GetValue(only), result.GetRequiredValue(output), folder.FullName);
            }
            finally
            {
                if (result.GetValue(keep) is null)
                {
                    folder.Delete(recursive: true);
                }
            }
        });
        return command;
    }

    private static int Report(bool quick, string? only, string output, string folder)
    {
        Directory.CreateDirectory(output);
        var clock = Stopwatch.StartNew();
        bool errors =
            only == "times" || ErrorFigures.Report(name => Run.Of(name, folder, quick ? QuickTrials : null, null), output);
        bool times = only == "errors" || TimeFigures.Report(name => Run.Of(name, folder, quick ? 1 : null, threads: 1), output);
        double cpu = Environment.CpuUsage.TotalTime.TotalSeconds;
        Console.WriteLine($"\nThis took {clock.Elapsed.TotalSeconds:F0} s, and {cpu:F0} s of CPU time.");

        // A few trials miss the rare outliers that dominate many of the published errors, so a quick run is not judged on them.
        return (errors || quick) && times ? 0 : 1;
    }
}
