using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Dense;

namespace SparrowSdp.Sdp.Kkt;

/// <summary>
/// Forms one matrix cone's part of the Newton system, Hᵢⱼ = Σ Re tr(Fᵢ X Fⱼ Y) over some pairs (X, Y), each coefficient by the
/// formula that suits it. For factored coefficients Fᵢ = B Eᵢ Bᴴ it works on Eᵢ, with BᴴXB and BᴴYB.
/// </summary>
internal sealed class SchurAssembler
{
    private readonly Workspace workspace;
    private readonly MatrixView basis, liftedLeft, liftedRight;
    private readonly ToeplitzSchur? toeplitz;
    private readonly EntrySchur? entrywise;

    public SchurAssembler(ArraySegment<Entry> terms, Cone cone, MatrixView basis, int[] lags, Workspace workspace)
    {
        (this.workspace, this.basis) = (workspace, basis);
        int order = cone.Size + basis.Columns;
        if (basis.Columns > 0)
        {
            liftedLeft = workspace.Matrix(order, order, cone.IsComplex);
            liftedRight = workspace.Matrix(order, order, cone.IsComplex);
        }

        var pattern = ToeplitzPattern.Find(terms, order, lags);
        List<ArraySegment<Entry>> all = [], lagged = [], general = [];
        double laggedEntries = 0;
        for (int start = 0, end; start < terms.Count; start = end)
        {
            end = ConeBlock.RunEnd(terms, start);
            bool fits = pattern?.Lag(terms[start..end]) >= 0;
            all.Add(terms[start..end]);
            (fits ? lagged : general).Add(all[^1]);
            laggedEntries += fits ? end - start : 0;
        }

        if (pattern is not null && lagged.Count >= 3 && Math.Pow(pattern.Aperture, 3) <= 4 * laggedEntries * laggedEntries)
        {
            toeplitz = new ToeplitzSchur(pattern, lagged, workspace);
        }
        else
        {
            (general, lagged) = (all, []);
        }

        entrywise = general.Count == 0 ? null : new EntrySchur(general, lagged, cone with { Size = order }, workspace);
    }

    /// <summary>Whether some coefficients take the Toeplitz formula.</summary>
    public bool UsesToeplitz => toeplitz is not null;

    /// <summary>Adds H to the lower triangle of <paramref name="system"/>.</summary>
    public void AddTo(MatrixView system, params ReadOnlySpan<(MatrixView X, MatrixView Y)> pairs)
    {
        foreach (var pair in pairs)
        {
            var (x, y) = basis.Columns == 0 ? pair : (Lift(pair.X, liftedLeft), Lift(pair.Y, liftedRight));
            toeplitz?.Accumulate(x, y);
            entrywise?.AddTo(system, x, y);
        }

        toeplitz?.Flush(system);
    }

    /// <summary>target = [X, XV; VᴴX, VᴴXV], for a Hermitian X.</summary>
    private MatrixView Lift(MatrixView x, MatrixView target)
    {
        int n = basis.Rows, k = basis.Columns;
        Passes.Copy(workspace, target.Block(0, 0, n, n), x);
        var border = target.Block(0, n, n, k);
        Product.Multiply(workspace, 1, x, Op.None, basis, Op.None, 0, border);
        target.Block(n, 0, k, n).CopyAdjointFrom(border);
        Product.Multiply(workspace, 1, basis, Op.Adjoint, border, Op.None, 0, target.Block(n, n, k, k));
        return target;
    }
}
