using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Cli.Measurements;
using SparrowSdp.Formats;

namespace SparrowSdp.Cli.Estimate;

/// <summary>
/// The frames that a <see cref="Batch"/> works through: those of a three-dimensional array, or the parts of a track.
/// </summary>
/// <param name="Count">How many there are.</param>
/// <param name="Shape">The rows and columns of a frame.</param>
/// <param name="Frames">They are read as they are needed.</param>
/// <param name="Prepare">Makes of a frame what the estimator takes.</param>
internal sealed record FrameSeries(
    int Count, (int Rows, int Columns) Shape, IEnumerable<FrameSeries.Item> Frames,
    Func<Matrix<Complex>, Matrix<Complex>> Prepare)
{
    /// <summary>For a track, the seconds at which a frame starts and ends, given its number from 1.</summary>
    public Func<int, (double Start, double End)>? Times { get; init; }

    public static FrameSeries Batch(DataFile file, SnapshotSource source) => new(
        file.FrameCount, (file.Rows, file.Columns),
        file.ReadFrames().Select(frame => new Item(frame.Index, frame.Matrix, frame.Error)), source.Prepare);

    /// <summary>The recording, or its span, in parts of so many samples.</summary>
    public static FrameSeries Track(DataFile file, SnapshotSource source, int length)
    {
        var whole = source.Used(file);
        var read = source.Reader(file);
        Item Read(int index)
        {
            try
            {
                return new(index, read(whole.Part(index, length)), null);
            }
            catch (DataFileException fault)
            {
                return new(index, null, fault.Message);
            }
        }

        int count = whole.CountParts(length);
        var shape = (source.Layout.Channels.Length, Math.Min(length, whole.Count));
        return new(count, shape, Enumerable.Range(0, count).Select(Read), source.Convert)
        {
            Times = number => whole.Part(number - 1, length).Seconds(source.Rate!.Value),
        };
    }

    /// <summary>A frame counted from 0, with its matrix or else the reason that it has none.</summary>
    public sealed record Item(int Index, Matrix<Complex>? Matrix, string? Error);
}
