using System.Numerics;
using SparrowSdp.Sparrow.Decomposition;
using SparrowSdp.Sparrow.Manifolds;

namespace SparrowSdp.Sparrow.Rivals;

/// <summary>
/// MUSIC: sources lie where a(ν) comes closest to U, the span of R's leading eigenvectors. ESPRIT reads them off the same span.
/// </summary>
internal static class Music
{
    /// <summary>In lattice points. The roots cost the cube of twice this.</summary>
    private const int LongestPolynomial = 512;

    /// <summary>Relative sizes at which an eigenvalue of R, and a coefficient of the polynomial, are rounding.</summary>
    private const double NegligibleEigenvalue = 1e-13, NegligibleCoefficient = 1e-9;

    /// <summary>Sensors times sources times grid points.</summary>
    private const double MostWork = 2e10;

    /// <summary>
    /// The highest peaks of ‖Uᴴa(ν)‖² on the grid, which are those of the usual 1/(M − ‖Uᴴa(ν)‖²). Off a line no affordable grid
    /// is fine enough, so there the peaks are climbed.
    /// </summary>
    public static MethodResult OnGrid(Problem problem)
    {
        var array = problem.Manifold;
        int count = SourceCount(problem);
        if (array is SpatialArray)
        {
            var subspace = SignalSubspace(problem.Data, count);
            return WithPowers(problem, Summits.Of(problem, subspace, count, problem.Options.GridSize));
        }

        var grid = GridPeaks.GridOf(problem);
        if ((double)array.Sensors * count * grid.Length > MostWork)
        {
            throw Require.Refusal($"MUSIC takes at most {MostWork:G1} for sensors × sources × grid points. Use a smaller grid.");
        }

        var peaks = new GridPeaks(array.Response(SignalSubspace(problem.Data, count), grid, 1), array.Wraps);
        return WithPowers(problem, Array.ConvertAll(peaks.Highest(count), k => grid[k]));
    }

    /// <summary>The roots of the polynomial aᴴ(I − UUᴴ)a in z = exp(jπν·step) that are closest to the unit circle.</summary>
    public static MethodResult ByRoots(Problem problem)
    {
        int count = SourceCount(problem);
        if (problem.Manifold.Lattice is not { Length: <= LongestPolynomial } lattice)
        {
            throw Require.Refusal($"Root-MUSIC needs sensors at multiples of one spacing, at most ",
                $"{LongestPolynomial} spacings from end to end. Use music or atoms for this array.");
        }

        var subspace = SignalSubspace(problem.Data, count);
        var roots = Roots(NullPolynomial(lattice, subspace));
        Location LocationOf(Complex z) => problem.Manifold.Confine(z.Phase / (Math.PI * lattice.Step));

        // Sensors closer than half a wavelength see only an arc of the circle.
        double Distance(Complex z) => (z - Complex.FromPolarCoordinates(1, Math.PI * lattice.Step * LocationOf(z).X)).Magnitude;
        return WithPowers(problem, [.. OneOfEachPair(roots).OrderBy(Distance).Take(count).Select(LocationOf)]);
    }

    /// <summary>
    /// ESPRIT by least squares (R. Roy and T. Kailath, 1989): the pencil that takes U from each sensor to the one a step further.
    /// </summary>
    public static MethodResult ByShifts(Problem problem)
    {
        int count = problem.Options.SourceCount!.Value;
        var lattice = problem.Manifold.Lattice ?? throw Require.Refusal(
            $"ESPRIT needs sensors at multiples of one spacing. Use music or atoms for this array.");
        int[] order = lattice.Order();
        var pairs = order.Zip(order.Skip(1)).Where(pair => lattice.Indices[pair.Second] == lattice.Indices[pair.First] + 1);
        int[] from = [.. pairs.Select(pair => pair.First)], to = [.. pairs.Select(pair => pair.Second)];
        if (count > from.Length)
        {
            throw Require.Refusal($"ESPRIT finds at most as many sources as there are pairs of sensors one spacing apart, ",
                $"which is {from.Length} here, and not {count}. Ask for fewer, or use atoms.");
        }

        var shift = Vandermonde.AdjointShift(SignalSubspace(problem.Data, count), from, to);
        return shift is null ? new(AtomSet.Empty) : WithPowers(problem, Array.ConvertAll(
            GeneralEigenvalues.Of(shift), z => problem.Manifold.Confine(z.Phase / (Math.PI * lattice.Step))));
    }

