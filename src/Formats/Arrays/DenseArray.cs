using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Formats.Binary;

namespace SparrowSdp.Formats.Arrays;

/// <summary>Numbers of one type that fill a seekable stream.</summary>
internal sealed record NumberRun(Stream Bytes, NumberType Type)
{
    public static NumberRun Empty => new(Stream.Null, NumberType.Double);

    public long Count => Bytes.Length / Type.Size;
}

/// <summary>A dense array on disk, in either order, with imaginary parts interleaved, stored apart, or absent.</summary>
internal sealed class DenseArray(NumberRun real, NumberRun? imaginary = null, bool interleaved = false, bool rowMajor = false)
    : NumericArray
{
    /// <summary>The values held at once while frames are gathered from a column-major batch: 32 MiB.</summary>
    private const int GatheredValues = 1 << 21;

    /// <summary>Numbers are decoded this many at a time, so that their bytes stay in the cache.</summary>
    private const int BufferedNumbers = 1 << 12;

    private byte[] buffer = [];

    public override bool IsComplex => interleaved || imaginary is not null;

    public bool IsRowMajor => rowMajor;

    public long Count => interleaved ? real.Count / 2 : real.Count;

    public override IEnumerable<Complex[]> ReadFrames(int frames, int rows, int columns)
    {
        if (rowMajor)
        {
            return ReadRowMajor(frames, rows, columns);
        }

        return frames == 1 ? [Read(0, rows * columns)] : Gather(frames, rows * columns);
    }

    /// <summary>The array seen as rows × columns × frames: each frame's values, column by column.</summary>
    public IEnumerable<Complex[]> ReadFramesLast(int frames, int rows, int columns) => rowMajor
        ? Gather(frames, rows * columns).Select(stored => ByColumns(stored, rows, columns))
        : Enumerable.Range(0, frames).Select(frame => Read((long)frame * rows * columns, rows * columns));

    public override IEnumerable<(long Row, long Column, Complex Value)> ReadEntries(long rows)
    {
        long index = 0;
        long columns = Count / Math.Max(rows, 1);
        foreach (var value in ReadValues())
        {
            if (value != Complex.Zero)
            {
                yield return rowMajor ? (index / columns, index % columns, value) : (index % rows, index / rows, value);
            }

            index++;
        }
    }

    /// <summary>Every value, in the order of storage.</summary>
    public IEnumerable<Complex> ReadValues()
    {
        var values = new Complex[Math.Min(Count, BufferedNumbers)];
        for (long start = 0; start < Count; start += values.Length)
        {
            int count = (int)Math.Min(values.Length, Count - start);
            Read(start, values.AsSpan(0, count));
            for (int k = 0; k < count; k++)
            {
                yield return values[k];
            }
        }
    }

    public Complex[] Read(long start, int count)
    {
        var values = new Complex[count];
        Read(start, values);
        return values;
    }

    /// <summary>
    /// Fills the target with consecutive stored values. For real data its imaginary parts are left as they are.
    /// </summary>
    public void Read(long start, Span<Complex> target)
    {
        var parts = MemoryMarshal.Cast<Complex, double>(target);
        if (interleaved)
        {
            Read(real, 2 * start, parts.Length, parts, 1);
            return;
        }

        Read(real, start, target.Length, parts, 2);
        if (imaginary is not null)
        {
            Read(imaginary, start, target.Length, parts[1..], 2);
        }
    }

    private void Read(NumberRun run, long start, int count, Span<double> target, int stride)
    {
        int needed = Math.Min(BufferedNumbers, count) * run.Type.Size;
        buffer = buffer.Length < needed ? new byte[needed] : buffer;
        run.Bytes.Position = start * run.Type.Size;
        for (int done = 0; done < count; done += BufferedNumbers)
        {
            var bytes = buffer.AsSpan(0, Math.Min(BufferedNumbers, count - done) * run.Type.Size);
            run.Bytes.ReadExactly(bytes);
            run.Type.Decode(bytes, target[(done * stride)..], stride);
        }
    }

    private IEnumerable<Complex[]> ReadRowMajor(int frames, int rows, int columns)
    {
        var stored = new Complex[rows * columns];
        for (long frame = 0; frame < frames; frame++)
        {
            Read(frame * stored.Length, stored);
            yield return ByColumns(stored, rows, columns);
        }
    }

    /// <summary>Read column by column, values that were stored row by row are the transpose.</summary>
    private static Complex[] ByColumns(Complex[] stored, int rows, int columns) =>
        Matrix<Complex>.Build.Dense(columns, rows, stored).ToRowMajorArray();

    /// <summary>
    /// In column-major order the frame index runs fastest, so each entry of a group of frames is one short read.
    /// </summary>
    private IEnumerable<Complex[]> Gather(int frames, int size)
    {
        int group = Math.Clamp(GatheredValues / size, 1, frames);
        var gathered = new Complex[group * size];
        for (long first = 0; first < frames; first += group)
        {
            int count = (int)Math.Min(group, frames - first);
            for (int entry = 0; entry < size; entry++)
            {
                Read((long)entry * frames + first, gathered.AsSpan(entry * count, count));
            }

            for (int frame = 0; frame < count; frame++)
            {
                var values = new Complex[size];
                for (int entry = 0; entry < size; entry++)
                {
                    values[entry] = gathered[entry * count + frame];
                }

                yield return values;
            }
        }
    }
}
