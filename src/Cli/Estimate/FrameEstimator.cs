using System.Diagnostics;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Cli.Measurements;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Estimate;

/// <summary>Everything that the command line settles about an estimate, ready to apply to any number of frames.</summary>
internal sealed record FrameEstimator(SnapshotSource Source, DirectionOptions Options)
{
    public static FrameEstimator For(SnapshotSource source, DirectionOptions options) => new(source, options with
    {
        Positions = source.Layout.Positions,
        Geometry = source.Layout.Places,
        ChannelNumbers = Array.ConvertAll(source.Layout.Channels, channel => channel + 1),
    });

    /// <summary>Estimates from a matrix that <see cref="Source"/> has prepared.</summary>
    public Report Estimate(Matrix<Complex> data, CancellationToken cancellationToken)
    {
        if (Source.Wideband is not null)
        {
            return EstimateBand([data], cancellationToken);
        }

        long start = Stopwatch.GetTimestamp();
        var estimate = Source.Averaged is { } snapshots
            ? Directions.EstimateFromCovariance(data, snapshots, Options, cancellationToken)
            : Directions.Estimate(data, Options, cancellationToken);
        int leaks = Source.Conversion is null || Options.SourceCount is not null ? 0 : Conversion.Leaks(estimate.Sources);
        if (leaks > 0)
        {
            var fewer = Options with { SourceCount = estimate.Sources.Count - leaks };
            estimate = Directions.Estimate(data, fewer, cancellationToken);
        }

        return ReportOf(estimate, start);
    }

    /// <summary>Estimates from consecutive blocks of waveforms.</summary>
    public Report EstimateBand(IEnumerable<Matrix<Complex>> blocks, CancellationToken cancellationToken)
    {
        long start = Stopwatch.GetTimestamp();
        return ReportOf(Directions.EstimateWideband(blocks, Source.Wideband!, Options, cancellationToken), start);
    }

    /// <summary>A row for each source. Unrefined sources are the largest atoms, and get their rows of the paper's X.</summary>
    public Matrix<Complex> Signals(DirectionEstimate estimate, Matrix<Complex> snapshots)
    {
        bool areAtoms = !Options.Refine && estimate.Optimum is not null;
        var all = areAtoms ? estimate.AtomSignals(snapshots) : estimate.SourceSignals(snapshots);
        return Matrix<Complex>.Build.Dense(estimate.Sources.Count, all.ColumnCount, all.At);
    }

    private Report ReportOf(DirectionEstimate estimate, long start) => new(
        estimate, Stopwatch.GetElapsedTime(start).TotalSeconds, [.. estimate.Warnings.Select(WithRemedy)],
        SourceColumns.For(Options, estimate.Sources));

    private Warning WithRemedy(Warning warning) => warning.Kind switch
    {
        WarningKind.RealValued when Source.Averaged is null =>
            warning with { Message = $"{warning.Message} For waveforms, --frequency does that, and --speed alone takes a band." },
        WarningKind.Calibration => warning with { Message = $"{warning.Message} See sparrow calibrate and --gains." },
        _ => warning,
    };
}
