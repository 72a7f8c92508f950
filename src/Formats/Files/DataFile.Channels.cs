using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Formats.Wav;

namespace SparrowSdp.Formats;

// Recordings that come as several files, or that are read a part at a time.
public sealed partial class DataFile
{
    /// <summary>The files whose channels this one joins.</summary>
    private DataFile[] parts = [];

    /// <summary>
    /// Opens several files as one, whose rows are their channels in order. They must start together and have one sample rate, and
    /// are cut to the shortest. <see cref="Path"/> is the first one's.
    /// </summary>
    public static DataFile OpenChannels(IReadOnlyList<string> paths, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(paths);
        ArgumentOutOfRangeException.ThrowIfZero(paths.Count);
        List<DataFile> files = [];
        try
        {
            foreach (string path in paths)
            {
                files.Add(Open(path, options));
            }

            return files is [var only] ? only : Join([.. files]);
        }
        catch
        {
            files.ForEach(file => file.Dispose());
            throw;
        }
    }

    /// <summary>Reads a part of a WAV or SigMF recording of any length, as channels × samples.</summary>
    /// <param name="first">The first sample, counted from 0.</param>
    /// <param name="count">How many to read of each channel.</param>
    public Matrix<Complex> ReadSamples(int first, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Columns - first);
        return Refusal.Guard(Path, () => source is Recording recording
            ? recording.ReadSamples(first, count)
            : throw new Refusal(null, "only a recording is read in parts", "Read the whole matrix"));
    }

    private static DataFile Join(DataFile[] files)
    {
        var first = files[0];
        Array.ForEach(files, file => Refusal.Guard(file.Path, () => file.CheckMatch(first)));
        Source joined = files.All(file => file.source is Recording)
            ? Recording.SideBySide([.. files.Select(file => (Recording)file.source)])
            : new JoinedChannels(files);
        List<string> notes = [];
        if (files.Max(JoinedChannels.LengthOf) is var longest && longest > joined.Columns)
        {
            notes.Add($"The files have from {joined.Columns} to {longest} samples, and are cut to the shortest. "
                + "They must start at the same instant.");
        }

        return new(first.Path, null, joined, asIs: true, notes) { parts = files };
    }

    private bool CheckMatch(DataFile first)
    {
        RefuseBatch("a file of channels");
        static string Hertz(double? value) => value is { } known ? $"{Wording.Number(known)} Hz" : "not stated";
        string? difference = SampleRate != first.SampleRate
            ? $"its sample rate is {Hertz(SampleRate)}, and that of {first.Path} is {Hertz(first.SampleRate)}"
            : CentreFrequency != first.CentreFrequency ? $"its centre frequency is not that of {first.Path}" : null;
        return difference is null ? true : throw new Refusal(null, difference, "Give the channels of one recording");
    }
}
