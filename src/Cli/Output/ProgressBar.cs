using SparrowSdp.Cli.Shell;
using Spectre.Console;

namespace SparrowSdp.Cli.Output;

/// <summary>A progress bar on standard error, drawn only where a person watches.</summary>
internal static class ProgressBar
{
    /// <summary>Runs <paramref name="work"/>, which reports from any thread how many of the steps are done so far.</summary>
    public static T Run<T>(Terminal terminal, string label, long steps, Func<Action<long>, T> work) =>
        terminal.ShowsProgress ? Draw(terminal.Error, label, steps, work) : work(_ => { });

    private static T Draw<T>(TextWriter writer, string label, long steps, Func<Action<long>, T> work) =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(writer), Interactive = InteractionSupport.Yes })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                var task = context.AddTask(Markup.Escape(Names.Printable(label)), maxValue: steps);
                return work(done => task.Value = done);
            });
}
