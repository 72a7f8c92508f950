using System.Numerics;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Operators;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// A Hermitian Toeplitz block as a real one of the same order, which takes a quarter of the arithmetic. With Π the reversal and
/// the unitary Q = ((1 + j)I + (1 − j)Π)/2, such a T becomes QᴴTQ = Re T + Im T · Π (A. Lee, 1980). It may have an eliminated
/// block U with a cost C and a constant border Y. Then tr(CU) depends on the real part of QᴴYᴴCYQ alone, so
/// <code>
/// [U Y; Yᴴ T] ⪰ 0   becomes   [Ũ Ỹ; Ỹᵀ QᴴTQ] ⪰ 0,   with F = [I, jI],  YQ = FỸ,  U = FŨFᴴ,  and the cost Re FᴴCF.
/// </code>
/// For a line of sensors, that is forward-backward averaging.
/// </summary>
internal sealed class RealForm
{
    /// <summary>The weights of I and of Π in Q.</summary>
    private static readonly Complex Straight = new(0.5, 0.5), Reversed = new(0.5, -0.5);

    // The orders of U and of T.
    private readonly int k, r;
    private readonly CompressedBlock? compressed;

    private RealForm(MixedBlock block, ToeplitzPattern pattern, MatrixView constant, Workspace workspace)
    {
        r = pattern.Rows.Length;
        k = constant.Rows - r;
        var real = new MixedBlock(new ConeBlock(new Cone(ConeKind.Symmetric, 2 * k + r), Constant(constant), [], []), 2 * k);
        compressed = CompressedBlock.Of(real, workspace);
        var (data, first) = compressed?.Reduced ?? real;
        Reduced = new MixedBlock(new ConeBlock(data.Cone, data.Constant, Terms(pattern, first), []), k > 0 ? first : block.Split)
        {
            Toeplitz = pattern.InRealForm(first - k),
        };
    }

    public MixedBlock Reduced { get; }

    /// <summary>The real form of a block, or null if it has none. Rows may be left out of T, if they mirror each other.</summary>
    public static RealForm? Of(MixedBlock block, ToeplitzPattern pattern, Workspace workspace)
    {
        var data = block.Data;
        int n = data.Cone.Size, k = block.Split % n;
        if (!data.Cone.IsComplex || data.Basis.Length > 0 || pattern.EntryCount < data.Terms.Length
            || pattern.Rows[0] != k || pattern.Rows.Length != n - k || !pattern.IsMirrored)
        {
            return null;
        }

        var constant = workspace.Matrix(n, n, complex: true);
        EntryMap.Add(data.Constant, 1, constant);
        foreach (ref readonly var entry in data.Constant.AsSpan())
        {
            if (entry.Row >= k && constant[n + k - 1 - entry.Column, n + k - 1 - entry.Row] != entry.Value)
            {
                return null;
            }
        }

        return new RealForm(block, pattern, constant, workspace);
    }

    /// <summary>
    /// Puts the Hermitian block in place. The real program does not see the imaginary part of QᴴZ₂₂Q, which is taken from
    /// Z₂₁Z₁₁⁻¹Z₁₂ so that Z is semidefinite.
    /// </summary>
    public void Restore(ref MatrixView affine, ref MatrixView complement, double tau, Workspace scratch)
    {
        compressed?.Restore(ref affine, ref complement, tau, scratch);
        affine = Hermitian(affine, 0.5, scratch);
        complement = Hermitian(complement, 1, scratch);
        MatrixView factor = scratch.Matrix(k, k, complex: true), whitened = scratch.Matrix(r, k, complex: true);
        factor.CopyFrom(affine.Block(0, 0, k, k));
        if (k == 0 || !Cholesky.TryFactor(scratch, factor))
        {
            return;
        }

        var gram = scratch.Matrix(r, r, complex: true);
        whitened.CopyFrom(complement.Block(k, 0, r, k));
        Triangular.SolveRight(scratch, factor, Op.Adjoint, whitened);
        Product.MultiplyLower(scratch, 0.5, whitened, Op.None, whitened, Op.Adjoint, 0, gram);
        for (int j = 0; j < r; j++)
        {
            for (int i = j; i < r; i++)
            {
                complement[k + i, k + j] += gram[i, j] - gram[r - 1 - j, r - 1 - i];
            }
        }

        complement.MirrorLower();
    }

