using System.Numerics;

namespace SparrowSdp.Sparrow.Series;

/// <summary>A line that was found, with time in steps and the amplitude in the samples' unit.</summary>
/// <param name="Pole">Its frequency and damping.</param>
/// <param name="Amplitude">Its size and phase at time zero.</param>
/// <param name="Errors">The standard errors of the frequency and the damping.</param>
internal sealed record Line(Pole Pole, Complex Amplitude, Pole Errors)
{
    /// <summary>Whether it is a steady line to within the noise, as far as the data show.</summary>
    public bool IsSteady { get; init; } = true;

    /// <summary>Whether it earns its price. One that does not is there only because the caller asked for so many.</summary>
    public bool IsSignificant { get; init; } = true;

    /// <summary>Whether it earns its price so narrowly that a line as strong may well have failed to.</summary>
    public bool IsMarginal { get; init; }

    /// <summary>The standard error of the amplitude's size, over that size.</summary>
    public required double RelativeError { get; init; }

    /// <summary>Whether its amplitude is over twice its standard error, as it is unless something nearly cancels it.</summary>
    public bool IsDetermined { get; init; } = true;
}
