using System.Numerics;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Operators;

/// <summary>
/// The linear map of one block, w ↦ G(w), and its adjoint. A vector is passed as a view with stride 0, so that its entries
/// read as a diagonal.
/// </summary>
internal sealed unsafe class Coefficients
{
    private readonly Workspace workspace;
    private readonly EntryMap plain;
    private readonly Diagonals? diagonals;
    private readonly Entry[] factored = [];

    // Whether each of those stands for a multiple of vvᴴ, so that P Vᴴ is Hermitian by itself.
    private readonly bool areSquares;

    // [P V P] for a panel P, so that P Vᴴ + V Pᴴ is the product of two overlapping blocks; and room for another of those.
    private readonly MatrixView panels, wide;

    /// <param name="block">The coefficients.</param>
    /// <param name="workspace">Holds the basis.</param>
    /// <param name="toeplitz">Those among them that are Toeplitz, if the map is applied often enough to gain by that.</param>
    public Coefficients(ConeBlock block, Workspace workspace, ToeplitzPattern? toeplitz = null)
    {
        Interruption.Poll(block.Terms.Length);
        this.workspace = workspace;
        var (n, k, complex) = (block.Cone.Size, block.Basis.Length, block.Cone.IsComplex);
        var terms = k == 0 ? block.Terms : Array.FindAll(block.Terms, term => term.Column < n);
        diagonals = toeplitz is null ? null : Diagonals.Extract(ref terms, toeplitz, block.Cone, workspace);
        plain = new EntryMap(terms, block.Cone, workspace);
        if (k == 0)
        {
            return;
        }

        factored = Array.FindAll(block.Terms, term => term.Column >= n);
        areSquares = Array.TrueForAll(factored, term => term.Row == term.Column);
        panels = workspace.Matrix(n, 3 * k, complex);
        wide = workspace.Matrix(n, 2 * k, complex);
        var basis = Basis = panels.Block(0, k, n, k);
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

    private MatrixView Panel => panels.Block(0, 0, Basis.Rows, Basis.Columns);

    private MatrixView PanelAndBasis => panels.Block(0, 0, wide.Rows, wide.Columns);

    private MatrixView BasisAndPanel => panels.Block(0, Basis.Columns, wide.Rows, wide.Columns);

    /// <summary>target += G(w).</summary>
    public void AddImage(ReadOnlySpan<double> w, MatrixView target)
    {
        plain.AddImage(w, target);
        diagonals?.AddImage(w, target);
        if (factored.Length > 0)
        {
            FillPanels(w);
            var (weight, left, right) = areSquares ? (1, Panel, Basis) : (0.5, PanelAndBasis, BasisAndPanel);
            Product.MultiplyLower(workspace, weight, left, Op.None, right, Op.Adjoint, 1, target);
            Transposition.MirrorLower(workspace, target);
        }
    }

    /// <summary>target = α · left · image, where the image is G(w), and is sparse but for a few basis vectors.</summary>
    public void MultiplyImage(
        double alpha, MatrixView left, ReadOnlySpan<double> w, MatrixView image, MatrixView spare, MatrixView target)
    {
        if (factored.Length == 0)
        {
            Product.MultiplySparse(workspace, alpha, left, image, 0, target);
            return;
        }

        Passes.Clear(workspace, spare);
        plain.AddImage(w, spare);
        diagonals?.AddImage(w, spare);
        Product.MultiplySparse(workspace, alpha, left, spare, 0, target);
        FillPanels(w);
        Product.Multiply(workspace, 1, left, Op.None, PanelAndBasis, Op.None, 0, wide);
        Product.Multiply(workspace, 0.5 * alpha, wide, Op.None, BasisAndPanel, Op.Adjoint, 1, target);
    }

    /// <summary>target += G*(value).</summary>
    public void AddAdjoint(MatrixView value, Span<double> target)
    {
        plain.AddAdjoint(value, target);
        diagonals?.AddAdjoint(value, target);
        if (factored.Length > 0)
        {
            AddFactoredAdjoint(value, target);
        }
    }

    /// <inheritdoc cref="AddAdjoint(MatrixView, Span{double})"/>
    public void AddAdjoint(ConeValue value, Span<double> target)
    {
        fixed (double* re = value.Re, im = value.Im)
        {
            AddAdjoint(ConeValue.View(value.Cone, re, im), target);
        }
    }

    /// <summary>Gathers Σ w v p in the column of each basis vector q, so that Σ w v p qᴴ = P Vᴴ.</summary>
    private void FillPanels(ReadOnlySpan<double> w)
    {
        var (n, panel) = (Basis.Rows, Panel);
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

        panels.Block(0, wide.Columns, n, panel.Columns).CopyFrom(panel);
    }

    private void AddFactoredAdjoint(MatrixView value, Span<double> target)
    {
        var (n, panel) = (Basis.Rows, Panel);
        Product.Multiply(workspace, 1, value, Op.None, Basis, Op.None, 0, panel);
        foreach (var entry in factored)
        {
            int column = entry.Column - n;
            var form = entry.Row < n ? panel[entry.Row, column] : Columns.Dot(Basis, entry.Row - n, panel, column);
            target[entry.Variable] += entry.Weight * (entry.Re * form.Real + entry.Im * form.Imaginary);
        }
    }
}