    /// <summary>[Re FᴴCF, Ỹ; Ỹᵀ, QᴴTQ] for the constant [C Y; Yᴴ T].</summary>
    private Entry[] Constant(MatrixView whole)
    {
        MatrixView y = whole.Block(0, k, k, r), t = whole.Block(k, k, r, r);
        List<Entry> entries = [];
        for (int j = 0; j < 2 * k; j++)
        {
            for (int i = 0; i <= j; i++)
            {
                Add(i, j, i < k == j < k ? whole[i % k, j % k].Real : -whole[i, j - k].Imaginary);
            }
        }

        for (int j = 0; j < r; j++)
        {
            Interruption.Poll(r);
            for (int i = 0; i < 2 * k; i++)
            {
                var turned = Straight * y[i % k, j] + Reversed * y[i % k, r - 1 - j];
                Add(i, 2 * k + j, i < k ? turned.Real : turned.Imaginary);
            }

            for (int i = 0; i <= j; i++)
            {
                Add(2 * k + i, 2 * k + j, t[i, j].Real + t[i, r - 1 - j].Imaginary);
            }
        }

        return [.. entries];

        void Add(int row, int column, double value)
        {
            if (value != 0)
            {
                entries.Add(new Entry(Entry.Constant, row, column, value));
            }
        }
    }

    /// <summary>The coefficients, with T from the given row on. Their imaginary parts fill antidiagonals.</summary>
    private Entry[] Terms(ToeplitzPattern pattern, int first)
    {
        using var terms = new EntryList();
        using var one = new EntryList();
        foreach (var run in pattern.Lagged)
        {
            Interruption.Poll(run.Count);
            var (variable, _, _, re, im) = run[0];
            for (int i = 0; i < run.Count && re != 0; i++)
            {
                Add(im == 0 ? terms : one, variable, run[i].Row - k, run[i].Column - k, re);
            }

            // Going backwards gives each antidiagonal in order.
            for (int i = run.Count - 1; i >= 0 && im != 0; i--)
            {
                Add(one, variable, run[i].Row - k, r - 1 - (run[i].Column - k), im);
            }

            for (int i = run.Count - 1; i >= 0 && im != 0; i--)
            {
                Add(one, variable, run[i].Column - k, r - 1 - (run[i].Row - k), -im);
            }

            foreach (var entry in one.TakeNormalized())
            {
                terms.Add(entry);
            }
        }

        return terms.TakeNormalized();

        void Add(EntryList list, int variable, int row, int column, double value)
        {
            if (row <= column)
            {
                list.Add(new Entry(variable, first + row, first + column, value));
            }
        }
    }

    /// <summary>[share · FA₁₁Fᴴ, FA₁₂Qᴴ; QA₂₁Fᴴ, QA₂₂Qᴴ] for a real A.</summary>
    private unsafe MatrixView Hermitian(MatrixView a, double share, Workspace scratch)
    {
        var whole = scratch.Matrix(k + r, k + r, complex: true);
        for (int j = 0; j < k; j++)
        {
            double* re = a.Column(j), im = a.Column(k + j);
            for (int i = j; i < k; i++)
            {
                whole[i, j] = new Complex(share * (re[i] + im[k + i]), share * (re[k + i] - im[i]));
            }

            for (int i = 0, mirror = 2 * k + r - 1; i < r; i++, mirror--)
            {
                whole[k + i, j] =
                    Straight * new Complex(re[2 * k + i], -im[2 * k + i]) + Reversed * new Complex(re[mirror], -im[mirror]);
            }
        }

        for (int j = 0; j < r; j++)
        {
            double* own = a.Column(2 * k + j) + 2 * k, other = a.Column(2 * k + r - 1 - j) + 2 * k;
            for (int i = j, mirror = r - 1 - j; i < r; i++, mirror--)
            {
                whole[k + i, k + j] = new Complex(0.5 * (own[i] + other[mirror]), 0.5 * (other[i] - own[mirror]));
            }
        }

        whole.MirrorLower();
        return whole;
    }
}
