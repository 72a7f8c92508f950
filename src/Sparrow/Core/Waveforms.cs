namespace SparrowSdp.Sparrow;

/// <summary>How samples in time were taken, and which of their frequencies to use.</summary>
/// <param name="SampleRate">Samples a second.</param>
public sealed record Waveforms(double SampleRate)
{
    /// <summary>
    /// The lowest and the highest frequency to use, in hertz. By default, all from two cycles a window up to half the rate, but
    /// none at which neighbouring sensors are over two wavelengths apart or the array is over sixteen wide.
    /// </summary>
    public (double Low, double High)? Band { get; init; }

    /// <summary>
    /// Samples in each of the half-overlapped Hann windows. By default 256, or more if a wave takes over a quarter of that to
    /// cross the array, or fewer in a short recording.
    /// </summary>
    public int? Window { get; init; }

    /// <summary>The frequency that complex samples were mixed down from. Null for real samples.</summary>
    public double? Centre { get; init; }
}
