using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Empties the equalities and the variables that others imply. Zero is a valid multiplier or value for them, so nothing has to
/// be restored. An implied equality with another right-hand side, or an implied variable with another cost, gives a certificate.
/// </summary>
internal static class Redundancy
{
    /// <summary>A constant or a cost this far below the largest, on an empty row or variable, is a rounding error.</summary>
    private const double Negligible = 1e-14;

    /// <summary>The program without dependent equalities, or a ray z that proves them inconsistent.</summary>
    public static ConicData DropEqualities(ConicData data, Limits limits, out ConicPoint? ray)
    {
        ray = null;
        var firstRow = new int[data.Blocks.Length];
        List<Entry> entries = new(data.Blocks.Sum(block => block.Cone.Kind == ConeKind.Zero ? block.Terms.Length : 0));
        int rows = 0;
        for (int k = 0; k < firstRow.Length; k++)
        {
            firstRow[k] = rows;
            if (data.Blocks[k].Cone.Kind == ConeKind.Zero)
            {
                foreach (var term in data.Blocks[k].Terms)
                {
                    Interruption.Poll(1);
                    entries.Add(new Entry(rows + term.Row, term.Variable, 0, term.Re));
                }

                rows += data.Blocks[k].Cone.Size;
            }
        }

        if (rows == 0)
        {
            return data;
        }

        int[] equalities = [.. Enumerable.Range(0, firstRow.Length).Where(k => data.Blocks[k].Cone.Kind == ConeKind.Zero)];
        var constants = new double[rows];
        var used = new bool[rows];
        entries.ForEach(entry => used[entry.Variable] = true);
        foreach (int k in equalities)
        {
            Array.ForEach(data.Blocks[k].Constant, entry => constants[firstRow[k] + entry.Row] = entry.Re);
        }

        var found = new DependentVectors(entries, data.Cost.Length, constants, limits);
        var contradiction = found.Contradiction ?? EmptyContradiction(constants, used);
        ray = contradiction is null ? null : ConicPoint.Zero(data, isRay: true);
        ConeBlock[] blocks = [.. data.Blocks];
        foreach (int k in equalities)
        {
            contradiction?.AsSpan(firstRow[k], blocks[k].Cone.Size).CopyTo(ray!.Z[k].Re);
            bool Keep(Entry entry) => used[firstRow[k] + entry.Row] && !found.IsDependent[firstRow[k] + entry.Row];
            blocks[k] = new ConeBlock(
                blocks[k].Cone, Array.FindAll(blocks[k].Constant, Keep), EntryFilter.Keep(blocks[k].Terms, Keep), []);
        }

        return data with { Blocks = blocks };
    }

    /// <summary>The program without dependent variables, or a ray x with F(x) = 0 that lowers the cost.</summary>
    public static ConicData DropVariables(ConicData data, Limits limits, out ConicPoint? ray)
    {
        bool[] used = new bool[data.Cost.Length], isolated = new bool[data.Cost.Length];
        IsolatedVariables.Mark(data.Blocks, isolated, used);
        Array.ForEach(data.Blocks, block => FactoredGram.MarkIndependent(block, isolated, limits));

        // Usually all variables are isolated, and no factored coefficient need be written out.
        List<Entry> entries = [];
        int coordinates = 0;
        foreach (var block in used.AsSpan().SequenceEqual(isolated) ? [] : data.Blocks)
        {
            var terms = EntryFilter.Keep(block.Terms, term => !isolated[term.Variable]);
            var rest = new ConeBlock(block.Cone, [], terms, block.Basis);
            limits.RequireMemory(MemoryEstimate.OfEntries(entries.Count + rest.ExpandedCount));
            entries.EnsureCapacity(entries.Count + terms.Length);
            AddCoordinates(entries, rest.Expanded(), coordinates);
            coordinates += Coordinate.Count(block.Cone);
        }

        var found = new DependentVectors(entries, coordinates, data.Cost, limits);
        var contradiction = found.Contradiction ?? EmptyContradiction(data.Cost, used);
        ray = contradiction is null ? null : ConicPoint.Zero(data, isRay: true) with { X = contradiction };
        return !found.IsDependent.AsSpan().Contains(true) ? data : data with
        {
            Blocks = Array.ConvertAll(data.Blocks, block => new ConeBlock(
                block.Cone, block.Constant, EntryFilter.Keep(block.Terms, term => !found.IsDependent[term.Variable]),
                block.Basis)),
        };
    }

    private static void AddCoordinates(List<Entry> entries, ConeBlock block, int first)
    {
        foreach (ref readonly var term in block.Terms.AsSpan())
        {
            Interruption.Poll(1);
            if (term.Re != 0)
            {
                entries.Add(new Entry(term.Variable, first + Coordinate.RealOf(term).Index(block.Cone), 0, term.Re));
            }

            if (term.Im != 0)
            {
                entries.Add(new Entry(term.Variable, first + Coordinate.ImaginaryOf(term).Index(block.Cone), 0, term.Im));
            }
        }
    }

    private static double[]? EmptyContradiction(double[] targets, bool[] used)
    {
        double negligible = Negligible * Vectors.MaxAbs(targets);
        for (int i = 0; i < targets.Length; i++)
        {
            if (!used[i] && Math.Abs(targets[i]) > negligible)
            {
                var weights = new double[targets.Length];
                weights[i] = -Math.Sign(targets[i]);
                return weights;
            }
        }

        return null;
    }
}
