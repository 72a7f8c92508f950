using SparrowSdp.Sparrow.Solvers;

namespace SparrowSdp.Sparrow.Decomposition;

/// <summary>
/// The certified atoms of the gridless optimum, in the one decomposition that is reported where there are many.
/// </summary>
internal static class GridlessOptimum
{
    /// <summary>The decomposition with the largest floor is preferred as long as its gap is no worse than this.</summary>
    private const double AcceptableGap = 1e-9;

    /// <summary>The method <c>atoms</c>.</summary>
    public static MethodResult Solve(Problem problem) => Polish(problem, AtomSet.Empty);

    /// <summary>The optimum, sought from these atoms. Its iterations are the Newton steps.</summary>
    public static MethodResult Polish(Problem problem, AtomSet start)
    {
        var solver = new AtomSolver(problem);
        var best = solver.Run(start);
        if (problem.Manifold is { Wraps: true, Lattice: { } lattice } && best.Atoms.Count >= lattice.Length)
        {
            // With this many atoms T has full rank and many decompositions; report the one with the largest floor.
            solver.MostAtoms = lattice.Length - 1;
            var canonical = solver.Run(Vandermonde.Decompose(Vandermonde.Compose(best.Atoms, lattice), lattice.Step));
            best = canonical.Certificate!.Gap <= Math.Max(best.Certificate!.Gap, AcceptableGap) ? canonical : best;
        }

        return best with { Effort = new(solver.Steps) };
    }
}
