namespace SparrowSdp.Sparrow;

/// <summary>Something to know before trusting a result.</summary>
/// <param name="Kind">What it is about, for programs.</param>
/// <param name="Message">Whole sentences, for people.</param>
public sealed record Warning(WarningKind Kind, string Message)
{
    /// <summary>The message.</summary>
    public override string ToString() => Message;
}

/// <summary>What a <see cref="Warning"/> is about.</summary>
public enum WarningKind
{
    /// <summary>The duality gap does not prove that the optimum was reached.</summary>
    NotCertified,

    /// <summary>T has full rank, so other atoms are just as optimal.</summary>
    FullRank,

    /// <summary>The sensors are so far apart that another direction fits equally well.</summary>
    Ambiguous,

    /// <summary>There are so many more rows than columns that the rows may be snapshots.</summary>
    Transposed,

    /// <summary>The samples are real, so a direction cannot be told from its mirror image.</summary>
    RealValued,

    /// <summary>A sensor gave only zeros and was left out.</summary>
    DeadChannel,

    /// <summary>Two sensors gave the very same samples; the message says whether they were left out.</summary>
    DuplicateChannel,

    /// <summary>A few sources in white noise do not explain the data.</summary>
    ModelMisfit,

    /// <summary>The number of sources differs from the one asked for, or was cut off at a limit.</summary>
    SourceCount,

    /// <summary>The array may be uncalibrated, or its cables swapped, so the directions may be far off.</summary>
    Calibration,

    /// <summary>Snapshots that do not belong with the rest were left out.</summary>
    StraySnapshots,

    /// <summary>A constant at the receivers may be an offset or a steady source.</summary>
    Offset,

    /// <summary>The converters were overdriven, which makes ghosts.</summary>
    Clipping,

    /// <summary>An imbalance of I and Q made a mirror image of a source.</summary>
    MirrorImage,

    /// <summary>Single samples of a series were far from their neighbours and from the fit, and were left out.</summary>
    Spikes,

    /// <summary>One value, far from all others, looks like a code for a missing sample, and was left out.</summary>
    MissingCode,

    /// <summary>A series or one of its lines changes with time, so steady lines describe a part of it better.</summary>
    Unsteady,

    /// <summary>There are sources outside the sector. They were fitted, and are left out.</summary>
    OutsideSector,

    /// <summary>The window does not suit the band or the array.</summary>
    Bandwidth,

    /// <summary>The semidefinite program of a rectangular lattice has a lower optimum than any atoms reach.</summary>
    NotTight,
}
