using System.Numerics;
using System.Runtime.CompilerServices;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Dense;

namespace SparrowSdp.Sdp.Kkt;

/// <summary>
/// The affine map of one block, w ↦ g + G(w), and its adjoint. A vector is passed as a view with stride 0, so that its entries
/// read as a diagonal.
/// </summary>
internal sealed unsafe class Coefficients
{
    private readonly Workspace workspace;
    private readonly Entry[] constant;
    private readonly Entry[] plain;
    private readonly Entry[] factored = [];
    private readonly MatrixView panel, square;

    public Coefficients(ConeBlock block, Workspace workspace)
    {
        (this.workspace, constant, plain) = (workspace, block.Constant, block.Terms);
        var (n, k, complex) = (block.Cone.Size, block.Basis.Length, block.Cone.IsComplex);
        if (k == 0)
        {
            return;
        }

        plain = Array.FindAll(block.Terms, term => term.Column < n);
        factored = Array.FindAll(block.Terms, term => term.Column >= n);
        var basis = Basis = workspace.Matrix(n, k, complex);
        (panel, square) = (workspace.Matrix(n, k, complex), workspace.Matrix(n, n, complex));
        for (int column = 0; column < k; column++)
        {
            for (int row = 0; row < n; row++)
            {
                basis[row, column] = block.Basis[column][row];
            }
        }
    }

    /// <summary>The basis vectors V, as columns.</summary>
    public MatrixView Basis { get; }

    /// <summary>target += factor · g.</summary>
    public void AddConstant(double factor, MatrixView target)
    {
        foreach (ref readonly var entry in constant.AsSpan())
        {
            Add(entry, factor, target);
        }
    }

    /// <summary>⟨g, value⟩, apart for the leading block of order <paramref name="split"/> and the rest.</summary>
    public (double Leading, double Remaining) DotConstant(MatrixView value, int split)
    {
        double leading = 0, remaining = 0;
        foreach (ref readonly var entry in constant.AsSpan())
        {
            if (entry.Column < split)
            {
                leading += Dot(entry, value);
            }
            else
            {
                remaining += Dot(entry, value);
            }
        }

        return (leading, remaining);
    }

    /// <summary>target += G(w).</summary>
    public void AddImage(ReadOnlySpan<double> w, MatrixView target)
    {
        foreach (ref readonly var entry in plain.AsSpan())
        {
            Add(entry, w[entry.Variable], target);
        }

        if (factored.Length > 0)
        {
            AddFactoredImage(w, target);
        }
    }

    /// <summary>target += G*(value).</summary>
    public void AddAdjoint(MatrixView value, Span<double> target)
    {
        for (int i = 0; i < plain.Length;)
        {
            int variable = plain[i].Variable;
            double sum = 0;
            for (; i < plain.Length && plain[i].Variable == variable; i++)
            {
                sum += Dot(plain[i], value);
            }

            target[variable] += sum;
        }

        if (factored.Length > 0)
        {
            AddFactoredAdjoint(value, target);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(in Entry entry, double factor, in MatrixView target)
    {
        long at = entry.Row + (long)entry.Column * target.Stride, mirror = entry.Column + (long)entry.Row * target.Stride;
        target.Re[mirror] = target.Re[at] += factor * entry.Re;
        if (entry.Im != 0)
        {
            target.Im[mirror] = -(target.Im[at] += factor * entry.Im);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(in Entry entry, in MatrixView value)
    {
        long at = entry.Row + (long)entry.Column * value.Stride;
        double once = entry.Im == 0 ? entry.Re * value.Re[at] : entry.Re * value.Re[at] + entry.Im * value.Im[at];
        return entry.Row == entry.Column ? once : once + once;
    }

    /// <summary>Gathers Σ w v p in the column of each basis vector q, so that Σ w v p qᴴ is one product.</summary>
    private void AddFactoredImage(ReadOnlySpan<double> w, MatrixView target)
    {
        int n = panel.Rows;
        panel.Clear();
        foreach (var entry in factored)
        {
            Complex factor = entry.Weight * w[entry.Variable] * entry.Value;
            var column = panel.Block(0, entry.Column - n, n, 1);
            if (entry.Row < n)
            {
                column[entry.Row, 0] += factor;
            }
            else
            {
                Columns.Add(panel, entry.Column - n, factor, Basis, entry.Row - n);
            }
        }

        Product.Multiply(workspace, 1, panel, Op.None, Basis, Op.Adjoint, 0, square);
        Transposition.Hermitianize(workspace, square);
        Passes.SetSum(workspace, target, target, 1, square);
    }

    private void AddFactoredAdjoint(MatrixView value, Span<double> target)
    {
        int n = panel.Rows;
        Product.Multiply(workspace, 1, value, Op.None, Basis, Op.None, 0, panel);
        foreach (var entry in factored)
        {
            var form = entry.Row < n ? panel[entry.Row, entry.Column - n] : Columns.Dot(Basis, entry.Row - n, panel, entry.Column - n);
            target[entry.Variable] += entry.Weight * (entry.Re * form.Real + entry.Im * form.Imaginary);
        }
    }
}
