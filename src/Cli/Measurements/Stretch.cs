namespace SparrowSdp.Cli.Measurements;

/// <summary>Consecutive samples of every channel.</summary>
internal readonly record struct Stretch(int First, int Count)
{
    /// <summary>How many parts of a length it has. What is left over is one of its own if it is at least half as long.</summary>
    public int CountParts(int length) => (int)Math.Max((Count + length / 2L) / length, 1);

    /// <summary>One of those parts, counted from 0.</summary>
    public Stretch Part(int index, int length) =>
        new(First + index * length, index + 1 < CountParts(length) ? length : Count - index * length);

    public (double Start, double End) Seconds(double rate) => (First / rate, (First + Count) / rate);
}
