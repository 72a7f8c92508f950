using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Conic;

/// <summary>Puts entries in order. They mostly come as a few ordered runs, which a natural merge sort exploits.</summary>
internal static class EntrySort
{
    /// <summary>
    /// The entries in order, with those at one place added up and zeros dropped. The argument is used as scratch, but
    /// after an interruption it still holds the same entries.
    /// </summary>
    public static Entry[] Normalize(Span<Entry> entries)
    {
        using var room = new EntryList();
        Span<Entry> spare = default;
        Interruption.Poll(entries.Length);
        for (bool readsArgument = true; RunEnd(entries, 0) < entries.Length; readsArgument = !readsArgument)
        {
            spare = spare.IsEmpty ? room.Reserve(entries.Length) : spare;
            for (int start = 0; start < entries.Length;)
            {
                int middle = RunEnd(entries, start), end = RunEnd(entries, middle);

                // Every other pass writes to the argument, and has to finish.
                if (readsArgument)
                {
                    Interruption.Poll(end - start);
                }

                Merge(entries[start..middle], entries[middle..end], spare[start..end]);
                start = end;
            }

            var merged = spare;
            spare = entries;
            entries = merged;
        }

        Interruption.Poll(entries.Length);
        return entries[..Combine(entries)].ToArray();
    }

    /// <summary>Whether <see cref="Normalize"/> would change nothing.</summary>
    public static bool IsNormal(ReadOnlySpan<Entry> entries)
    {
        for (int i = 0; i < entries.Length; i++)
        {
            if (entries[i].Size == 0 || (i > 0 && !entries[i - 1].Precedes(entries[i])))
            {
                return false;
            }
        }

        return true;
    }

    private static int RunEnd(Span<Entry> entries, int start)
    {
        int end = Math.Min(start + 1, entries.Length);
        while (end < entries.Length && !entries[end].Precedes(entries[end - 1]))
        {
            end++;
        }

        return end;
    }

    private static void Merge(Span<Entry> a, Span<Entry> b, Span<Entry> target)
    {
        int i = 0, j = 0;
        while (i < a.Length && j < b.Length)
        {
            target[i + j] = b[j].Precedes(a[i]) ? b[j++] : a[i++];
        }

        a[i..].CopyTo(target[(i + j)..]);
        b[j..].CopyTo(target[(a.Length + j)..]);
    }

    private static int Combine(Span<Entry> sorted)
    {
        int count = 0;
        for (int i = 0; i < sorted.Length;)
        {
            var first = sorted[i];
            double re = first.Re, im = first.Im;
            for (i++; i < sorted.Length && !first.Precedes(sorted[i]); i++)
            {
                re += sorted[i].Re;
                im += sorted[i].Im;
            }

            if (re != 0 || im != 0)
            {
                sorted[count++] = new Entry(first.Variable, first.Row, first.Column, re, im);
            }
        }

        return count;
    }
}
