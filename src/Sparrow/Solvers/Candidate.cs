namespace SparrowSdp.Sparrow.Solvers;

/// <summary>Gridless SPARROW's objective at given atoms: the sum over the bins of tr(BᴴQ⁻¹B), plus tr S.</summary>
internal sealed class Candidate(Problem problem, AtomSet atoms, BinFit[] bins, double objective)
{
    public Problem Problem => problem;

    public AtomSet Atoms => atoms;

    /// <summary>One for each of the problem's bins.</summary>
    public BinFit[] Bins => bins;

    public double Objective => objective;

    /// <summary>Where the dual polynomial exceeds 1, found on first use.</summary>
    public Violations Violations => field ??= problem.Manifold.ScanBand(Duals).FindViolations();

    private ComplexMatrix[] Duals => field ??= Array.ConvertAll(bins, bin => bin.Dual);

    /// <summary>Null if the atoms are dependent to within rounding.</summary>
    public static Candidate? At(Problem problem, AtomSet atoms)
    {
        var bins = new BinFit[problem.Bins.Length];
        double objective = atoms.Floor + Reals.Sum(atoms.Magnitudes);
        for (int f = 0; f < bins.Length; f++)
        {
            if (BinFit.At(problem.Bins[f], atoms, problem.Lambda + atoms.Floor) is not { } bin)
            {
                return null;
            }

            bins[f] = bin;
            objective += bin.Misfit;
        }

        return new(problem, atoms, bins, objective);
    }

    public Certificate Certify()
    {
        double alpha = 0, beta = 0;
        for (int f = 0; f < bins.Length; f++)
        {
            alpha += ComplexMatrix.RealDot(problem.Bins[f].Factor, bins[f].Dual);
            beta += problem.Lambda * bins[f].Dual.SquaredNorm();
        }

        return Certificate.Of(objective, alpha, beta, Violations.Bound, Duals);
    }

    /// <summary>The sum over the bins of aᴴQ⁻¹a, for each of these locations.</summary>
    public double[] Precisions(ReadOnlySpan<Location> locations)
    {
        var sums = new double[locations.Length];
        for (int f = 0; f < bins.Length; f++)
        {
            var steering = problem.Bins[f].Manifold.Steering(locations);
            var solved = bins[f].Solve(steering);
            for (int k = 0; k < sums.Length; k++)
            {
                sums[k] += ComplexMatrix.RealDot(steering, k, solved, k);
            }
        }

        return sums;
    }
}
