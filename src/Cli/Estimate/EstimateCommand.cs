using System.CommandLine;
using SparrowSdp.Cli.Measurements;
using SparrowSdp.Cli.Plots;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Estimate;

/// <summary><c>sparrow estimate</c>: directions of arrival from snapshots, waveforms or a covariance.</summary>
internal sealed class EstimateCommand : Subcommand
{
    private readonly DataFileOptions input = new(
        "Text, .xlsx, .npy, .npz, .mat, WAV, SigMF or -. Rows are sensors and columns snapshots; three axes are a batch. "
            + "Several files are channels.",
        takesSeveral: true);

    private readonly SampleOptions samples = new(takesBands: true);
    private readonly SearchOptions search = new();
    private readonly MethodOptions method = new();

    private readonly Option<string?> gains =
        Define.Text("--gains", "FILE", "Each sensor's complex gain, as sparrow calibrate writes it.");

    private readonly Option<string?> signals =
        Define.Text("--signals", "FILE", "Write the recovered signals, a row for each source, as .csv, .npy or .mat.");

    private readonly Option<string?> plot = Define.Text(
        "--plot", "FILE.svg", "Draw the sources over the beamformer; for a batch or a track, their course.");

    private readonly Option<bool> json = Define.Json();

    public EstimateCommand()
        : base("estimate", "Estimate the directions of the sources that an array of sensors saw.")
    {
        input.AddTo(this);
        input.AddLayoutTo(this);
        samples.AddTo(this);
        samples.Array.AddGeometryTo(this);
        search.AddTo(this);
        method.AddTo(this);
        this.AddAll(samples.Time.Track, gains, signals, plot, json);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "sparrow estimate examples/two-sources.csv",
        "sparrow estimate radar.mat --channels 1-10 --noise-power 0.01 --no-refine --json",
        "sparrow estimate room.wav --frequency 4000 --speed 343 --spacing 0.03 --plot room.svg",
        "sparrow estimate talk.wav --circle 0.032 --speed 343 --band 1000,4000 --track 0.5",
    ];

    public override int Run(ParseResult arguments, Terminal terminal, CancellationToken cancellationToken)
    {
        List<string> notes = [];
        samples.Check(arguments);
        var options =
            search.Read(arguments, method.Read(arguments, notes)) with { Speed = arguments.GetValue(samples.Array.Speed) };
        CheckOutputs(arguments);
        return Failure.About(input.PathIn(arguments), () =>
        {
            using var file = terminal.QuitIfCancelled(
                () => input.Open(arguments, samples.StepsOverFirst(arguments)), cancellationToken);
            var source = samples.Read(arguments, file, notes, isJoined: input.PathsIn(arguments).Length > 1);
            var known = arguments.GetValue(gains) is { } path ? GainsFile.Read(path, source.Layout, file) : null;
            var estimator = FrameEstimator.For(source, options with { Gains = known });
            if (source.Wideband is not null && arguments.Has(signals))
            {
                throw new UsageException("--signals takes one frequency, not a band. Leave it out, or give --frequency.");
            }

            int? part = samples.Time.ReadTrack(arguments, source.Rate);
            if (!file.IsBatch && part is null)
            {
                return RunOne(arguments, file, estimator, notes, terminal, cancellationToken);
            }

            if (file.IsBatch && (arguments.Has(signals) || part is not null))
            {
                string name = part is null ? signals.Name : samples.Time.Track.Name;
                throw new UsageException($"{name} takes one frame, not a batch. Leave it out, or save one frame.");
            }

            var frames = part is { } length ? FrameSeries.Track(file, source, length) : FrameSeries.Batch(file, source);
            return new Batch(file, frames, estimator, [.. file.Notes, .. notes], arguments.GetValue(json))
                .Run(terminal, arguments.GetValue(plot), cancellationToken);
        });
    }

    private static void SavePlot(string path, string title, Report report, DirectionOptions options)
    {
        if (report.Columns.HasAzimuth)
        {
            SkyPlot.Save(path, title, report.Estimate, options);
            return;
        }

        var places = options.Positions ?? [.. options.Geometry!.Select(place => Math.Abs(place.X) + Math.Abs(place.Y))];
        double halfWavelengths = report.Estimate.Band is { } band ? 2 * band.High / options.Speed!.Value : 1;
        DirectionPlot.Save(path, title, report.Estimate, lobes: 2 * (places.Max() - places.Min()) * halfWavelengths);
    }

    private void CheckOutputs(ParseResult arguments)
    {
        string?[] named = [arguments.GetValue(gains), arguments.GetValue(samples.Array.GeometryPath)];
        string[] inputs = [.. input.PathsIn(arguments), .. named.OfType<string>()];
        if (arguments.GetValue(plot) is { } plotPath)
        {
            Array.ForEach(inputs, read => Chart.Check(plotPath, read));
        }

        if (arguments.GetValue(signals) is { } signalsPath)
        {
            arguments.Exclude(signals, samples.Covariance, "signals are recovered from snapshots.");
            arguments.Exclude(signals, samples.Time.Track, "signals are recovered from one estimate.");
            MatrixWriter.Check(signalsPath, inputs);
        }
    }

    private int RunOne(
        ParseResult arguments,
        DataFile file,
        FrameEstimator estimator,
        List<string> notes,
        Terminal terminal,
        CancellationToken cancellationToken)
    {
        var source = estimator.Source;
        T Run<T>(Func<T> work) => terminal.QuitIfCancelled(() => source.Layout.Explained(work), cancellationToken);
        var data = source.Wideband is null ? Run(() => source.Read(file, notes)) : null;
        var report = Run(() => data is null
            ? estimator.EstimateBand(source.Blocks(file), cancellationToken)
            : estimator.Estimate(data, cancellationToken));
        notes.InsertRange(0, file.Notes);
        terminal.Warn(notes.Concat(report.Warnings.Select(warning => warning.Message)));
        terminal.Print(arguments.GetValue(json), writer => report.WriteFields(writer, notes), writer =>
        {
            report.WriteTable(writer);
            writer.WriteLine(estimator.Source.Describe(file));
        });
        if (arguments.GetValue(signals) is { } signalsPath)
        {
            MatrixWriter.Write(signalsPath, estimator.Signals(report.Estimate, data!), "X", file.Path);
        }

        if (arguments.GetValue(plot) is { } plotPath)
        {
            SavePlot(plotPath, Path.GetFileName(file.Path), report, estimator.Options);
        }

        return report.IsTrustworthy ? ExitCode.Answer : ExitCode.NoAnswer;
    }
}
