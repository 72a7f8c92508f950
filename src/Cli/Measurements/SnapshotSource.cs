using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Cli.Printing;
using SparrowSdp.Formats;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Measurements;

/// <summary>The way from a file's numbers to what the estimator takes.</summary>
/// <param name="Layout">Which are the sensors.</param>
/// <param name="Conversion">Set if the file holds real waveforms.</param>
/// <param name="Averaged">Set if the file holds a covariance: the number of snapshots in it.</param>
internal sealed record SnapshotSource(SensorLayout Layout, Conversion? Conversion, int? Averaged)
{
    // A covariance saved with four digits is Hermitian to about this.
    private const double Rounding = 1e-3;

    /// <summary>A recording is streamed this many samples at a time.</summary>
    private const int Block = 1 << 14;

    /// <summary>Set if the samples go to the estimator as they are, for all the frequencies of a band.</summary>
    public Waveforms? Wideband { get; init; }

    /// <summary>Set if only a part of the samples is used.</summary>
    public Stretch? Span { get; init; }

    /// <summary>Samples a second, if that is known.</summary>
    public double? Rate { get; init; }

    /// <summary>Set if one signal is picked out of complex samples.</summary>
    public Tuning? Tuning { get; init; }

    /// <summary>How the file is read, in a sentence.</summary>
    public string Describe(DataFile file)
    {
        var (sensors, length) = Layout.Transposed ? (file.Columns, file.Rows) : (file.Rows, file.Columns);
        string side = file.SampleRate is not null ? "channels" : Layout.Transposed ? "columns" : "rows";
        string chosen = Layout.Channels.Length < sensors ? $"{Layout.Channels.Length} of " : "";
        string content = Averaged is not null ? "a covariance"
            : Numbers.Counted(length, Conversion is null && Tuning is null && Wideband is null ? "snapshot" : "sample");
        string origin = file.Variable is null ? "" : $" from '{Names.Printable(file.Variable)}'";
        string band = Tuning is null ? ""
            : $", filtered from {Numbers.Significant(Tuning.Low, 10)} to {Numbers.Significant(Tuning.High, 10)} Hz";
        string part = Span?.Seconds(Rate!.Value) is var (start, end)
            ? $", of which those from {Numbers.Significant(start, 6)} to {Numbers.Significant(end, 6)} s are used"
            : "";
        return $"Read {(file.IsBatch ? Numbers.Counted(file.FrameCount, "frame") + ", each with " : "")}{chosen}"
            + $"{Numbers.Counted(sensors, "sensor")} ({side}) and {content}{origin}{part}{band}.";
    }

    /// <summary>The span, or else all the samples.</summary>
    public Stretch Used(DataFile file) => Span ?? new(0, Layout.Transposed ? file.Rows : file.Columns);

    /// <summary>What reads a stretch of the chosen sensors. Of a recording, no more than that is ever in memory.</summary>
    public Func<Stretch, Matrix<Complex>> Reader(DataFile file)
    {
        var all = file.SampleRate is null ? Layout.Snapshots(file.ReadMatrix()) : null;
        return part => all is null ? Layout.Snapshots(file.ReadSamples(part.First, part.Count)) : Cut(all, part);
    }

    /// <summary>The samples in use, a block at a time.</summary>
    public IEnumerable<Matrix<Complex>> Blocks(DataFile file)
    {
        var (used, read) = (Used(file), Reader(file));
        return Enumerable.Range(0, used.CountParts(Block)).Select(index => read(used.Part(index, Block)));
    }

    /// <summary>The one matrix of a file. A recording is converted as it is read, so it may be longer than memory.</summary>
    public Matrix<Complex> Read(DataFile file, ICollection<string> warnings)
    {
        if (Span is { } span)
        {
            return Convert(Reader(file)(span));
        }

        if (file.SampleRate is not null && Conversion is not null)
        {
            return Layout.Snapshots(file.ReadSnapshots(Conversion.Frequency, Conversion.Window));
        }

        if (file.SampleRate is not null && Tuning is not null)
        {
            return Layout.Snapshots(file.ReadBand(Tuning.Low, Tuning.High, Tuning.Centre));
        }

        var stored = file.ReadMatrix();
        if (Averaged is null && ResemblesCovariance(stored))
        {
            warnings.Add("This Hermitian matrix is read as snapshots. If it is a covariance, add --covariance --snapshots N.");
        }

        return Prepare(stored);
    }

    /// <summary>The snapshots, or the covariance, of the chosen sensors.</summary>
    public Matrix<Complex> Prepare(Matrix<Complex> stored)
    {
        var chosen = Averaged is null ? Layout.Snapshots(stored) : Layout.Covariance(stored);
        return Convert(Span is { } span ? Cut(chosen, span) : chosen);
    }

    /// <summary>What the estimator takes of samples that are chosen already.</summary>
    public Matrix<Complex> Convert(Matrix<Complex> chosen) => Conversion?.Apply(chosen) ?? Tuning?.Apply(chosen) ?? chosen;

    private static Matrix<Complex> Cut(Matrix<Complex> samples, Stretch part) =>
        samples.SubMatrix(0, samples.RowCount, part.First, part.Count);

    private static bool ResemblesCovariance(Matrix<Complex> matrix) =>
        matrix.RowCount == matrix.ColumnCount && Enumerable.Range(0, matrix.RowCount).All(i =>
            matrix[i, i].Real > 0 && Enumerable.Range(0, i + 1).All(j =>
                (matrix[i, j] - Complex.Conjugate(matrix[j, i])).Magnitude <= Rounding * matrix[i, i].Real));
}
