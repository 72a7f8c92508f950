using System.Numerics;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Operators;

/// <summary>
/// The coefficients that each fill one diagonal of the same square block with one value. Their sum is a Toeplitz matrix, which is
/// a vector read with a stride of −1, so their map and its adjoint are each a plain sum of matrices.
/// </summary>
internal sealed unsafe class Diagonals
{
    /// <summary>A sum of matrices beats the entries from this order on, if they fill one part in so many of the block.</summary>
    private const int SmallestOrder = 12, SparsestFilling = 8;

    // The first entry of each coefficient, which lies in the block's first row.
    private readonly Entry[] heads;
    private readonly MatrixView values, toeplitz;

    // What is added to the block: the Toeplitz matrix; or for a real form, its real part and a Hankel matrix.
    private readonly MatrixView[] parts;
    private readonly int first;

    private Diagonals(Entry[] heads, ToeplitzPattern pattern, bool complex, Workspace workspace)
    {
        int order = pattern.Aperture;
        this.heads = heads;
        first = pattern.Rows[0] + pattern.Shift;
        values = workspace.Matrix(2 * order - 1, 1, complex || pattern.IsRealForm);
        var middle = values.Block(order - 1, 0, order, 1);
        toeplitz = new MatrixView(middle.Re, middle.Im, order, order, -1);
        parts = pattern.IsRealForm ? [new(middle.Re, null, order, order, -1), new(values.Im, null, order, order, 1)] : [toeplitz];
    }

    /// <summary>Takes a pattern's coefficients out of the terms, if they fill much of a large, unbroken block.</summary>
    public static Diagonals? Extract(ref Entry[] terms, ToeplitzPattern pattern, Cone cone, Workspace workspace)
    {
        int order = pattern.Aperture, last = pattern.Rows[^1];
        bool isBlock = pattern.Rows.Length == order && last - pattern.Rows[0] + 1 == order && last + pattern.Shift < cone.Size;
        if (!isBlock || order < SmallestOrder || SparsestFilling * pattern.EntryCount < (long)order * order)
        {
            return null;
        }

        Entry[] heads = [.. pattern.Lagged.Select(run => run[0])];
        var isTaken = new bool[terms[^1].Variable + 1];
        Array.ForEach(heads, head => isTaken[head.Variable] = true);
        terms = EntryFilter.Keep(terms, term => !isTaken[term.Variable]);
        return new Diagonals(heads, pattern, cone.IsComplex, workspace);
    }

    /// <inheritdoc cref="Coefficients.AddImage"/>
    public void AddImage(ReadOnlySpan<double> w, MatrixView target)
    {
        values.Clear();
        foreach (ref readonly var head in heads.AsSpan())
        {
            EntryMap.Add(InBlock(head), w[head.Variable], toeplitz);
        }

        foreach (ref readonly var part in parts.AsSpan())
        {
            Square(target).Add(1, part);
        }
    }

    /// <inheritdoc cref="Coefficients.AddAdjoint(MatrixView, Span{double})"/>
    public void AddAdjoint(MatrixView value, Span<double> target)
    {
        // The columns overlap, so each entry collects its whole diagonal.
        values.Clear();
        foreach (ref readonly var part in parts.AsSpan())
        {
            part.Add(1, Square(value));
        }

        foreach (ref readonly var head in heads.AsSpan())
        {
            // In a real form, the sums above and below the diagonal are not each other's conjugates.
            Complex above = toeplitz[0, head.Column - head.Row], below = toeplitz[head.Column - head.Row, 0];
            target[head.Variable] += head.Weight * (head.Re * above.Real + 0.5 * head.Im * (above.Imaginary - below.Imaginary));
        }
    }

    private static Entry InBlock(in Entry head) => head with { Row = 0, Column = head.Column - head.Row };

    private MatrixView Square(MatrixView whole) => whole.Block(first, first, toeplitz.Rows, toeplitz.Rows);
}
