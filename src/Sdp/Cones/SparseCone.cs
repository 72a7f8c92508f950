using SparrowSdp.Numerics.Dense;
using SparrowSdp.Numerics.Sparse;

namespace SparrowSdp.Sdp.Cones;

/// <summary>
/// The geometry of a <see cref="SemidefiniteCone"/> whose affine half S has a sparse Cholesky factor. The direction is the same,
/// but each product with S⁻¹ is a solve with that factor, and the only work of order n³ is in keeping the complement Z definite.
/// </summary>
internal sealed class SparseCone : MatrixCone
{
    private readonly SparseDivisor divisor;
    private readonly MatrixView inverse;
    private readonly FactoredMatrix? factored;

    public SparseCone(ConePlace place, IndexLists pattern)
        : base(place)
    {
        int n = Cone.Size;
        divisor = new SparseDivisor(n, pattern, Cone.IsComplex, Workspace);
        inverse = NewMatrix(n, n);
        factored = n >= FactoredMatrix.SmallestOrder ? new FactoredMatrix(NewMatrix(n, n)) : null;
    }

    /// <summary>The one pair is (Z, S⁻¹).</summary>
    public override (MatrixView X, MatrixView Y)[] Factors { get; } = new (MatrixView, MatrixView)[1];

    public override bool TryCentre(double mu, Point point) => TryInvert(mu, point, View(point.Complement));

    public override bool TryLinearize(Point point)
    {
        Factors[0] = (View(point.Complement), inverse);
        return TryInvert(1, point, inverse) && factored?.TryFactor(Workspace, Factors[0].X) != false;
    }

    public override void Respond(Flat affine, Flat complement) => Solve(0, Factors[0].X, View(affine), View(complement));

    public override void Correct(double mu, Point predictor, Flat complement) =>
        Solve(mu, View(predictor.Complement), View(predictor.Affine), View(complement));

    /// <summary>Trials of S cost next to nothing, so they come first, and may spare some of Z.</summary>
    public override double LongestStep(Point point, Point direction, double limit, StepSearch search)
    {
        limit = LongestStep(first: false, point, direction, limit, search);
        return factored?.LongestStep(Workspace, View(direction.Complement), limit, search)
            ?? LongestStep(first: true, point, direction, limit, search);
    }

    protected override bool TryFactor(bool first, Point point, double step, Point direction)
    {
        if (!first)
        {
            return divisor.IsDefinite(View(point.Affine), step, View(direction.Affine));
        }

        Passes.SetLowerSum(Workspace, Scratch, View(point.Complement), step, View(direction.Complement));
        return Cholesky.TryFactor(Workspace, Scratch);
    }

    private bool TryInvert(double mu, Point point, MatrixView target)
    {
        if (!divisor.TryFactor(View(point.Affine)))
        {
            return false;
        }

        divisor.Invert(mu, target);
        Transposition.Hermitianize(Workspace, target);
        return true;
    }

    /// <summary>target = the Hermitian part of (μI − left · change) S⁻¹.</summary>
    private void Solve(double mu, MatrixView left, MatrixView change, MatrixView target)
    {
        divisor.Divide(mu, left, change, target);
        Transposition.Hermitianize(Workspace, target);
    }
}
