using System.Runtime.InteropServices;

namespace SparrowSdp.Sdp.Dense;

/// <summary>Native memory handed out in aligned, zeroed pieces and freed all at once.</summary>
internal unsafe struct Arena
{
    public const int Alignment = 64;

    private const int FirstChunk = 64 << 10;
    private const int LargestChunk = 8 << 20;

    // Each chunk begins with the address of the one before it.
    private void** _chunks;
    private byte* _next, _end;
    private nuint _chunkSize;

    public double* Allocate(long count)
    {
        var bytes = checked((nuint)count * sizeof(double) + (Alignment - 1)) & ~(nuint)(Alignment - 1);
        if (bytes > LargestChunk / 2)
        {
            // Memory this large comes from the system already zeroed, and pages that are never touched cost nothing.
            return (double*)Link(NativeMemory.AllocZeroed(checked(bytes + 2 * Alignment)));
        }

        if (bytes >= (nuint)(_end - _next))
        {
            _chunkSize = Math.Clamp(Math.Max(4 * _chunkSize, 2 * bytes), FirstChunk, LargestChunk);
            _next = Link(NativeMemory.Alloc(_chunkSize + 2 * Alignment));
            _end = _next + _chunkSize;
        }

        var piece = _next;
        _next += bytes;
        NativeMemory.Clear(piece, bytes);
        return (double*)piece;
    }

    public void Free()
    {
        while (_chunks != null)
        {
            var chunk = _chunks;
            _chunks = (void**)*chunk;
            NativeMemory.Free(chunk);
        }

        this = default;
    }

    private byte* Link(void* chunk)
    {
        *(void**)chunk = _chunks;
        _chunks = (void**)chunk;
        return (byte*)(((nuint)chunk + (nuint)sizeof(void*) + (Alignment - 1)) & ~(nuint)(Alignment - 1));
    }
}
