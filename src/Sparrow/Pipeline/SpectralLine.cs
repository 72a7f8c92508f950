namespace SparrowSdp.Sparrow;

/// <summary>A line: amplitude·cos(2πft + phase) in a real series, amplitude·exp(j(2πft + phase)) in a complex one.</summary>
/// <param name="Frequency">The frequency f, in cycles per unit of time. Only a complex series has negative ones.</param>
/// <param name="Amplitude">The amplitude, in the samples' unit.</param>
/// <param name="Phase">The phase in radians, with t = 0 at the first sample.</param>
/// <param name="StandardError">The standard error of the frequency, in the noise that was fitted.</param>
public sealed record SpectralLine(double Frequency, double Amplitude, double Phase, double StandardError)
{
    /// <summary>The standard error of the amplitude. Lines that differ by less may be listed in either order.</summary>
    public double AmplitudeStandardError { get; init; }

    /// <summary>The rate in the line's factor exp(−damping·t); null unless <see cref="SpectrumOptions.Damped"/>.</summary>
    public double? Damping { get; init; }

    /// <summary>The standard error of the damping.</summary>
    public double? DampingStandardError { get; init; }

    /// <summary>Among the harmonics of one period, the lowest line's frequency; null for a line that stands alone.</summary>
    public double? Fundamental { get; init; }

    /// <summary>This line's frequency over the <see cref="Fundamental"/>, which is 1 for the fundamental itself.</summary>
    public int? Harmonic { get; init; }
}
