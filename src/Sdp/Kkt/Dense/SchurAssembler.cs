using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Operators;

namespace SparrowSdp.Sdp.Kkt.Dense;

/// <summary>
/// Forms one matrix cone's part of the Newton system, Hᵢⱼ = Σ Re tr(Fᵢ X Fⱼ Y) over some pairs (X, Y), each coefficient by the
/// formula that suits it. For factored coefficients Fᵢ = B Eᵢ Bᴴ it works on Eᵢ, with BᴴXB and BᴴYB.
/// </summary>
internal sealed class SchurAssembler
{
    /// <summary>The Toeplitz formula takes M³ steps. It pays for several lags whose pairs of entries would take more.</summary>
    private const int FewestLags = 3, StepsPerPair = 4;

    private readonly Workspace workspace;
    private readonly MatrixView basis, liftedLeft, liftedRight;
    private readonly ToeplitzPattern? pattern;
    private readonly ToeplitzSchur? toeplitz;
    private readonly bool isShared;
    private readonly EntrySchur? entrywise;

    /// <param name="terms">The coefficients.</param>
    /// <param name="cone">Their cone.</param>
    /// <param name="basis">The basis vectors that they name.</param>
    /// <param name="pattern">Their Toeplitz structure.</param>
    /// <param name="workspace">Holds the matrices.</param>
    /// <param name="shared">Sums of Toeplitz terms that several blocks add to. The caller flushes them.</param>
    public SchurAssembler(
        ArraySegment<Entry> terms, Cone cone, MatrixView basis, ToeplitzPattern? pattern, Workspace workspace,
        List<ToeplitzSchur>? shared = null)
    {
        this.pattern = pattern;
        isShared = shared is not null;
        this.workspace = workspace;
        this.basis = basis;
        int order = cone.Size + basis.Columns;
        if (basis.Columns > 0)
        {
            liftedLeft = workspace.Matrix(order, order, cone.IsComplex);
            liftedRight = workspace.Matrix(order, order, cone.IsComplex);
        }

        bool isWorthIt = pattern?.Lagged.Count >= FewestLags
            && Math.Pow(pattern.Aperture, 3) <= StepsPerPair * Math.Pow(pattern.EntryCount, 2);
        var (lagged, general) = isWorthIt ? (pattern!.Lagged, pattern.Others) : ([], [.. ConeBlock.Runs(terms)]);
        toeplitz = isWorthIt ? shared?.Find(sum => sum.Fits(pattern!)) : null;
        if (isWorthIt && toeplitz is null)
        {
            toeplitz = new ToeplitzSchur(pattern!, workspace);
            shared?.Add(toeplitz);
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
            toeplitz?.Accumulate(pattern!, x, y);
            entrywise?.AddTo(system, x, y);
        }

        if (!isShared)
        {
            toeplitz?.Flush(system);
        }
    }

    /// <summary>target = [X, XV; VᴴX, VᴴXV], for a Hermitian X.</summary>
    private MatrixView Lift(MatrixView x, MatrixView target)
    {
        int n = basis.Rows, k = basis.Columns;
        Passes.Copy(workspace, target.Block(0, 0, n, n), x);
        var border = target.Block(0, n, n, k);
        Product.Multiply(workspace, 1, x, Op.None, basis, Op.None, 0, border);
        target.Block(n, 0, k, n).CopyAdjointFrom(border);
        Product.MultiplyLower(workspace, 1, target.Block(n, 0, k, n), Op.None, basis, Op.None, 0, target.Block(n, n, k, k));
        Transposition.MirrorLower(workspace, target.Block(n, n, k, k));
        return target;
    }
}
