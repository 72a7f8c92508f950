using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Formats.Binary;

namespace SparrowSdp.Formats.Wav;

/// <summary>The samples of a WAV file as channels × time. Integers are scaled to a full scale of 1.</summary>
internal sealed class WavSource(Stream samples, NumberType type, int channels, double sampleRate) : Source
{
    private readonly byte[] buffer = new byte[type.Size << 13];

    public double SampleRate => sampleRate;

    public override int Rows => channels;

    public override int Columns => (int)(samples.Length / type.Size / channels);

    public override bool IsReal => true;

    public override IEnumerable<Complex[]> ReadFrames()
    {
        var values = new Complex[Limits.CheckValues(null, (long)Rows * Columns)];
        Fill(0, values);
        yield return values;
    }

    public override IReadOnlyList<Column> ReadColumns(List<string> notes)
    {
        var matrix = Matrix<Complex>.Build.Dense(Rows, Columns, ReadFrames().Single());
        return [.. matrix.ToRowArrays().Select((channel, index) => new Column(index + 1, null, channel))];
    }

    public Matrix<Complex> ReadSnapshots(double frequency, int windowLength)
    {
        if (Narrowband.Objection(Columns, sampleRate, frequency, windowLength) is { } refusal)
        {
            throw refusal;
        }

        Limits.CheckValues(null, (long)channels * Math.Max(windowLength, Narrowband.SnapshotCount(Columns, windowLength)));
        var snapshots = Narrowband.Transform(channels, Columns, frequency / sampleRate, windowLength, Fill);
        return snapshots.Find(value => !Complex.IsFinite(value)) is { } bad
            ? throw Refusal.Damaged($"channel {bad.Item1 + 1}", "a sample is not finite")
            : snapshots;
    }

    private void Fill(int start, Complex[] target)
    {
        // Samples of one byte are unsigned, with silence at 128.
        double scale = type.Kind == NumberKind.Float ? 1 : Math.ScaleB(1, 1 - 8 * type.Size);
        double offset = type.Kind == NumberKind.Unsigned ? 1 : 0;
        samples.Position = (long)start * channels * type.Size;
        for (var rest = target.AsSpan(); !rest.IsEmpty;)
        {
            var part = rest[..Math.Min(rest.Length, buffer.Length / type.Size)];
            var bytes = buffer.AsSpan(0, part.Length * type.Size);
            samples.ReadExactly(bytes);
            type.Decode(bytes, MemoryMarshal.Cast<Complex, double>(part), 2);
            foreach (ref var value in part)
            {
                value = value.Real * scale - offset;
            }

            rest = rest[part.Length..];
        }
    }
}
