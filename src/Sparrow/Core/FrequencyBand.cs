namespace SparrowSdp.Sparrow;

/// <summary>The frequencies that a wideband estimate used.</summary>
public sealed record FrequencyBand
{
    internal FrequencyBand()
    {
    }

    /// <summary>The lower end in hertz, as given or as chosen.</summary>
    public double Low { get; internal init; }

    /// <summary>The upper end.</summary>
    public double High { get; internal init; }

    /// <summary>The samples in each window.</summary>
    public int Window { get; internal init; }

    /// <summary>How many frequency bins share the directions. It leaves out those that hold only a neighbour's leakage.</summary>
    public int Bins { get; internal init; }
}
