using System.Numerics;

namespace SparrowSdp.Sparrow;

/// <summary>What is known about the array and the scene, and how to solve. Whatever is left out is estimated or chosen.</summary>
public sealed record DirectionOptions
{
    /// <summary>
    /// By default <see cref="Method.Gridless"/> on a short, even line, and otherwise <see cref="Method.Atoms"/>.
    /// </summary>
    public Method? Method { get; init; }

    /// <summary>Each row's place on the line, in half wavelengths (see <see cref="Units"/>). By default 0, 1, 2, ...</summary>
    public IReadOnlyList<double>? Positions { get; init; }

    /// <summary>Each row's place in a plane or in space, in half wavelengths, in place of <see cref="Positions"/>.</summary>
    public IReadOnlyList<Position>? Geometry { get; init; }

    /// <summary>The elevation of all sources in degrees, if it is known; 0 searches the x-y plane. It needs a geometry.</summary>
    public double? Elevation { get; init; }

    /// <summary>The directions to report sources from. It also chooses among aliases.</summary>
    public Sector? Sector { get; init; }

    /// <summary>
    /// The wave's speed, which gives each source's <see cref="Source.ApparentSpeed"/>. A band needs it, and then takes the
    /// positions or the geometry in the speed's unit of length.
    /// </summary>
    public double? Speed { get; init; }

    /// <summary>The number by which warnings name each row. By default 1, 2, 3, ...</summary>
    public IReadOnlyList<int>? ChannelNumbers { get; init; }

    /// <summary>Each row's complex gain, which its samples are divided by. <see cref="Calibration"/> measures them.</summary>
    public IReadOnlyList<Complex>? Gains { get; init; }

    /// <summary>The noise power σ² at each sensor, which sets λ = √(σ² M ln M) for M sensors.</summary>
    public double? NoisePower { get; init; }

    /// <summary>The regularisation parameter λ, in place of <see cref="NoisePower"/>. A larger one gives fewer atoms.</summary>
    public double? Lambda { get; init; }

    /// <summary>The number of sources.</summary>
    public int? SourceCount { get; init; }

    /// <summary>
    /// The number K of grid frequencies −1 + 2k/K, for the methods that use a grid. Off a line, about that many directions.
    /// </summary>
    public int GridSize { get; init; } = 1000;

    /// <summary>
    /// Whether SPARROW's atoms are refined by maximum likelihood; if not, they are the sources. SPICE, GLS and MUSIC never are.
    /// </summary>
    public bool Refine { get; init; } = true;

    /// <summary>The most threads that the semidefinite solver may use. By default the solver chooses.</summary>
    public int? Threads { get; init; }
}
