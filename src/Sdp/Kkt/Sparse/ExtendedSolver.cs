using SparrowSdp.Numerics.Sparse;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Kkt.Sparse;

/// <summary>
/// Forms and factorises the <see cref="SparseSystem"/> with twice the digits. In a degenerate program, the rows with weights near
/// 1/μ leave some directions to those with weights near μ. From μ = 10⁻⁸, doubles lose the latter, and pivoting cannot help.
/// </summary>
internal sealed unsafe class ExtendedSolver : NewtonSolver
{
    private readonly SparseSystem system;
    private readonly ExtendedLdl factor;
    private readonly PivotFloors floors;

    public ExtendedSolver(Embedding embedding, SparsePlan plan, NaturalSizes sizes)
        : base(embedding)
    {
        system = new SparseSystem(embedding, plan);
        factor = new ExtendedLdl(system.Layout, embedding.Workspace);
        floors = new PivotFloors(plan.Pattern, system, sizes, PivotFloors.ForExtended);
    }

    public override bool TryFactor()
    {
        factor.Clear();
        system.WriteConstants(null, factor.Values);
        system.WriteScaled(null, factor.Values);

        // The leading half of each entry serves for its size.
        return factor.Factor(floors.Of((double*)factor.Values, stride: 2)) < system.DiagonalPlaces.Length;
    }

    protected override void Solve(Span<double> vector) => system.Solve(vector, factor.Solve);
}