    private static int SourceCount(Problem problem)
    {
        int count = problem.Options.SourceCount!.Value;
        int m = problem.Data.Sensors;
        return count < m ? count : throw Require.Refusal(
            $"MUSIC needs a noise subspace, so it finds at most {m - 1} sources with {m} sensors, not {count}. Ask for fewer.");
    }

    // From the eigenvectors of BᴴB, so that nothing is M×M. Beyond R's rank they are arbitrary, and are left out.
    private static ComplexMatrix SignalSubspace(Measurements data, int count)
    {
        var eigen = Eigenpairs.Of(data.Factor.Gram());
        int rank = Math.Min(count, eigen.Values.Count(value => value > NegligibleEigenvalue * eigen.Values[0]));
        var subspace = data.Factor.Times(eigen.Vectors.SelectColumns(0, rank));
        return subspace.ScaleColumns(j => 1 / Math.Sqrt(subspace.SquaredNorm(j)));
    }

    private static Complex[] NullPolynomial(Lattice lattice, ComplexMatrix subspace)
    {
        var projector = subspace.OuterGram();
        var coefficients = new Complex[(2 * lattice.Length) - 1];
        coefficients[lattice.Length - 1] = subspace.Rows;
        for (int n = 0; n < subspace.Rows; n++)
        {
            for (int m = 0; m < subspace.Rows; m++)
            {
                coefficients[lattice.Length - 1 + lattice.Indices[m] - lattice.Indices[n]] -= projector[m, n];
            }
        }

        // The two ends are conjugate. Where they vanish, they stand for roots at zero and infinity.
        int skip = Array.FindIndex(coefficients, c => c.Magnitude > NegligibleCoefficient * subspace.Rows);
        return coefficients[skip..^skip];
    }

    /// <summary>The eigenvalues of the polynomial's companion matrix.</summary>
    private static Complex[] Roots(Complex[] coefficients)
    {
        int degree = coefficients.Length - 1;
        return GeneralEigenvalues.Of(new ComplexMatrix(degree, degree, (i, j) =>
            i == 0 ? -coefficients[degree - 1 - j] / coefficients[degree] : i == j + 1 ? 1 : 0));
    }

    // Roots come as z and 1/z̄. Without noise the two meet on the circle, where "inside" would be left to rounding.
    private static IEnumerable<Complex> OneOfEachPair(Complex[] roots)
    {
        var inside = roots.Select(z => z.Magnitude > 1 ? 1 / Complex.Conjugate(z) : z).OrderBy(z => z.Magnitude).ToList();
        while (inside.Count >= 2)
        {
            var root = inside[^1];
            inside.RemoveAt(inside.Count - 1);
            var twin = inside.MinBy(z => (z - root).SquaredMagnitude());
            inside.Remove(twin);
            yield return (root + twin) / 2;
        }
    }

    /// <summary>
    /// MUSIC has no powers of its own. These are of the least-squares signals, less the noise that they let in.
    /// </summary>
    private static MethodResult WithPowers(Problem problem, Location[] locations)
    {
        // The ridge copes with sources that coincide, and the least share keeps a power positive where the noise is all of it.
        const double Ridge = 1e-9, LeastShare = 1e-3;
        var a = problem.Manifold.Steering(locations);
        var filters = CholeskyFactor.InPlace(a.Gram().AddToDiagonal(Ridge * a.Rows))!.Divide(a);
        double[] powers = filters.AdjointTimes(problem.Data.Factor).RowPowers();
        for (int l = 0; l < powers.Length; l++)
        {
            powers[l] = Math.Max(powers[l] - (problem.NoisePower * filters.SquaredNorm(l)), LeastShare * powers[l]);
        }

        return new(new AtomSet(locations, powers));
    }
}
