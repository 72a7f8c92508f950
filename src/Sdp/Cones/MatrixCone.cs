using SparrowSdp.Sdp.Dense;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Cones;

/// <summary>A cone with two matrices that must stay positive definite, which is tested by factorising them.</summary>
internal abstract class MatrixCone : BarrierCone
{
    // The matrix that cut the last step short is likely to do so again, and then the other needs a single trial.
    private bool firstLeads = true;

    protected MatrixCone(MixedBlock block, int offset, Workspace workspace)
        : base(block, offset, workspace) => Scratch = NewMatrix(Cone.Size, Cone.Size);

    protected MatrixView Scratch { get; }

    public override double LongestStep(Point point, Point direction, double limit, StepSearch search)
    {
        double ofLeader = LongestStep(firstLeads, point, direction, limit, search);
        double ofBoth = LongestStep(!firstLeads, point, direction, ofLeader, search);
        firstLeads ^= ofBoth < ofLeader;
        return ofBoth;
    }

    /// <summary>The Cholesky factor of the first or the second matrix of point + step · direction.</summary>
    protected abstract bool TryFactor(bool first, Point point, double step, Point direction, MatrixView factor);

    private double LongestStep(bool first, Point point, Point direction, double limit, StepSearch search)
    {
        double inside = 0, outside = limit;
        for (double step = limit; !search.IsDone(inside, outside); step = StepSearch.Next(inside, outside))
        {
            (inside, outside) = TryFactor(first, point, step, direction, Scratch) ? (step, outside) : (inside, step);
        }

        return inside;
    }
}
