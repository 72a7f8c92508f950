using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Conic;

/// <summary>Selects from lists of entries that may be long enough for a stop not to wait.</summary>
internal static class EntryFilter
{
    /// <summary>The entries that pass a test, in their order. If all do, it is the same array.</summary>
    public static Entry[] Keep(Entry[] entries, Func<Entry, bool> test) =>
        entries.All(test) ? entries : Keep(entries.AsSpan(), test);

    /// <summary>The entries that pass a test, in their order. Counting them first saves copying a list as it grows.</summary>
    public static Entry[] Keep(ReadOnlySpan<Entry> entries, Func<Entry, bool> test)
    {
        int count = 0;
        foreach (var entry in entries)
        {
            count += test(entry) ? 1 : 0;
        }

        var kept = new Entry[count];
        for (int from = 0, to = 0; to < count; from++)
        {
            Interruption.Poll(1);
            if (test(entries[from]))
            {
                kept[to++] = entries[from];
            }
        }

        return kept;
    }
}
