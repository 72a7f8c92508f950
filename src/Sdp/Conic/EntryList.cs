using System.Buffers;
using System.Runtime.CompilerServices;

namespace SparrowSdp.Sdp.Conic;

/// <summary>
/// A list of entries that is needed only briefly. A short one borrows its memory, because in a batch of small solves the
/// collection of such garbage stops every thread.
/// </summary>
internal sealed class EntryList : IDisposable
{
    // The pool would keep a longer array alive long after the solve.
    private const int LongestBorrowed = 1 << 14;

    private Entry[] items = [];
    private int count;

    public Span<Entry> Entries => items.AsSpan(0, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Entry entry)
    {
        if (count == items.Length)
        {
            Reserve(1);
        }

        items[count++] = entry;
    }

    /// <summary>Makes room for so many more entries, and returns it.</summary>
    public Span<Entry> Reserve(int more)
    {
        if (more > items.Length - count)
        {
            int length = (int)Math.Max(checked(count + more), Math.Min(2L * items.Length, Array.MaxLength));
            var larger = length > LongestBorrowed ? new Entry[length] : ArrayPool<Entry>.Shared.Rent(length);
            Entries.CopyTo(larger);
            Replace(larger);
        }

        return items.AsSpan(count, more);
    }

    /// <summary>Empties the list, and returns its entries.</summary>
    public Entry[] Take()
    {
        // The first touch of a long copy's memory would take longer than filling the list did.
        var taken = count == items.Length && count > LongestBorrowed ? items : Entries.ToArray();
        Dispose();
        return taken;
    }

    /// <summary>The same, with the entries as <see cref="EntrySort.Normalize"/> returns them.</summary>
    public Entry[] TakeNormalized()
    {
        if (EntrySort.IsNormal(Entries))
        {
            return Take();
        }

        var normalized = EntrySort.Normalize(Entries);
        Dispose();
        return normalized;
    }

    /// <summary>Empties the list and gives its memory back.</summary>
    public void Dispose()
    {
        Replace([]);
        count = 0;
    }

    private void Replace(Entry[] other)
    {
        if (items.Length is > 0 and <= LongestBorrowed)
        {
            ArrayPool<Entry>.Shared.Return(items);
        }

        items = other;
    }
}
