using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Operators;

/// <summary>Applies a program's maps straight from their entries, with nothing prepared.</summary>
internal static class Evaluation
{
    /// <summary>
    /// What is left of a sum that cancels is noise, and could put a point on a cone's boundary just outside it.
    /// </summary>
    private const double Cancelled = 1e-15;

    /// <summary>F*(z) − cτ.</summary>
    public static double[] DualResidual(ConicData data, ConicPoint point)
    {
        using var workspace = new Workspace(1);
        var residual = new double[data.Cost.Length];
        Vectors.Add(residual, -point.Tau, data.Cost);
        for (int k = 0; k < data.Blocks.Length; k++)
        {
            new Coefficients(data.Blocks[k], workspace).AddAdjoint(point.Z[k], residual);
        }

        return residual;
    }

    /// <summary>target = Gᵀu for a cone of vectors, with one place for each of its <see cref="ConeBlock.Variables"/>.</summary>
    public static void PullBack(ReadOnlySpan<Entry> terms, ReadOnlySpan<double> u, Span<double> target)
    {
        for (int e = 0, i = 0; e < terms.Length; i++)
        {
            double sum = 0;
            for (int variable = terms[e].Variable; e < terms.Length && terms[e].Variable == variable; e++)
            {
                sum += terms[e].Re * u[terms[e].Row];
            }

            target[i] = sum;
        }
    }

    /// <summary>The entries of h + Σ xⱼFⱼ, over some of a block's terms.</summary>
    public static Entry[] Constant(ConeBlock block, Entry[] terms, Func<int, double> valueOf)
    {
        if (terms.Length == 0)
        {
            return block.Constant;
        }

        if (!block.Cone.IsMatrix)
        {
            return VectorConstant(block, terms, valueOf);
        }

        var products =
            Array.ConvertAll(terms, term => Entry.At(Entry.Constant, term.Row, term.Column, term.Value * valueOf(term.Variable)));
        Entry[] parts = [.. block.Constant, .. block.Basis.Length == 0 ? products : WrittenOut(block, products)];
        var sizes = EntrySort.Normalize(Array.ConvertAll(parts, entry => entry with { Re = entry.Size, Im = 0 }))
            .ToDictionary(entry => (entry.Row, entry.Column), entry => entry.Re);
        return Array.FindAll(EntrySort.Normalize(parts), entry => entry.Size > Cancelled * sizes[(entry.Row, entry.Column)]);
    }

    /// <summary>
    /// Entries that may name a block's basis vectors, as a constant that does not. Being dense, it is summed as a matrix.
    /// </summary>
    public static Entry[] WrittenOut(ConeBlock block, IEnumerable<Entry> factored)
    {
        using var workspace = new Workspace(1);
        var sum = workspace.Matrix(block.Cone.Size, block.Cone.Size, block.Cone.IsComplex);
        var single = ConeBlock.From(block.Cone, [], [.. factored.Select(entry => entry with { Variable = 0 })], block.Basis);
        new Coefficients(single, workspace).AddImage([1], sum);
        var entries = GC.AllocateUninitializedArray<Entry>(sum.Rows * (sum.Rows + 1) / 2);
        int count = 0;
        for (int column = 0; column < sum.Columns; column++)
        {
            for (int row = 0; row <= column; row++)
            {
                entries[count] = Entry.At(Entry.Constant, row, column, sum[row, column]);
                count += entries[count].Size > 0 ? 1 : 0;
            }
        }

        return count == entries.Length ? entries : entries[..count];
    }

    private static Entry[] VectorConstant(ConeBlock block, Entry[] terms, Func<int, double> valueOf)
    {
        double[] sums = new double[block.Cone.Size], sizes = new double[sums.Length];
        foreach (var entries in (ReadOnlySpan<Entry[]>)[block.Constant, terms])
        {
            foreach (ref readonly var entry in entries.AsSpan())
            {
                double part = entry.Re * (entry.Variable == Entry.Constant ? 1 : valueOf(entry.Variable));
                sums[entry.Row] += part;
                sizes[entry.Row] += Math.Abs(part);
            }
        }

        using var kept = new EntryList();
        for (int row = 0; row < sums.Length; row++)
        {
            if (Math.Abs(sums[row]) > Cancelled * sizes[row])
            {
                kept.Add(new Entry(Entry.Constant, row, row, sums[row]));
            }
        }

        return kept.Entries.ToArray();
    }
}
