namespace SparrowSdp.Sparrow;

/// <summary>What changes from one point of a <see cref="Scenario"/> to the next.</summary>
public enum SweptQuantity
{
    /// <summary>The signal-to-noise ratio in decibels.</summary>
    Snr,

    /// <summary>The number of snapshots.</summary>
    Snapshots,

    /// <summary>
    /// The distance in frequency between sources: the first stays, and each other lies so far below the one before.
    /// With a geometry it is in degrees of azimuth.
    /// </summary>
    Separation,

    /// <summary>The correlation between the sources.</summary>
    Correlation,

    /// <summary>The number of sensors, half a wavelength apart.</summary>
    Sensors,
}
