using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Cones;

/// <summary>
/// The affine half and the complement of a large semidefinite cone, each a <see cref="FactoredMatrix"/>. Threads gain little on
/// one factorisation of middling order, so there each matrix has a thread to itself.
/// </summary>
internal sealed class FactoredPair(Workspace workspace, MatrixView affineFactor, MatrixView complementFactor) : IParallelJob
{
    private readonly FactoredMatrix[] sides = [new(affineFactor), new(complementFactor)];

    // What the job in progress seeks: a step along each operand, or its factor if there is no search.
    private readonly MatrixView[] operands = new MatrixView[2];
    private readonly double[] results = new double[2];
    private StepSearch? search;
    private double limit;

    public MatrixView AffineFactor => sides[0].Factor;

    /// <summary>False if either matrix is not positive definite.</summary>
    public bool TryFactor(MatrixView affine, MatrixView complement)
    {
        search = null;
        return Run(affine, complement) > 0;
    }

    /// <summary>The step along the two changes. Proving one that is taken uses up the factors.</summary>
    public double LongestStep(MatrixView ofAffine, MatrixView ofComplement, double upTo, StepSearch rule)
    {
        limit = upTo;
        search = rule;
        return Run(ofAffine, ofComplement);
    }

    public void Execute(int item, int worker) => Execute(item, workspace.Worker(worker));

    private double Run(MatrixView ofAffine, MatrixView ofComplement)
    {
        operands[0] = ofAffine;
        operands[1] = ofComplement;
        if (Cholesky.IsBestInPairs(workspace, AffineFactor))
        {
            workspace.Run(this, sides.Length);
        }
        else
        {
            Execute(0, workspace);
            Execute(1, workspace);
        }

        return Math.Min(results[0], results[1]);
    }

    private void Execute(int side, Workspace w) => results[side] = search is { } rule
        ? sides[side].LongestStep(w, operands[side], limit, rule)
        : sides[side].TryFactor(w, operands[side]) ? 1 : 0;
}
