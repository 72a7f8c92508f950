using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Operators;

/// <summary>Forms Gᵀ diag(d) G for a sparse real G: short rows entry by entry, and long rows together as one product.</summary>
internal sealed unsafe class RowProducts
{
    /// <summary>A row is long if it has more entries than this, plus one in so many of all the variables.</summary>
    private const int AlwaysShort = 4, SparsestFilling = 8;

    private readonly Workspace workspace;
    private readonly PackedRows shortRows;
    private readonly int[] longRows;
    private readonly int first;
    private readonly MatrixView dense, weighted;

    /// <param name="terms">G, in the order of its variables.</param>
    /// <param name="rowCount">The number of its rows.</param>
    /// <param name="workspace">Holds the long rows.</param>
    public RowProducts(Entry[] terms, int rowCount, Workspace workspace)
    {
        this.workspace = workspace;
        first = terms.Length == 0 ? 0 : terms[0].Variable;
        int width = terms.Length == 0 ? 0 : terms[^1].Variable + 1 - first, longest = AlwaysShort + width / SparsestFilling;
        var lengths = ConeBlock.RowLengths(terms, rowCount);
        shortRows = new PackedRows(terms, lengths, longest);
        if (shortRows.Values.Length == terms.Length)
        {
            longRows = [];
            return;
        }

        longRows = [.. Enumerable.Range(0, rowCount).Where(row => lengths[row] > longest)];
        dense = workspace.Matrix(width, longRows.Length, false);
        weighted = workspace.Matrix(width, longRows.Length, false);
        var columns = new int[rowCount];
        for (int t = 0; t < longRows.Length; t++)
        {
            columns[longRows[t]] = t;
        }

        foreach (ref readonly var term in terms.AsSpan())
        {
            Interruption.Poll(1);
            if (lengths[term.Row] > longest)
            {
                dense.Column(columns[term.Row])[term.Variable - first] = term.Re;
            }
        }
    }

    /// <summary>Adds the product to the lower triangle of <paramref name="system"/>.</summary>
    public void AddTo(MatrixView system, ReadOnlySpan<double> d)
    {
        for (int row = 0; row < d.Length; row++)
        {
            Span<int> variables = shortRows.Variables.AsSpan(shortRows[row]);
            Span<double> values = shortRows.Values.AsSpan(shortRows[row]);
            Interruption.Poll((long)values.Length * values.Length / 2);
            for (int j = 0; j < values.Length; j++)
            {
                double* column = system.Column(variables[j]);
                double factor = d[row] * values[j];
                for (int i = j; i < values.Length; i++)
                {
                    column[variables[i]] += factor * values[i];
                }
            }
        }

        if (longRows.Length > 0)
        {
            for (int t = 0; t < longRows.Length; t++)
            {
                Interruption.Poll(dense.Rows);
                MatrixView from = dense.Block(0, t, dense.Rows, 1), to = weighted.Block(0, t, dense.Rows, 1);
                workspace.Kernels.SetScaled(to, d[longRows[t]], from);
            }

            var block = system.Block(first, first, dense.Rows, dense.Rows);
            Product.MultiplyLower(workspace, 1, weighted, Op.None, dense, Op.Adjoint, 1, block);
        }
    }
}
