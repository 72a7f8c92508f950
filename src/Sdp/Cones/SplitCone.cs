using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Cones;

/// <summary>
/// A semidefinite cone whose block S₁₁ is an eliminated matrix variable. Given dZ₁₁ and the rest of dS, the equation
/// dZ·S + Z·dS = C fixes dS₁₁ and the rest of dZ in closed form, and their Hermitian parts are the step. That is the HKM
/// direction with the skew part left free in dS₁₁ in place of dZ₁₁: a member of Kojima, Shindoh and Hara's family.
/// <code>
/// P = S₁₂S₂₂⁻¹,  Σ = S₁₁ − PS₂₁,  Q = Z₂₁Z₁₁⁻¹,  E = C − Z·[0 dS₁₂; dS₂₁ dS₂₂],  F = E₁₁ − E₁₂Pᴴ − dZ₁₁Σ
/// dZ₁₂ = E₁₂S₂₂⁻¹ − dZ₁₁P
/// dS₁₁ = Z₁₁⁻¹F
/// [dZ₂₁ dZ₂₂] = [E₂₁ − QF, E₂₂] S⁻¹
/// </code>
/// P and Q come from the Cholesky factors, so that no result passes through two inverses of order 1/μ.
/// </summary>
internal sealed class SplitCone : MatrixCone
{
    private readonly int k, r;

    // D = Z₂₂ − Z₂₁Z₁₁⁻¹Z₁₂ and S₂₂⁻¹ stand in block 22 of matrices that are zero elsewhere; K = Z − D.
    private readonly MatrixView z, d, kept, sInverse, s22Inverse, z11Inverse, p, pAdjoint, q, sigma, small, spare;

    public SplitCone(ConePlace place)
        : base(place)
    {
        int n = Cone.Size;
        k = Split;
        r = n - Split;
        z = NewMatrix(n, n);
        d = NewMatrix(n, n);
        kept = NewMatrix(n, n);
        sInverse = NewMatrix(n, n);
        s22Inverse = NewMatrix(n, n);
        spare = NewMatrix(n, n);
        z11Inverse = NewMatrix(k, k);
        sigma = NewMatrix(k, k);
        small = NewMatrix(k, k);
        p = NewMatrix(k, r);
        pAdjoint = NewMatrix(r, k);
        q = NewMatrix(r, k);
        Factors = [(d, sInverse), (kept, s22Inverse)];
    }

    /// <summary>
    /// Between matrices that are zero in block 11, the scaling is Re tr(F D G S⁻¹) + Re tr(F K G S₂₂⁻¹): a sum, with nothing to
    /// cancel. For other matrices there is only <see cref="Respond(MatrixView, MatrixView)"/>.
    /// </summary>
    public override (MatrixView X, MatrixView Y)[] Factors { get; }

    /// <summary>ZS = μI gives S₁₁ = μZ₁₁⁻¹ + PS₂₁, Z₁₂ = −Z₁₁P and Z₂₂ = μS₂₂⁻¹ + PᴴZ₁₁P.</summary>
    public override bool TryCentre(double mu, Point point)
    {
        MatrixView affine = View(point.Affine), complement = View(point.Complement);
        if (!TryInvert(mu, B11(affine), B11(complement)) || !TryInvert(mu, B22(affine), B22(complement)))
        {
            return false;
        }

        Multiply(1 / mu, B12(affine), B22(complement), 0, p);
        Multiply(1, p, B21(affine), 1, B11(complement));
        Multiply(-1, B11(affine), p, 0, B12(complement));
        B21(complement).CopyAdjointFrom(B12(complement));
        Multiply(-1, B21(complement), p, 1, B22(complement));
        Transposition.Hermitianize(Workspace, complement);
        return true;
    }

