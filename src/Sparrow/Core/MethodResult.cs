using SparrowSdp.Sdp;

namespace SparrowSdp.Sparrow;

/// <summary>The work that a solve took. <see cref="Optimum"/> describes each figure.</summary>
internal readonly record struct Effort(int Iterations, SolveStatus? SolverStatus = null, int PolishSteps = 0);

/// <summary>What a method returns.</summary>
/// <param name="Atoms">Its solution.</param>
/// <param name="Certificate">The proof of optimality, which every method of SPARROW supplies and no rival does.</param>
/// <param name="Effort">The work that it took.</param>
internal sealed record MethodResult(AtomSet Atoms, Certificate? Certificate = null, Effort Effort = default)
{
    /// <summary>For a rival that minimises something, how far its solver ended from optimality, in relative terms.</summary>
    public double Shortfall { get; init; }

    /// <summary>As <see cref="Optimum.Relaxation"/>.</summary>
    public double? Relaxation { get; init; }

    /// <summary>A result of SPARROW in the caller's units.</summary>
    public Optimum ToOptimum(double scale, double frequencyUnit = 1, Compass? compass = null)
    {
        var atoms = Array.ConvertAll(
            Reals.DescendingOrder(Atoms.Magnitudes),
            k => compass?.Describe(Atoms.Locations[k], 0, null) is { } seen
                ? new(seen.Frequency, Atoms.Magnitudes[k] * scale)
                {
                    Azimuth = seen.Azimuth,
                    Elevation = seen.Elevation,
                    Fix = seen.Location,
                }
                : new Atom(Atoms.Locations[k].X * frequencyUnit, Atoms.Magnitudes[k] * scale));
        return new(Certificate!.Objective * scale, Certificate.Gap, Effort.Iterations, Atoms.Floor * scale, atoms)
        {
            SolverStatus = Effort.SolverStatus,
            PolishSteps = Effort.PolishSteps,
            Relaxation = Relaxation * scale,
        };
    }
}
