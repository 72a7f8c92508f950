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
    private readonly bool hasSparseInput;
    private MatrixView z;

    public SemidefiniteCone(MixedBlock block, int offset, int[] lags, Workspace workspace)
        : base(block, offset, workspace)
    {
        int n = Cone.Size;
        assembler = new SchurAssembler(block.Data.Terms, Cone, Coefficients.Basis, lags, workspace);
        inverse = NewMatrix(n, n);
        double entries = n + 2.0 * (block.Data.Terms.Length + block.Data.Constant.Length);
        hasSparseInput = block.Data.Basis.Length == 0 && entries < SparseBelow * n * n;
    }

    public override bool TryLinearize(Point point)
    {
        z = View(point.Output);
        Passes.Copy(Workspace, Scratch, View(point.Input));
        if (!Cholesky.TryFactor(Workspace, Scratch))
        {
            return false;
        }

        Cholesky.Invert(Workspace, Scratch, inverse);
        return true;
    }

    public override void AddToSystem(MatrixView system) => assembler.AddTo(system, (z, inverse));

    public override void Respond(Flat input, Flat output) => Solve(0, z, View(input), View(output));

    public override void Correct(double mu, Point predictor, Flat output) =>
        Solve(mu, View(predictor.Output), View(predictor.Input), View(output));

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
        Product.Multiply(Workspace, 1, Scratch, Op.None, inverse, Op.None, 0, target);
        Transposition.Hermitianize(Workspace, target);
    }
}
