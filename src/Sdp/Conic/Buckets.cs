using System.Runtime.InteropServices;
using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Conic;

/// <summary>Entries grouped by a small whole number, each group in its original order.</summary>
internal sealed class Buckets
{
    private readonly Entry[] entries;
    private readonly int[] starts;

    private Buckets(Entry[] entries, int[] starts) => (this.entries, this.starts) = (entries, starts);

    public ReadOnlySpan<Entry> this[int key] => entries.AsSpan(starts[key]..starts[key + 1]);

    public static Buckets Group(List<Entry> entries, int keys, Func<Entry, int> key) =>
        Group(CollectionsMarshal.AsSpan(entries), keys, key);

    public static Buckets Group(ReadOnlySpan<Entry> entries, int keys, Func<Entry, int> key)
    {
        Interruption.Poll(entries.Length);
        var starts = new int[keys + 2];
        foreach (var entry in entries)
        {
            starts[key(entry) + 2]++;
        }

        for (int k = 2; k < starts.Length; k++)
        {
            starts[k] += starts[k - 1];
        }

        Interruption.Poll(entries.Length);
        var grouped = GC.AllocateUninitializedArray<Entry>(entries.Length);
        foreach (var entry in entries)
        {
            grouped[starts[key(entry) + 1]++] = entry;
        }

        return new Buckets(grouped, starts);
    }
}