    public override bool TryLinearize(Point point)
    {
        Join(View(point.Affine), View(point.Complement), z);
        if (!TryFactor(true, point, 0, point))
        {
            return false;
        }

        Cholesky.Invert(Workspace, B11(Scratch), z11Inverse);
        q.CopyFrom(B21(Scratch));
        Triangular.SolveRight(Workspace, B11(Scratch), Op.None, q);
        Square(B22(Scratch), B22(d));
        kept.SetSum(z, -1, d);
        if (!TryFactor(false, point, 0, point))
        {
            return false;
        }

        // S⁻¹ = [Σ⁻¹, −Σ⁻¹P; −PᴴΣ⁻¹, S₂₂⁻¹ + PᴴΣ⁻¹P], from the factor of S with block 22 first.
        MatrixView ofS22 = Scratch.Block(0, 0, r, r), ofSigma = Scratch.Block(r, r, k, k);
        p.CopyFrom(Scratch.Block(r, 0, k, r));
        Triangular.SolveRight(Workspace, ofS22, Op.None, p);
        pAdjoint.CopyAdjointFrom(p);
        Cholesky.Invert(Workspace, ofS22, B22(s22Inverse));
        Cholesky.Invert(Workspace, ofSigma, B11(sInverse));
        Square(ofSigma, sigma);
        Multiply(-1, pAdjoint, B11(sInverse), 0, B21(sInverse));
        B22(sInverse).CopyFrom(B22(s22Inverse));
        Product.MultiplyLower(Workspace, -1, B21(sInverse), Op.None, p, Op.None, 1, B22(sInverse));
        sInverse.MirrorLower();
        return true;
    }

    public override void Respond(Flat affine, Flat complement) => Respond(View(affine), View(complement));

    /// <summary>complement = −W(affine).</summary>
    public void Respond(MatrixView affine, MatrixView complement)
    {
        bool hasCorner = !B11(affine).IsZero();
        if (!hasCorner && B21(affine).IsZero())
        {
            RespondToBlock22(B22(affine), complement);
            return;
        }

        Multiply(-1, Right(z), B21(affine), 0, Left(Scratch));
        Multiply(-1, z, Right(affine), 0, Right(Scratch));
        Solve(Scratch, hasCorner ? B11(affine) : default, complement);
    }

    /// <summary>For C = −ZS the formulas reduce to dS₁₁ = −Σ, dZ₂₁ = 0, and [dZ₁₂; dZ₂₂] = −Z [P; I].</summary>
    public override void Predict(Point point, Flat complement)
    {
        var target = View(complement);
        B21(target).Clear();
        B11(target).CopyFrom(sigma);
        Right(target).CopyFrom(Right(z));
        Multiply(1, Left(z), p, 1, Right(target));
        target.Scale(-1);
        Transposition.Hermitianize(Workspace, target);
    }

    public override void Correct(double mu, Point predictor, Flat complement)
    {
        MatrixView dAffine = View(predictor.Affine), dComplement = View(predictor.Complement);
        if (Left(dAffine).IsZero())
        {
            // Then dZ has no block 11, and dS is block diagonal.
            B11(Scratch).Clear();
            Multiply(-1, B21(dComplement), B11(dComplement), 0, B21(Scratch));
            Multiply(-1, Right(dComplement), B22(dAffine), 0, Right(Scratch));
        }
        else
        {
            MatrixView dz = spare, ds = View(complement);
            Join(dAffine, dComplement, dz);
            Join(dComplement, dAffine, ds);
            Multiply(-1, dz, ds, 0, Scratch);
        }

        Scratch.AddToDiagonal(mu);
        Solve(Scratch, default, View(complement));
    }

