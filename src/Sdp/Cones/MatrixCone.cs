using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Cones;

/// <summary>
/// A cone with two matrices that must stay positive definite, which is tested by factorising them. Its scaling is a sum of
/// products: ⟨F, W(G)⟩ = Σ Re tr(F X G Y) over the pairs in <see cref="Factors"/>.
/// </summary>
internal abstract class MatrixCone : BarrierCone
{
    // The matrix that cut the last step short is likely to do so again, and then the other needs a single trial.
    private bool firstLeads = true;

    protected MatrixCone(ConePlace place)
        : base(place) => Scratch = NewMatrix(Cone.Size, Cone.Size);

    public abstract (MatrixView X, MatrixView Y)[] Factors { get; }

    /// <summary>A matrix of the cone's order. Any call may overwrite it.</summary>
    public MatrixView Scratch { get; }

    /// <summary>Unless a block is eliminated, this is minus the complement.</summary>
    public override void Predict(Point point, Flat complement)
    {
        var z = point.Complement.Slice(Offset, Length);
        complement.Slice(Offset, Length).SetSum(z, -2, z);
    }

    public override double LongestStep(Point point, Point direction, double limit, StepSearch search)
    {
        double ofLeader = LongestStep(firstLeads, point, direction, limit, search);
        double ofBoth = LongestStep(!firstLeads, point, direction, ofLeader, search);
        firstLeads ^= ofBoth < ofLeader;
        return ofBoth;
    }

    protected MatrixView NewMatrix(int rows, int columns) => Workspace.Matrix(rows, columns, Cone.IsComplex);

    /// <summary>target = μ a⁻¹. False unless a is positive definite.</summary>
    protected bool TryInvert(double mu, MatrixView a, MatrixView target)
    {
        var factor = Scratch.Block(0, 0, a.Rows, a.Rows);
        factor.CopyFrom(a);
        if (!Cholesky.TryFactor(Workspace, factor))
        {
            return false;
        }

        Cholesky.Invert(Workspace, factor, target);
        target.Scale(mu);
        return true;
    }

    /// <summary>
    /// Tries to factorise the first or the second matrix of point + step · direction, in the scratch if it is dense.
    /// </summary>
    protected abstract bool TryFactor(bool first, Point point, double step, Point direction);

    protected double LongestStep(bool first, Point point, Point direction, double limit, StepSearch search)
    {
        double inside = 0, outside = limit;
        for (double step = search.First(limit); !search.IsDone(inside, outside); step = StepSearch.Next(inside, outside))
        {
            (inside, outside) = TryFactor(first, point, step, direction) ? (step, outside) : (inside, step);
        }

        return inside;
    }
}
