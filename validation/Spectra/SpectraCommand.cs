using System.CommandLine;

namespace SparrowSdp.Validation.Spectra;

/// <summary>
/// Measures the line spectra of series with trends, red noise and uneven times, in simulation and on recordings.
/// </summary>
internal static class SpectraCommand
{
    public static Command Create()
    {
        var trials = new Option<int>("--trials") { Description = "Trials for each row.", DefaultValueFactory = _ => 1000 };
        var recordings = new Option<DirectoryInfo>("--recordings") { Description = "A folder with tide.asc and series/." };
        var only = new Option<string>("--only") { Description = "Print this table alone." };
        var row = new Option<int?>("--row") { Description = "Of the tables red and uneven, print this row alone; from 1." };
        var command = new Command("spectra", "Measures line spectra in red noise, at uneven times, on recordings and by length.")
        {
            trials, row, recordings.AcceptExistingOnly(), only.AcceptOnlyFromAmong("red", "uneven", "recordings", "length"),
        };
        row.AcceptOnlyFromAmong([.. Enumerable.Range(1, RedNoise.Rows).Select(number => $"{number}")]);
        command.SetAction(result =>
        {
            int count = Math.Max(result.GetValue(trials), 1);
            (string Name, Func<bool> Print)[] tables =
            [
                ("red", () => RedNoise.Print(count, result.GetValue(row) - 1)),
                ("uneven", () => UnevenTimes.Print(count, result.GetValue(row) - 1)),
                ("recordings", () => result.GetValue(recordings) is not { } folder || PublishedSeries.Print(folder.FullName)),
                ("length", Lengths.Print),
            ];
            int missed = tables.Where(table => table.Name == (result.GetValue(only) ?? table.Name))
                .Count(table => !table.Print());
            Console.WriteLine(missed == 0 ? "Every target is met." : "A target is missed.");
            return Math.Sign(missed);
        });
        return command;
    }
}
