using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Cones;

/// <summary>
/// Real or complex semidefinite matrices under the HKM direction, which needs no eigenvectors. With S the affine half and Z the
/// complement, dZ is the Hermitian part of (C − Z dS) S⁻¹. For a matrix variable the two exchange their parts, and nothing else
/// changes.
/// </summary>
internal sealed class SemidefiniteCone : MatrixCone
{
    private readonly MatrixView inverse;
    private readonly bool isSparse;
    private readonly FactoredPair? pair;

    public SemidefiniteCone(ConePlace place)
        : base(place)
    {
        int n = Cone.Size;
        inverse = NewMatrix(n, n);
        isSparse = place.IsSparse;
        pair = n >= FactoredMatrix.SmallestOrder ? new FactoredPair(Workspace, NewMatrix(n, n), NewMatrix(n, n)) : null;
    }

    /// <summary>The one pair is (Z, S⁻¹).</summary>
    public override (MatrixView X, MatrixView Y)[] Factors { get; } = new (MatrixView, MatrixView)[1];

    public override bool TryCentre(double mu, Point point) => TryInvert(mu, View(point.Affine), View(point.Complement));

    public override bool TryLinearize(Point point)
    {
        var z = View(point.Complement);
        Factors[0] = (z, inverse);
        if (!(pair?.TryFactor(View(point.Affine), z) ?? TryFactor(first: false, point, 0, point)))
        {
            return false;
        }

        Cholesky.Invert(Workspace, pair?.AffineFactor ?? Scratch, inverse);
        return true;
    }

    public override void Respond(Flat affine, Flat complement) => Solve(0, Factors[0].X, View(affine), View(complement));

    public override void Correct(double mu, Point predictor, Flat complement) =>
        Solve(mu, View(predictor.Complement), View(predictor.Affine), View(complement));

    public override double LongestStep(Point point, Point direction, double limit, StepSearch search) =>
        pair?.LongestStep(View(direction.Affine), View(direction.Complement), limit, search)
        ?? base.LongestStep(point, direction, limit, search);

    /// <summary>target = the Hermitian part of <see cref="MatrixCone.Scratch"/> times S⁻¹.</summary>
    public void DivideScratch(MatrixView target)
    {
        Product.Multiply(Workspace, 1, Scratch, Op.None, inverse, Op.None, 0, target);
        Transposition.Hermitianize(Workspace, target);
    }

    protected override bool TryFactor(bool first, Point point, double step, Point direction)
    {
        var (from, along) = first ? (point.Complement, direction.Complement) : (point.Affine, direction.Affine);
        Passes.SetLowerSum(Workspace, Scratch, View(from), step, View(along));
        return Cholesky.TryFactor(Workspace, Scratch);
    }

    /// <summary>target = the Hermitian part of (μI − left · change) S⁻¹.</summary>
    private void Solve(double mu, MatrixView left, MatrixView change, MatrixView target)
    {
        if (isSparse)
        {
            Product.MultiplySparse(Workspace, -1, left, change, 0, Scratch);
        }
        else
        {
            Product.Multiply(Workspace, -1, left, Op.None, change, Op.None, 0, Scratch);
        }

        Scratch.AddToDiagonal(mu);
        DivideScratch(target);
    }
}
