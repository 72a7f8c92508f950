using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Cli.Plots;
using SparrowSdp.Cli.Printing;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Estimate;

/// <summary>Streams the frames of a batch or a track over all cores, and prints their results in order.</summary>
internal sealed class Batch(DataFile file, FrameSeries frames, FrameEstimator estimator, IReadOnlyList<string> notes, bool asJson)
{
    // Small frames go to a thread in groups, or handing them over would cost as much as solving them.
    private const int MostFramesInGroup = 32, MostValuesInGroup = 1 << 16, FewestGroupsPerThread = 64;

    private readonly HashSet<WarningKind> warned = [];
    private volatile bool optionsAreSound;

    public int Run(Terminal terminal, string? plotPath, CancellationToken cancellationToken)
    {
        var track = plotPath is null ? null : new TrackPlot(frames.Count, frames.Times);
        int failures = ProgressBar.Run(terminal, "Frames", frames.Count, (screen, progress) =>
        {
            int failed = 0;
            foreach (var outcome in Outcomes(cancellationToken))
            {
                Print(outcome, screen);
                track?.Add(outcome.Number, outcome.Sources);
                failed += outcome.IsTrustworthy ? 0 : 1;
                progress(outcome.Number);
                if (track is null && terminal.IsAbandoned())
                {
                    break;
                }
            }

            return failed;
        });
        track?.Save(plotPath!, Path.GetFileName(file.Path));
        if (failures > 0)
        {
            terminal.Fail($"{file.Path}: no trustworthy answer for {failures} of {Numbers.Counted(frames.Count, "frame")}.");
        }

        return failures == 0 ? ExitCode.Answer : ExitCode.NoAnswer;
    }

    private IEnumerable<Outcome> Outcomes(CancellationToken cancellationToken)
    {
        int threads = Math.Min(estimator.Options.Threads ?? Environment.ProcessorCount, Math.Max(frames.Count, 1));
        var each = threads == 1 ? estimator : estimator with { Options = estimator.Options with { Threads = 1 } };
        long values = (long)frames.Shape.Rows * frames.Shape.Columns;
        long fitting = Math.Min(MostValuesInGroup / values, frames.Count / FewestGroupsPerThread / threads);
        var groups = frames.Frames.Chunk((int)Math.Clamp(fitting, 1, MostFramesInGroup));
        return OrderedParallel
            .Map(groups, threads, group => Array.ConvertAll(group, frame => Solve(each, frame, cancellationToken)))
            .SelectMany(group => group);
    }

    private Outcome Solve(FrameEstimator each, FrameSeries.Item frame, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        int number = frame.Index + 1;
        var error = frame.Error;
        Report? report = null;
        try
        {
            report = frame.Matrix is null ? null : each.Estimate(frames.Prepare(frame.Matrix), cancellationToken);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            RefuseUnsoundOptions(each, cancellationToken);
            error = Failure.From(exception).Message;
        }

        string[] lines = asJson ? [JsonLine(number, report, error)] : TableLines(number, report);
        return new(number, lines, error, report?.Estimate.Sources ?? [], report?.Warnings ?? [], report?.IsTrustworthy ?? false);
    }

    // If plain noise of the same shape is refused too, the fault is in the options, and no frame can succeed.
    private void RefuseUnsoundOptions(FrameEstimator each, CancellationToken cancellationToken)
    {
        if (!optionsAreSound)
        {
            var noise = each.Source.Averaged is null
                ? Matrix<Complex>.Build.Random(frames.Shape.Rows, frames.Shape.Columns, seed: 1)
                : Matrix<Complex>.Build.DenseIdentity(frames.Shape.Rows);
            noise = each.Source.Wideband is { Centre: null } ? noise + noise.Conjugate() : noise;
            each.Source.Layout.Explained(() => each.Estimate(frames.Prepare(noise), cancellationToken));
            optionsAreSound = true;
        }
    }

    private string JsonLine(int number, Report? report, string? error) => Json.Line(json =>
    {
        json.WriteNumber("frame", number);
        if (frames.Times?.Invoke(number) is var (start, end))
        {
            json.WriteNumber("start", start);
            json.WriteNumber("end", end);
        }

        if (report is null)
        {
            json.WriteString("error", error);
        }
        else
        {
            report.WriteFields(json, notes);
        }
    });

    private int[] Widths(SourceColumns? columns) => [frames.Times is null ? 7 : 9, 6, .. columns?.Widths ?? []];

    private string[] TableLines(int number, Report? report)
    {
        IEnumerable<string[]> rows = report?.Estimate.Sources switch
        {
            null => [["failed"]],
            [] => [["none"]],
            var sources => sources.Select((source, i) => (string[])[Numbers.Whole(i + 1), .. report.Columns.Cells(source)]),
        };
        string label = frames.Times is null ? Numbers.Whole(number) : Numbers.Fixed(frames.Times(number).Start, 3);
        return [.. rows.Select(cells => TextTable.Line([label, .. cells], Widths(report?.Columns)))];
    }

    private void Print(Outcome outcome, Terminal terminal)
    {
        if (outcome.Number == 1)
        {
            PrintPreamble(terminal, SourceColumns.For(estimator.Options, outcome.Sources));
        }

        foreach (var line in outcome.Lines)
        {
            terminal.Out.WriteLine(line);
        }

        if (outcome.Error is not null)
        {
            terminal.Fail($"{file.Path}, frame {outcome.Number}: {outcome.Error}");
        }

        foreach (var warning in outcome.Warnings)
        {
            // A frame that is not to be trusted is always named; other warnings would repeat for thousands of frames.
            if (warning.Kind == WarningKind.NotCertified)
            {
                terminal.Warn($"frame {outcome.Number}: {warning.Message}");
            }
            else if (warned.Add(warning.Kind))
            {
                terminal.Warn($"frame {outcome.Number}: {warning.Message} (For later frames, only the JSON repeats this.)");
            }
        }
    }

    private void PrintPreamble(Terminal terminal, SourceColumns columns)
    {
        terminal.Warn(notes);
        if (!asJson)
        {
            terminal.Out.WriteLine($"{estimator.Source.Describe(file)} Angles are in {columns.Convention}.");
            string label = frames.Times is null ? "frame" : "start (s)";
            terminal.Out.WriteLine(TextTable.Line([label, "source", .. columns.Headings], Widths(columns)));
        }
    }

    /// <summary>
    /// What is kept of a frame until its turn to be printed. It leaves out the estimate, whose matrices every garbage collection
    /// would have to move. Frames are numbered from 1.
    /// </summary>
    private sealed record Outcome(
        int Number, string[] Lines, string? Error, IReadOnlyList<Source> Sources, IReadOnlyList<Warning> Warnings,
        bool IsTrustworthy);
}
