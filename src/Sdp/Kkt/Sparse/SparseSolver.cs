using SparrowSdp.Numerics.Dense;
using SparrowSdp.Numerics.Sparse;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Kkt.Sparse;

/// <summary>Solves with a supernodal factor of the <see cref="SparseSystem"/>.</summary>
internal sealed unsafe class SparseSolver : NewtonSolver
{
    private const double LargestShift = 1e-10;

    private readonly SparseSystem system;
    private readonly SparseLdl factor;
    private readonly PivotFloors floors;
    private readonly DiagonalShift shift = new(LargestShift);
    private readonly Action<Span<double>> substitute;

    // The matrix with its constant entries alone, if that is worth keeping.
    private readonly Flat? constants;

    public SparseSolver(Embedding embedding, SparsePlan plan, NaturalSizes sizes)
        : base(embedding)
    {
        system = new SparseSystem(embedding, plan);
        factor = new SparseLdl(system.Layout, embedding.Workspace);
        floors = new PivotFloors(plan.Pattern, system, sizes, PivotFloors.ForDoubles);
        substitute = factor.Substitution.Solve;
        if (plan.KeepsConstants)
        {
            constants = new Flat(embedding.Workspace, system.Layout.Length);
            system.WriteConstants(constants.Value.Start, null);
        }
    }

    /// <summary>
    /// If rounding has turned a pivot's sign, the whole diagonal is shifted. Past the last shift, such pivots are skipped. Only a
    /// matrix that is not finite loses them all.
    /// </summary>
    public override bool TryFactor()
    {
        shift.Lower();
        int skipped = Factor();
        while (skipped > 0 && shift.TryRaise())
        {
            skipped = Factor();
        }

        return skipped < system.DiagonalPlaces.Length;
    }

    protected override void Solve(Span<double> vector) => system.Solve(vector, substitute);

    private int Factor()
    {
        if (constants is { } kept)
        {
            new Flat(Embedding.Workspace, factor.Values, system.Layout.Length).CopyFrom(kept);
        }
        else
        {
            factor.Clear();
            system.WriteConstants(factor.Values, null);
        }

        system.WriteScaled(factor.Values, null);
        foreach (int place in shift.Value > 0 ? system.DiagonalPlaces : [])
        {
            factor.Values[place] *= 1 + shift.Value;
        }

        return factor.Factor(floors.Of(factor.Values, stride: 1), skipSmall: false);
    }
}
