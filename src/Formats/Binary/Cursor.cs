namespace SparrowSdp.Formats.Binary;

/// <summary>Reads the fields of a binary header in a file's byte order. Nothing can be read past the stream's end.</summary>
internal sealed class Cursor(Stream stream, bool bigEndian)
{
    public bool BigEndian => bigEndian;

    /// <summary>Kept here, because reading a part taken earlier moves the stream.</summary>
    public long Position { get; private set; }

    public long Remaining => stream.Length - Position;

    /// <summary>An unsigned integer of up to 8 bytes, saturating at <see cref="long.MaxValue"/>.</summary>
    public long Unsigned(int size) =>
        (long)Math.Min(new NumberType(NumberKind.Unsigned, size, bigEndian).Bits(Bytes(size)), long.MaxValue);

    public byte[] Bytes(long count)
    {
        var bytes = new byte[count <= Math.Min(Remaining, Limits.HeaderBytes) ? count : throw new EndOfStreamException()];
        Take(count).ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Steps over some bytes, and gives them as a stream of their own.</summary>
    public Stream Take(long count)
    {
        var slice = new SliceStream(stream, Position, count <= Remaining ? count : throw new EndOfStreamException());
        Position += count;
        return slice;
    }

    /// <summary>Steps over padding, which writers often leave out at the very end.</summary>
    public void Skip(long count) => Position += Math.Min(count, Remaining);
}
