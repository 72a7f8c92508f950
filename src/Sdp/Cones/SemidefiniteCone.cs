using SparrowSdp.Sdp.Dense;
using SparrowSdp.Sdp.Kkt;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Cones;

/// <summary>
/// Real or complex semidefinite matrices under the HKM direction, which needs no eigenvectors. With S the input and Z the
/// output, dZ is the Hermitian part of (C − Z dS) S⁻¹. For a matrix variable the two exchange their parts, and nothing else
/// changes.
/// </summary>
internal sealed class SemidefiniteCone : MatrixCone
{
    private const double SparseBelow = 0.04;

    private readonly SchurAssembler assembler;
    private readonly MatrixView inverse;
    private readonly bool hasSparseImage, hasSparseInput;
    private readonly FactoredPair? pair;
    private MatrixView z;

    public SemidefiniteCone(MixedBlock block, int offset, int[] lags, Workspace workspace)
        : base(block, offset, workspace)
    {
        int n = Cone.Size;
        assembler = new SchurAssembler(block.Data.Terms, Cone, Coefficients.Basis, lags, workspace);
        inverse = NewMatrix(n, n);
        pair = n >= FactoredPair.SmallestOrder ? new FactoredPair(workspace, NewMatrix(n, n), NewMatrix(n, n)) : null;

        // A basis vector costs about as much as half a column of entries.
        double entries = n + 2.0 * block.Data.Terms.Length + 0.5 * n * block.Data.Basis.Length, most = SparseBelow * n * n;
        hasSparseImage = entries < most;
        hasSparseInput = block.Data.Basis.Length == 0 && entries + 2.0 * block.Data.Constant.Length < most;
    }

    public override bool TryLinearize(Point point)
    {
        z = View(point.Output);
        if (!(pair?.TryFactor(View(point.Input), z) ?? TryFactor(first: false, point, 0, point, Scratch)))
        {
            return false;
        }

        Cholesky.Invert(Workspace, pair?.InputFactor ?? Scratch, inverse);
        return true;
    }

    public override void AddToSystem(MatrixView system) => assembler.AddTo(system, (z, inverse));

    public override void Respond(Flat input, Flat output) => Solve(0, z, View(input), View(output));

    public override void RespondToImage(Point direction)
    {
        if (!hasSparseImage)
        {
            base.RespondToImage(direction);
            return;
        }

        var output = View(direction.Output);
        Coefficients.MultiplyImage(-1, z, direction.Unknowns.Span, View(direction.Input), spare: output, Scratch);
        DivideScratch(output);
    }

    public override void Correct(double mu, Point predictor, Flat output) =>
        Solve(mu, View(predictor.Output), View(predictor.Input), View(output));

    public override double LongestStep(Point point, Point direction, double limit, StepSearch search) =>
        pair?.LongestStep(View(direction.Input), View(direction.Output), limit, search)
        ?? base.LongestStep(point, direction, limit, search);

    protected override bool TryFactor(bool first, Point point, double step, Point direction, MatrixView factor)
    {
        var (from, along) = first ? (point.Output, direction.Output) : (point.Input, direction.Input);
        Passes.SetLowerSum(Workspace, factor, View(from), step, View(along));
        return Cholesky.TryFactor(Workspace, factor);
    }

    /// <summary>target = the Hermitian part of (μI − left · change) S⁻¹.</summary>
    private void Solve(double mu, MatrixView left, MatrixView change, MatrixView target)
    {
        if (hasSparseInput)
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

    private void DivideScratch(MatrixView target)
    {
        Product.Multiply(Workspace, 1, Scratch, Op.None, inverse, Op.None, 0, target);
        Transposition.Hermitianize(Workspace, target);
    }
}
