using SparrowSdp.Sdp.Dense;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Cones;

/// <summary>What the semidefinite cones share: two matrices that must stay positive definite, tested by factorising them.</summary>
internal abstract class MatrixCone : BarrierCone
{
    protected MatrixCone(MixedBlock block, int offset, Workspace workspace)
        : base(block, offset, workspace) => Scratch = NewMatrix(Cone.Size, Cone.Size);

    protected MatrixView Scratch { get; }

    public sealed override double LongestStep(Point point, Point direction, double limit, StepSearch search)
    {
        for (int side = 0; side < 2; side++)
        {
            double inside = 0, outside = limit;
            for (double step = limit; !search.IsDone(inside, outside); step = StepSearch.Next(inside, outside))
            {
                (inside, outside) = TryFactor(side == 0, point, step, direction, Scratch) ? (step, outside) : (inside, step);
            }

            limit = inside;
        }

        return limit;
    }

    /// <summary>The Cholesky factor of the first or the second matrix of point + step · direction.</summary>
    protected abstract bool TryFactor(bool first, Point point, double step, Point direction, MatrixView factor);
}
