namespace SparrowSdp.Sparrow;

/// <summary>What every method of a study made of one set of snapshots.</summary>
/// <param name="Point">The index of the swept value, from 0.</param>
/// <param name="Number">The trial's number at that point, from 0.</param>
/// <param name="Outcomes">One for each of the scenario's methods, in their order.</param>
public sealed record Trial(int Point, int Number, IReadOnlyList<TrialOutcome> Outcomes);

/// <summary>One method's part in a <see cref="Trial"/>.</summary>
/// <param name="Frequencies">
/// As many as there are sources, strongest first, with random ones for those that were missed. Empty if the method refused.
/// </param>
/// <param name="Seconds">The time from snapshots to answer, on one thread.</param>
/// <param name="Problem">Why the method refused, or why its answer is in doubt; otherwise null.</param>
public sealed record TrialOutcome(IReadOnlyList<double> Frequencies, double Seconds, string? Problem = null)
{
    /// <summary>The same sources' azimuths in degrees; null on a line, or if the method refused.</summary>
    public IReadOnlyList<double>? Azimuths { get; init; }

    /// <summary>Their elevations, likewise.</summary>
    public IReadOnlyList<double>? Elevations { get; init; }
}