    /// <summary>The first matrix is Z. The second is S, with block 22 ordered first.</summary>
    protected override bool TryFactor(bool first, Point point, double step, Point direction)
    {
        MatrixView affine = View(point.Affine), complement = View(point.Complement), factor = Scratch;
        MatrixView dAffine = View(direction.Affine), dComplement = View(direction.Complement);
        if (first)
        {
            Passes.SetLowerSum(Workspace, B11(factor), B11(affine), step, B11(dAffine));
            Passes.SetSum(Workspace, B21(factor), B21(complement), step, B21(dComplement));
            Passes.SetLowerSum(Workspace, B22(factor), B22(complement), step, B22(dComplement));
        }
        else
        {
            Passes.SetLowerSum(Workspace, factor.Block(0, 0, r, r), B22(affine), step, B22(dAffine));
            Passes.SetSum(Workspace, factor.Block(r, 0, k, r), B12(affine), step, B12(dAffine));
            Passes.SetLowerSum(Workspace, factor.Block(r, r, k, k), B11(complement), step, B11(dComplement));
        }

        return Cholesky.TryFactor(Workspace, factor);
    }

    /// <summary>
    /// If only dS₂₂ = A is not zero, the formulas reduce to dS₁₁ = QᴴAPᴴ, and dZ = −D A S⁻¹ − K A S₂₂⁻¹ with K = [Z₁₁; Z₂₁] Qᴴ.
    /// </summary>
    private void RespondToBlock22(MatrixView a, MatrixView complement)
    {
        Multiply(-1, B22(d), a, 0, B22(Scratch));
        Multiply(1, B22(Scratch), Bottom(sInverse), 0, Bottom(complement));
        Product.Multiply(Workspace, 1, q, Op.Adjoint, a, Op.None, 0, B12(Scratch));
        Multiply(1, B12(Scratch), pAdjoint, 0, B11(complement));
        Multiply(1, B12(Scratch), B22(s22Inverse), 0, B12(spare));
        B12(complement).Clear();
        Multiply(-1, Left(z), B12(spare), 1, Right(complement));
        Transposition.Hermitianize(Workspace, complement);
    }

    /// <summary>The three formulas. <paramref name="e"/> is overwritten, and an empty <paramref name="dz11"/> is zero.</summary>
    private void Solve(MatrixView e, MatrixView dz11, MatrixView complement)
    {
        Multiply(1, B12(e), B22(s22Inverse), 0, B12(complement));
        small.CopyFrom(B11(e));
        Multiply(-1, B12(e), pAdjoint, 1, small);
        if (dz11.Rows > 0)
        {
            Multiply(-1, dz11, p, 1, B12(complement));
            Multiply(-1, dz11, sigma, 1, small);
        }

        Multiply(1, z11Inverse, small, 0, B11(complement));
        Multiply(-1, q, small, 1, B21(e));
        Multiply(1, Bottom(e), sInverse, 0, Bottom(complement));
        Transposition.Hermitianize(Workspace, complement);
    }

    /// <summary>target = block 11 of one matrix, and the other blocks of another.</summary>
    private void Join(MatrixView corner, MatrixView rest, MatrixView target)
    {
        target.CopyFrom(rest);
        B11(target).CopyFrom(B11(corner));
    }

    /// <summary>target = L Lᴴ, after clearing what lies above L's diagonal.</summary>
    private void Square(MatrixView lower, MatrixView target)
    {
        for (int column = 1; column < lower.Columns; column++)
        {
            lower.Block(0, column, column, 1).Clear();
        }

        Product.MultiplyLower(Workspace, 1, lower, Op.None, lower, Op.Adjoint, 0, target);
        target.MirrorLower();
    }

    private void Multiply(double alpha, MatrixView a, MatrixView b, double beta, MatrixView c) =>
        Product.Multiply(Workspace, alpha, a, Op.None, b, Op.None, beta, c);

    private MatrixView B11(MatrixView a) => a.Block(0, 0, k, k);

    private MatrixView B12(MatrixView a) => a.Block(0, k, k, r);

    private MatrixView B21(MatrixView a) => a.Block(k, 0, r, k);

    private MatrixView B22(MatrixView a) => a.Block(k, k, r, r);

    private MatrixView Left(MatrixView a) => a.Block(0, 0, k + r, k);

    private MatrixView Right(MatrixView a) => a.Block(0, k, k + r, r);

    private MatrixView Bottom(MatrixView a) => a.Block(k, 0, r, k + r);
}
