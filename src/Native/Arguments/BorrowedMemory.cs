namespace SparrowSdp.Native.Arguments;

/// <summary>The caller's memory as a stream. The readers take no token, so it is here that a cancelled call stops them.</summary>
internal sealed unsafe class BorrowedMemory(byte* start, long length, CancellationToken cancellationToken)
    : UnmanagedMemoryStream(start, length)
{
    public override int Read(Span<byte> buffer)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return base.Read(buffer);
    }
}
