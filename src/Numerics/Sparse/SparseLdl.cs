using System.Numerics;
using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Numerics.Sparse;

/// <summary>
/// A = L D Lᵀ for a sparse symmetric matrix, where D holds signs that are known beforehand. A quasi-definite matrix has such a
/// factor in any order of its nodes (R. Vanderbei, 1995), so there is no pivoting. The matrix is assembled where the factor will
/// lie. Each panel in turn takes the updates of the earlier panels that reach it, and is then factorised.
/// </summary>
internal sealed unsafe class SparseLdl
{
    private const int None = -1;

    /// <summary>A small pivot is raised by this many times its floor, which also covers rounding errors of that size.</summary>
    private const int Raise = 4;

    private readonly PanelLayout layout;
    private readonly double* spare;
    private readonly Workspace workspace;
    private readonly PanelUpdates updates;

    // For each step: one over its diagonal entry of L, and the least pivot that is taken as it is.
    private readonly double[] inverses, floors;
    private bool skipsSmall;

    // A finished panel waits in the list of the next panel that it reaches, with the first of its rows that is yet to be used.
    private readonly int[] heads, links, nextRows;

    public SparseLdl(PanelLayout layout, Workspace workspace)
    {
        this.layout = layout;
        this.workspace = workspace;
        Values = workspace.Allocate(layout.Length);
        spare = workspace.Allocate(layout.Widest * (layout.Widest + 1L) / 2);
        inverses = new double[layout.Order.Length];
        floors = new double[layout.Order.Length];
        heads = new int[layout.Panels.Length];
        links = new int[heads.Length];
        nextRows = new int[heads.Length];
        updates = new PanelUpdates(layout, Values, workspace);
        Substitution = new SparseSubstitution(layout, Values, inverses);
    }

    /// <summary>The entries, at the places that the layout gives.</summary>
    public double* Values { get; }

    /// <summary>Solves with the factor.</summary>
    public SparseSubstitution Substitution { get; }

    /// <summary>For each step, one over its diagonal entry of L.</summary>
    public ReadOnlySpan<double> InverseDiagonal => inverses;

    public void Clear() => new Flat(workspace, Values, layout.Length).Clear();

    public bool IsSkipped(int node) => inverses[layout.Steps[node]] == 0;

    /// <summary>Factorises in place. Returns how many pivots were skipped: solutions are zero there.</summary>
    /// <param name="leastPivots">For each node, the size at or below which its pivot, times its sign, is too small.</param>
    /// <param name="skipSmall">
    /// Whether such a pivot is skipped. Otherwise it is raised, and skipped only if it is far too low.
    /// </param>
    public int Factor(ReadOnlySpan<double> leastPivots, bool skipSmall)
    {
        skipsSmall = skipSmall;
        for (int step = 0; step < floors.Length; step++)
        {
            floors[step] = leastPivots[layout.Order[step]];
        }

        heads.AsSpan().Fill(None);
        for (int p = 0; p < heads.Length; p++)
        {
            var panel = layout.Panels[p];
            updates.Begin(panel);
            for (int earlier = heads[p], next; earlier != None; earlier = next)
            {
                next = links[earlier];
                Wait(earlier, updates.Subtract(layout.Panels[earlier], nextRows[earlier]));
            }

            updates.Flush();
            if (panel.Width <= PanelLayout.WidestNarrow)
            {
                FactorNarrow(panel);
            }
            else
            {
                FactorWide(panel);
            }

            Wait(p, panel.Width);
        }

        return inverses.AsSpan().Count(0.0);
    }

    private static void Scale(double* entries, int count, double factor)
    {
        int i = 0;
        for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
        {
            (factor * Vector.Load(entries + i)).Store(entries + i);
        }

        for (; i < count; i++)
        {
            entries[i] *= factor;
        }
    }

    private void Wait(int p, int row)
    {
        ref readonly var panel = ref layout.Panels[p];
        if (row < panel.Height)
        {
            ref int head = ref heads[layout.PanelOf[layout.Rows[panel.RowStart + row]]];
            nextRows[p] = row;
            links[p] = head;
            head = p;
        }
    }

    private void FactorNarrow(in Panel panel)
    {
        int height = panel.Height;
        for (int j = 0; j < panel.Width; j++)
        {
            double* column = Values + panel.Offset + j * height;
            double sign = layout.Signs[panel.First + j], pivot = sign * column[j];
            double floor = floors[panel.First + j];
            pivot = pivot > floor ? pivot : skipsSmall || pivot <= (1 - Raise) * floor ? 0 : pivot + Raise * floor;
            double inverse = double.IsNormal(pivot) ? 1 / Math.Sqrt(pivot) : 0;
            inverses[panel.First + j] = inverse;
            Scale(column + j + 1, height - j - 1, sign * inverse);
            for (int k = j + 1; k < panel.Width; k++)
            {
                double* later = Values + panel.Offset + k * height;
                double factor = sign * column[k];
                for (int i = k; i < height; i++)
                {
                    later[i] -= factor * column[i];
                }
            }
        }
    }

    private void FactorWide(in Panel panel)
    {
        var whole = new MatrixView(Values + panel.Offset, null, panel.Height, panel.Width, panel.Height);
        var top = whole.Block(0, 0, panel.Width, panel.Width);
        if (layout.Signs[panel.First] < 0)
        {
            whole.Scale(-1);
        }

        FactorTop(top, floors.AsSpan(panel.First, panel.Width));
        if (panel.Height > panel.Width)
        {
            var below = whole.Block(panel.Width, 0, panel.Height - panel.Width, panel.Width);
            Triangular.SolveRight(workspace, top, Op.Adjoint, below);
        }

        for (int j = 0; j < panel.Width; j++)
        {
            inverses[panel.First + j] = 1 / top.Column(j)[j];
        }
    }

    /// <summary>
    /// The kernels can only skip a small pivot. To raise it, the factorisation is repeated with its diagonal raised.
    /// </summary>
    private void FactorTop(in MatrixView top, Span<double> least)
    {
        if (!skipsSmall)
        {
            CopyTriangle(top, isSaving: true);
        }

        fixed (double* first = least)
        {
            Cholesky.Factor(workspace, top, first);
            bool isRaised = false;
            double* diagonal = spare;
            for (int j = 0; j < top.Rows && !skipsSmall; diagonal += top.Rows - j++)
            {
                bool isSmall = double.IsPositiveInfinity(top.Column(j)[j]);
                *diagonal += isSmall ? Raise * least[j] : 0;
                isRaised |= isSmall;
            }

            if (isRaised)
            {
                CopyTriangle(top, isSaving: false);
                Cholesky.Factor(workspace, top, first);
            }
        }
    }

    /// <summary>Copies a lower triangle to the spare memory, where its columns lie end to end, or back.</summary>
    private void CopyTriangle(in MatrixView top, bool isSaving)
    {
        double* packed = spare;
        for (int j = 0; j < top.Rows; packed += top.Rows - j++)
        {
            Span<double> column = new(top.Column(j) + j, top.Rows - j), saved = new(packed, top.Rows - j);
            (isSaving ? column : saved).CopyTo(isSaving ? saved : column);
        }
    }
}
