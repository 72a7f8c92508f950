using SparrowSdp.Sdp;

namespace SparrowSdp.Sparrow;

/// <summary>The solution of the convex program, on SPARROW's scale whichever formulation found it.</summary>
public sealed class Optimum
{
    internal const double CertifiedGap = 1e-6;

    internal Optimum(double objective, double gap, int iterations, double floor, Atom[] atoms)
    {
        Objective = objective;
        Gap = gap;
        Iterations = iterations;
        Floor = floor;
        Atoms = Array.AsReadOnly(atoms);
    }

    /// <summary>The value of tr((T + λI)⁻¹R) + tr(T)/M at these atoms and this floor.</summary>
    public double Objective { get; }

    /// <summary>A bound, from a feasible point of the dual, on the objective's relative distance from the true minimum.</summary>
    public double Gap { get; }

    /// <summary>Whether the gap is at most 1e-6.</summary>
    public bool IsCertified => Gap <= CertifiedGap;

    /// <summary>The iterations that the method took.</summary>
    public int Iterations { get; }

    /// <summary>
    /// How the interior-point solve ended, before the polish; null for a method that has none. Where the data alone prove that
    /// zero is the optimum, it is <see cref="SolveStatus.Optimal"/> after no iterations.
    /// </summary>
    public SolveStatus? SolverStatus { get; internal init; }

    /// <summary>The Newton steps from the interior point to these atoms: a few after a good solve, and 0 without one.</summary>
    public int PolishSteps { get; internal init; }

    /// <summary>
    /// The optimum of the semidefinite program on a rectangular lattice: a lower bound on <see cref="Objective"/>, and equal to
    /// it where that relaxation is tight. Null for other arrays and methods, or if the solve did not end optimal.
    /// </summary>
    public double? Relaxation { get; internal init; }

    /// <summary>The multiple of the identity that T holds besides the atoms. It is zero unless T has full rank.</summary>
    public double Floor { get; }

    /// <summary>The atoms, largest first.</summary>
    public IReadOnlyList<Atom> Atoms { get; }
}
