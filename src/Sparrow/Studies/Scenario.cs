namespace SparrowSdp.Sparrow;

/// <summary>A Monte Carlo experiment: a scene, one quantity of it that is swept, and the methods to compare.</summary>
public sealed record Scenario
{
    /// <summary>The array, the sources and the noise. To sweep the number of sensors, leave its positions empty.</summary>
    public required Scene Scene { get; init; }

    /// <summary>The quantity that takes each of <see cref="Values"/> in turn, in place of its setting in the scene.</summary>
    public required SweptQuantity Sweep { get; init; }

    /// <summary>The values of the swept quantity, one for each point of the study.</summary>
    public required IReadOnlyList<double> Values { get; init; }

    /// <summary>The methods to compare. In a trial all see the same snapshots, and all are told the number of sources.</summary>
    public required IReadOnlyList<Method> Methods { get; init; }

    /// <summary>The number of trials at each point.</summary>
    public required int Trials { get; init; }

    /// <summary>With the trial's number, this fixes all of a trial's random numbers.</summary>
    public long Seed { get; init; }

    /// <summary>The number of grid points, for the methods that use a grid. The default is 1000.</summary>
    public int GridSize { get; init; } = 1000;

    /// <summary>Whether SPARROW is told the noise power, as it is by default, or has to estimate it.</summary>
    public bool NoiseKnown { get; init; } = true;

    /// <summary>Whether SPARROW's atoms are refined by maximum likelihood. By default they are not.</summary>
    public bool Refine { get; init; }
}
