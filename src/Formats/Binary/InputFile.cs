namespace SparrowSdp.Formats.Binary;

/// <summary>An open file that can be read at any place, and the owner of whatever its readers open besides.</summary>
internal sealed class InputFile : IDisposable
{
    private const int LargestCopyInMemory = 1 << 24;

    private readonly List<IDisposable> owned = [];

    private InputFile(string path, Stream stream)
    {
        Extension = Path.GetExtension(path).ToUpperInvariant();
        Stream = Own(stream);
    }

    /// <summary>In capitals, with its dot.</summary>
    public string Extension { get; }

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
            return new InputFile(path, stream);
        }

        using (stream)
        {
            return new InputFile(path, Copy(stream, long.MaxValue));
        }
    }

    /// <summary>A seekable copy of up to <paramref name="most"/> bytes: in memory if small, else in a temporary file.</summary>
    public static Stream Copy(Stream source, long most)
    {
        Stream copy = new MemoryStream();
        try
        {
            var buffer = new byte[1 << 16];
            while (copy.Length < most && source.Read(buffer, 0, (int)Math.Min(buffer.Length, most - copy.Length)) is > 0 and var read)
            {
                if (copy is MemoryStream memory && memory.Length + read > LargestCopyInMemory)
                {
                    copy = File.Create(Path.GetTempFileName(), 4096, FileOptions.DeleteOnClose);
                    memory.WriteTo(copy);
                }

                copy.Write(buffer, 0, read);
            }

            copy.Position = 0;
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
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
