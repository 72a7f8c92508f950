using System.Numerics;
using System.Runtime.InteropServices;

namespace SparrowSdp.Numerics.Dense;

/// <summary>Native memory handed out in aligned, zeroed pieces and freed all at once.</summary>
internal unsafe struct Arena
{
    public const int Alignment = 64;

    // Small chunks grow fourfold. Large ones come straight from the system, already zeroed, and the part that is never touched
    // costs nothing.
    private const int FirstChunk = 64 << 10, LargestSmallChunk = 4 << 20, LargeChunk = 64 << 20;

    // A spare small chunk of each size, kept from one solve to the next. The allocator would hand its pages back to the system,
    // and touching them afresh takes a twentieth of a small solve.
    private static readonly nint[] Spares = new nint[BitOperations.Log2(LargestSmallChunk) + 1];

    private Chunk* _chunks;
    private byte* _next, _end;
    private nuint _chunkSize;

    public double* Allocate(long count)
    {
        var bytes = checked((nuint)count * sizeof(double) + (Alignment - 1)) & ~(nuint)(Alignment - 1);
        if (bytes >= (nuint)(_end - _next))
        {
            AddChunk(bytes);
        }

        var piece = _next;
        _next += bytes;
        if (_chunkSize <= LargestSmallChunk)
        {
            NativeMemory.Clear(piece, bytes);
        }

        return (double*)piece;
    }

    public void Free()
    {
        while (_chunks != null)
        {
            var chunk = _chunks;
            _chunks = chunk->Previous;
            NativeMemory.Free(chunk->Size > LargestSmallChunk ? chunk : SwapSpare(chunk->Size, chunk));
        }

        this = default;
    }

    private static Chunk* SwapSpare(nuint size, Chunk* chunk) =>
        (Chunk*)Interlocked.Exchange(ref Spares[BitOperations.Log2(size)], (nint)chunk);

    private void AddChunk(nuint bytes)
    {
        var size = Math.Max(4 * Math.Min(_chunkSize, LargestSmallChunk), FirstChunk);
        while (size < bytes && size <= LargestSmallChunk)
        {
            size *= 4;
        }

        var isLarge = size > LargestSmallChunk;
        size = isLarge ? Math.Max(bytes, LargeChunk) : size;
        nuint alignment = isLarge ? (nuint)HugePages.Size : Alignment, total = checked(size + 2 * alignment);
        var chunk = isLarge ? (Chunk*)NativeMemory.AllocZeroed(total) : SwapSpare(size, null);
        chunk = chunk != null ? chunk : (Chunk*)NativeMemory.Alloc(total);
        *chunk = new Chunk { Previous = _chunks, Size = size };
        _chunks = chunk;
        _chunkSize = size;
        _next = (byte*)(((nuint)(chunk + 1) + alignment - 1) & ~(alignment - 1));
        _end = _next + size;
        if (isLarge)
        {
            HugePages.Request(_next, size);
        }
    }

    /// <summary>What each chunk begins with.</summary>
    private struct Chunk
    {
        public Chunk* Previous;
        public nuint Size;
    }
}
