using SparrowSdp.Sdp;
using SparrowSdp.Sparrow.Decomposition;
using SparrowSdp.Sparrow.Manifolds;

namespace SparrowSdp.Sparrow.Formulations;

/// <summary>
/// A model in a Toeplitz matrix T that spans the array's lattice, and the way from its solution to certified atoms. In the model
/// the sensors are in ascending order of position, which lets the solver see that JTJᵀ is a part of a Toeplitz matrix.
/// On a rectangular lattice T has two levels, and the program is a relaxation: T need not be a sum of atoms, and those that it
/// has may lie outside the unit disc, where there is no direction. The polish ends at the optimum over the directions either way.
/// </summary>
internal sealed class ToeplitzProgram
{
    /// <summary>
    /// An interior point leaves eigenvalues of about its gap in T's null space. The polish restores any lost here.
    /// </summary>
    private const double NegligibleEigenvalue = 1e-6;

    private readonly Problem problem;
    private readonly PlanarLattice? plane;
    private readonly int[] order;

    /// <summary>J, which selects the points that have a sensor; null when all do.</summary>
    private readonly Expression? selection;

    public ToeplitzProgram(Problem problem)
    {
        this.problem = problem;
        plane = (problem.Manifold as SpatialArray)?.PlanarLattice;
        int[] indices = plane?.Indices ?? problem.Manifold.Lattice!.Indices;
        order = Reals.Order(Array.ConvertAll(indices, index => (double)index));
        Toeplitz = plane is null
            ? Model.HermitianToeplitz(problem.Manifold.Lattice!.Length)
            : Model.TwoLevelToeplitz(plane.First.Length, plane.Second.Length);
        if (order.Length < Toeplitz.Rows)
        {
            selection = ComplexMatrix.Identity(Toeplitz.Rows).SelectRows(Reals.Pick(indices, order)).ToMathNet();
        }
    }

    public Model Model { get; } = new();

    public Expression Toeplitz { get; }

    /// <summary>Refuses data for which a program in T does not apply or would take too long.</summary>
    public static void Check(Method method, Measurements data)
    {
        long length = data.Manifold switch
        {
            SpatialArray array => array.PlanarLattice?.Points ?? throw Require.Refusal(
                $"The method {method.Name()} needs sensors on a line or on a flat rectangular lattice, to nine digits. ",
                $"The method atoms takes any geometry."),
            { Wraps: true, Lattice: { } lattice } => lattice.Length,
            _ => throw Require.Refusal(
                $"The method {method.Name()} needs sensors at multiples of one spacing, half a wavelength or more. ",
                $"The method atoms takes any positions."),
        };
        if (length > Limits.Toeplitz)
        {
            throw Require.Refusal($"The method {method.Name()} takes arrays of up to {Limits.Toeplitz} positions from end to ",
                $"end, not {length}. The method atoms takes longer ones.");
        }

        (long size, int most, string what) = method switch
        {
            Method.GridlessN => (data.Snapshots.Columns, Limits.SnapshotsInProgram, "snapshots"),
            Method.GridlessM => (data.Sensors, Limits.Toeplitz / 2, "sensors"),
            Method.AtomicNorm => (length * data.Factor.Columns, Limits.SignalEntries, "for the positions times min(M, N)"),
            _ => (0, 0, ""),
        };
        if (size > most)
        {
            throw Require.Refusal(
                $"The method {method.Name()} takes up to {most} {what}, not {size}. Use gridless: its optimum is the same.");
        }
    }

    /// <summary>A matrix with a row for each sensor, in the model's order.</summary>
    public Expression Constant(ComplexMatrix matrix) => matrix.SelectRows(order).ToMathNet();

    /// <summary>XXᴴ for such a matrix X.</summary>
    public Expression OuterGram(ComplexMatrix matrix) => matrix.SelectRows(order).OuterGram().ToMathNet();

    /// <summary>JTJᵀ.</summary>
    public Expression AtSensors(Expression t) => selection is null ? t : selection * t * selection.H;

    /// <summary>JX.</summary>
    public Expression RowsAtSensors(Expression x) => selection is null ? x : selection * x;

    /// <summary>The interior-point solution, before any polish.</summary>
    public Solution SolveProgram() => Model.Solve(problem.SolverOptions(), problem.Cancellation);

    /// <summary>The optimum. At T = 0, q is at most M·tr(R)/λ²; if that is below 1, there is no program to solve.</summary>
    public MethodResult Solve() => problem.Data.Sensors * problem.Data.Factor.SquaredNorm() <= problem.Lambda * problem.Lambda
        ? WithoutProgram(GridlessOptimum.Solve(problem))
        : Polish(SolveProgram());

    /// <summary>The atoms of an interior point, polished. The certificate judges them, whatever the solver's status.</summary>
    public MethodResult Polish(Solution solution)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        var t = ComplexMatrix.From(solution.Value(Toeplitz));
        var start = !double.IsFinite(t.SquaredNorm()) ? AtomSet.Empty
            : problem.Manifold is SpatialArray array ? PairedAtoms(t, array)
            : Vandermonde.Decompose(t, problem.Manifold.Lattice!.Step, NegligibleEigenvalue);
        var polished = GridlessOptimum.Polish(problem, start);
        return polished with
        {
            Effort = new(solution.Iterations, solution.Status, PolishSteps: polished.Effort.Iterations),
            Relaxation = plane is not null && solution.Status == SolveStatus.Optimal ? solution.DualObjective : null,
        };
    }

    private MethodResult WithoutProgram(MethodResult zero) =>
        zero with { Effort = new(0, SolveStatus.Optimal), Relaxation = plane is null ? null : zero.Certificate!.Objective };

    /// <summary>The atoms of a two-level T. One outside the range is moved to the nearest direction in it.</summary>
    private AtomSet PairedAtoms(ComplexMatrix t, SpatialArray array)
    {
        var atoms = PairedPencils.Decompose(t, plane!.First.Length, NegligibleEigenvalue);
        Location Nearest(SpaceVector u) => array.Confine(array.Region.At(Math.Atan2(u.Y, u.X), Math.Acos(Math.Min(u.Across, 1))));
        return new(
            Array.ConvertAll(atoms, atom => Nearest(plane.Direction(atom.First, atom.Second))),
            Array.ConvertAll(atoms, atom => atom.Magnitude));
    }
}
