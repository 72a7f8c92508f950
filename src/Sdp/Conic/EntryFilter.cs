using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Conic;

/// <summary>Selects from lists of entries that may be long enough for a stop not to wait.</summary>
internal static class EntryFilter
{
    /// <summary>The entries that pass a test, in their order. If all do, it is the same array.</summary>
    public static Entry[] Keep(Entry[] entries, Func<Entry, bool> test) => Keep(entries, test, entries);

    /// <summary>The entries that pass a test, in their order. Counting them first saves copying a list as it grows.</summary>
    public static Entry[] Keep(ReadOnlySpan<Entry> entries, Func<Entry, bool> test) => Keep(entries, test, null);

    private static Entry[] Keep(ReadOnlySpan<Entry> entries, Func<Entry, bool> test, Entry[]? whole)
    {
        Interruption.Poll(2L * entries.Length);
        int count = 0;
        foreach (var entry in entries)
        {
            count += test(entry) ? 1 : 0;
        }

        if (whole?.Length == count)
        {
            return whole;
        }

        var kept = GC.AllocateUninitializedArray<Entry>(count);
        for (int from = 0, to = 0; to < count; from++)
        {
            if (test(entries[from]))
            {
                kept[to++] = entries[from];
            }
        }

        return kept;
    }
}
