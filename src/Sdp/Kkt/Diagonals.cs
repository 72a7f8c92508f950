using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Dense;

namespace SparrowSdp.Sdp.Kkt;

/// <summary>
/// The coefficients that each fill one diagonal of the same square block with one value. Their sum is a Toeplitz matrix, which is
/// a vector read with a stride of −1, so their map and its adjoint are each a plain sum of matrices.
/// </summary>
internal sealed unsafe class Diagonals
{
    private const int SmallestOrder = 12;

    // The first entry of each coefficient, which lies in the block's first row.
    private readonly Entry[] heads;
    private readonly MatrixView values, toeplitz;

    private Diagonals(Entry[] heads, int order, bool complex, Workspace workspace)
    {
        (this.heads, values) = (heads, workspace.Matrix(2 * order - 1, 1, complex));
        var middle = values.Block(order - 1, 0, order, 1);
        toeplitz = new MatrixView(middle.Re, middle.Im, order, order, -1);
    }

    /// <summary>Takes such coefficients out of <paramref name="terms"/>, if they fill much of a large block.</summary>
    public static Diagonals? Extract(ref Entry[] terms, Cone cone, Workspace workspace)
    {
        var (corner, order) = cone.IsMatrix && cone.Size >= SmallestOrder ? LargestBlock(terms) : default;
        if (order < SmallestOrder)
        {
            return null;
        }

        using EntryList heads = new(), rest = new();
        for (int start = 0, end; start < terms.Length; start = end)
        {
            end = ConeBlock.RunEnd(terms, start);
            var run = terms.AsSpan(start..end);
            bool fits = BlockOf(run) == (corner, order);
            foreach (ref readonly var entry in fits ? run[..1] : run)
            {
                (fits ? heads : rest).Add(entry);
            }
        }

        if (8L * (terms.Length - rest.Entries.Length) < (long)order * order)
        {
            return null;
        }

        terms = [.. rest.Entries];
        return new Diagonals([.. heads.Entries], order, cone.IsComplex, workspace);
    }

    /// <inheritdoc cref="Coefficients.AddImage"/>
    public void AddImage(ReadOnlySpan<double> w, MatrixView target)
    {
        values.Clear();
        foreach (ref readonly var head in heads.AsSpan())
        {
            EntryMap.Add(InBlock(head), w[head.Variable], toeplitz);
        }

        Square(target).Add(1, toeplitz);
    }

    /// <inheritdoc cref="Coefficients.AddAdjoint"/>
    public void AddAdjoint(MatrixView value, Span<double> target)
    {
        // The columns overlap, so each entry collects its whole diagonal.
        values.Clear();
        toeplitz.Add(1, Square(value));
        foreach (ref readonly var head in heads.AsSpan())
        {
            target[head.Variable] += EntryMap.Dot(InBlock(head), toeplitz);
        }
    }

    /// <summary>Only diagonals off the main one count: an identity alone says nothing of a Toeplitz block.</summary>
    private static (int Corner, int Order) LargestBlock(Entry[] terms)
    {
        (int Corner, int Order) largest = default;
        for (int start = 0, end; start < terms.Length; start = end)
        {
            end = ConeBlock.RunEnd(terms, start);
            if (end - start >= SmallestOrder - 1 && terms[start].Row != terms[start].Column)
            {
                var block = BlockOf(terms.AsSpan(start..end));
                largest = block.Order > largest.Order ? block : largest;
            }
        }

        return largest;
    }

    /// <summary>The block of which a coefficient fills one diagonal, or one of order zero.</summary>
    private static (int Corner, int Order) BlockOf(ReadOnlySpan<Entry> run)
    {
        var head = run[0];
        for (int i = 1; i < run.Length; i++)
        {
            if (run[i].Row != head.Row + i || run[i].Column != head.Column + i || run[i].Re != head.Re || run[i].Im != head.Im)
            {
                return default;
            }
        }

        return (head.Row, head.Column + run.Length - head.Row);
    }

    private static Entry InBlock(in Entry head) => head with { Row = 0, Column = head.Column - head.Row };

    private MatrixView Square(MatrixView whole) => whole.Block(heads[0].Row, heads[0].Row, toeplitz.Rows, toeplitz.Rows);
}
