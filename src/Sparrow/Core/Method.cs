namespace SparrowSdp.Sparrow;

/// <summary>How directions are estimated. <see cref="MethodNames"/> has the short names.</summary>
public enum Method
{
    /// <summary>Gridless SPARROW as the smallest semidefinite program.</summary>
    Gridless,

    /// <summary>Gridless SPARROW as a semidefinite program that grows with the number of snapshots.</summary>
    GridlessN,

    /// <summary>Gridless SPARROW as a semidefinite program in the sample covariance.</summary>
    GridlessM,

    /// <summary>Atomic norm minimisation, which has the same solution as gridless SPARROW.</summary>
    AtomicNorm,

    /// <summary>Gridless SPARROW by Newton steps on the atoms: for any positions, and for very long arrays.</summary>
    Atoms,

    /// <summary>SPARROW on a grid, by coordinate descent.</summary>
    CoordinateDescent,

    /// <summary>SPARROW on a grid, as a semidefinite program that grows with the number of snapshots.</summary>
    GridN,

    /// <summary>SPARROW on a grid, as a semidefinite program in the sample covariance.</summary>
    GridM,

    /// <summary>The mixed-norm problem that SPARROW reformulates, on a grid.</summary>
    L21,

    /// <summary>SPICE with the criterion for fewer snapshots than sensors.</summary>
    SpiceUndersampled,

    /// <summary>SPICE with the criterion for at least as many snapshots as sensors.</summary>
    SpiceOversampled,

    /// <summary>Gridless SPICE with the criterion for fewer snapshots than sensors.</summary>
    GlsUndersampled,

    /// <summary>Gridless SPICE with the criterion for at least as many snapshots as sensors.</summary>
    GlsOversampled,

    /// <summary>MUSIC: on a grid on a line, and elsewhere with its peaks found exactly.</summary>
    Music,

    /// <summary>Root-MUSIC.</summary>
    RootMusic,

    /// <summary>The steered response with the phase transform, at one frequency or over a band.</summary>
    SteeredResponse,

    /// <summary>The peaks of the conventional beamformer.</summary>
    Beamformer,

    /// <summary>The peaks of Capon's beamformer, the minimum-variance distortionless response.</summary>
    Mvdr,

    /// <summary>ESPRIT by least squares, on a line.</summary>
    Esprit,
}
