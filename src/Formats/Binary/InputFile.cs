namespace SparrowSdp.Formats.Binary;

/// <summary>An open file that can be read at any place, and the owner of whatever its readers open besides.</summary>
internal sealed class InputFile : IDisposable
{
    private readonly List<IDisposable> owned = [];

    private InputFile(Stream stream) => Stream = Own(stream);

    public Stream Stream { get; }

    public static InputFile Open(string path)
    {
        if (path.Length == 0 || path.Contains('\0'))
        {
            throw new FileNotFoundException();
        }

        // Spreadsheets keep their files open for writing.
        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        if (stream.CanSeek)
        {
            return new InputFile(stream);
        }

        using (stream)
        {
            return new InputFile(Spool.Copy(stream, long.MaxValue));
        }
    }

    /// <summary>Unpacks data that declare their length, and reads past their end so that their checksum is verified.</summary>
    public Stream Unpack(Stream packed, long length, string? place)
    {
        var copy = Own(Spool.Copy(packed, length));
        return copy.Length == length && packed.ReadByte() < 0
            ? copy
            : throw Refusal.Damaged(place, $"the data do not unpack to the {length} bytes that they declare");
    }

    /// <summary>The bytes from an offset on; fewer than asked for at the end of the file.</summary>
    public byte[] Peek(long offset, int count)
    {
        var bytes = new byte[count];
        Stream.Position = offset;
        int read = Stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false);
        return read == count ? bytes : bytes[..read];
    }

    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Add(resource);
        return resource;
    }

    public void Dispose()
    {
        for (int k = owned.Count - 1; k >= 0; k--)
        {
            owned[k].Dispose();
        }
    }
}
