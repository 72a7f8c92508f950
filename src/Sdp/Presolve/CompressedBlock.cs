using System.Numerics;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Operators;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// An eliminated block that only the cost C and a constant border Y reach, shrunk. In [U Y; Yᴴ S₂₂] ⪰ 0 the best U is YS₂₂⁻¹Yᴴ,
/// so tr(CU) depends on C and Y through YᴴCY alone. With C = LLᴴ, Q an orthonormal basis for the range of LᴴY, and V = LQ, the
/// block becomes one with cost I and border VᴴY. It is no larger than S₂₂, and has an interior even where C is singular.
/// </summary>
internal sealed class CompressedBlock
{
    /// <summary>A pivot or a column that has shrunk by this factor is a rounding error.</summary>
    private const double Negligible = 1e-14;

    private readonly Workspace workspace;
    private readonly MatrixView cost, border, v;

    private CompressedBlock(MixedBlock block, MatrixView constant, MatrixView root, Workspace workspace)
    {
        int k = block.Split, r = block.Data.Cone.Size - k;
        this.workspace = workspace;
        cost = constant.Block(0, 0, k, k);
        border = constant.Block(0, k, k, r);
        v = root;
        if (root.Columns > r)
        {
            v = Times(root, Op.None, Orthonormalize(Times(root, Op.Adjoint, border)));
        }

        Reduced = Rebuild(block, Times(v, Op.Adjoint, border));
    }

    public MixedBlock Reduced { get; }

    /// <summary>The compression of a block, or null if it does not apply or would gain nothing.</summary>
    public static CompressedBlock? Of(MixedBlock block, Workspace workspace)
    {
        var (data, k) = block;
        int n = data.Cone.Size;
        if (k == 0 || k == n
            || (2 * k <= n && !Array.Exists(data.Constant, entry => entry.Row < entry.Column && entry.Column < k))
            || Array.Exists(data.Terms, term => term.Row < k)
            || Array.Exists(data.Basis, vector => vector.AsSpan(0, k).ContainsAnyExcept(Complex.Zero)))
        {
            return null;
        }

        var constant = workspace.Matrix(n, n, data.Cone.IsComplex);
        EntryMap.Add(data.Constant, 1, constant);
        return Cholesky.PivotedRoot(workspace, constant.Block(0, 0, k, k), Negligible) is { } root
            ? new CompressedBlock(block, constant, root, workspace) : null;
    }

    /// <summary>Puts the whole block in place: U = YS₂₂⁻¹Yᴴ + cI, Z₁₂ = VZ₁₂′ and Z₁₁ = τC + V(Z₁₁′ − τI)Vᴴ.</summary>
    public void Restore(ref MatrixView affine, ref MatrixView complement, double tau, Workspace scratch)
    {
        int k = v.Rows, p = v.Columns, r = border.Columns;
        MatrixView wholeAffine = New(k + r, k + r), wholeComplement = New(k + r, k + r);
        MatrixView excess = New(p, p), spread = New(k, p), factor = New(r, r), whitened = New(k, r);
        wholeAffine.Block(k, k, r, r).CopyFrom(affine.Block(p, p, r, r));
        wholeAffine.Block(k, 0, r, k).CopyAdjointFrom(border);
        wholeAffine.Block(k, 0, r, k).Scale(tau);
        wholeAffine.Block(0, 0, k, k).CopyFrom(cost);
        excess.CopyFrom(affine.Block(0, 0, p, p));
        excess.AddToDiagonal(-tau);
        Product.Multiply(scratch, 1, v, Op.None, excess, Op.None, 0, spread);
        Product.Multiply(scratch, 1, spread, Op.None, v, Op.Adjoint, tau, wholeAffine.Block(0, 0, k, k));
        wholeAffine.MirrorLower();

        wholeComplement.Block(k, k, r, r).CopyFrom(complement.Block(p, p, r, r));
        Product.Multiply(scratch, 1, complement.Block(p, 0, r, p), Op.None, v, Op.Adjoint, 0, wholeComplement.Block(k, 0, r, k));
        factor.CopyFrom(affine.Block(p, p, r, r));
        if (Cholesky.TryFactor(scratch, factor))
        {
            whitened.Add(tau, border);
            Triangular.SolveRight(scratch, factor, Op.Adjoint, whitened);
            Product.MultiplyLower(scratch, 1, whitened, Op.None, whitened, Op.Adjoint, 0, wholeComplement.Block(0, 0, k, k));
        }

        wholeComplement.MirrorLower();
        KeepCost(complement.Block(0, 0, p, p), wholeComplement.Block(0, 0, k, k));
        affine = wholeAffine;
        complement = wholeComplement;

        MatrixView New(int rows, int columns) => scratch.Matrix(rows, columns, v.IsComplex);
    }

    /// <summary>Raises the least U until it costs what the iterate's does, which also puts it inside the cone.</summary>
    private void KeepCost(MatrixView reduced, MatrixView least)
    {
        double missing = 0, trace = 0;
        for (int j = 0; j < least.Columns; j++)
        {
            missing += (j < reduced.Columns ? reduced[j, j].Real : 0) - Columns.Dot(cost, j, least, j).Real;
            trace += cost[j, j].Real;
        }

        least.AddToDiagonal(missing > 0 ? missing / trace : 0);
    }

    /// <summary>An orthonormal basis of the columns, in their place, by Gram-Schmidt twice over.</summary>
    private static MatrixView Orthonormalize(MatrixView a)
    {
        int rank = 0;
        for (int j = 0; j < a.Columns; j++)
        {
            Interruption.Poll((long)a.Rows * rank);
            double before = Math.Sqrt(Columns.Dot(a, j, a, j).Real);
            for (int i = 0; i < 2 * rank; i++)
            {
                Columns.Add(a, j, -Columns.Dot(a, i % rank, a, j), a, i % rank);
            }

            double after = Math.Sqrt(Columns.Dot(a, j, a, j).Real);
            if (after > Negligible * before)
            {
                a.Block(0, j, a.Rows, 1).Scale(1 / after);
                a.Block(0, rank++, a.Rows, 1).CopyFrom(a.Block(0, j, a.Rows, 1));
            }
        }

        return a.Block(0, 0, a.Rows, rank);
    }

    private static MixedBlock Rebuild(MixedBlock block, MatrixView border)
    {
        var (data, k) = block;
        int p = border.Rows;
        List<Entry> constant = [];
        for (int row = 0; row < p; row++)
        {
            constant.Add(new Entry(Entry.Constant, row, row, 1));
        }

        for (int column = 0; column < border.Columns; column++)
        {
            for (int row = 0; row < p; row++)
            {
                constant.Add(Entry.At(Entry.Constant, row, p + column, border[row, column]));
            }
        }

        constant.AddRange(Array.ConvertAll(Array.FindAll(data.Constant, entry => entry.Row >= k), Shift));
        var basis = Array.ConvertAll(data.Basis, vector => vector[(k - p)..]);
        return new MixedBlock(ConeBlock.From(
            data.Cone with { Size = p + border.Columns }, constant, [.. Array.ConvertAll(data.Terms, Shift)], basis), p);

        Entry Shift(Entry entry) => entry with { Row = entry.Row + p - k, Column = entry.Column + p - k };
    }

    private MatrixView Times(MatrixView a, Op op, MatrixView b)
    {
        var product = workspace.Matrix(op == Op.None ? a.Rows : a.Columns, b.Columns, b.IsComplex);
        Product.Multiply(workspace, 1, a, op, b, Op.None, 0, product);
        return product;
    }
}
