using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>An equation ⟨A, X⟩ = 0 on a cone's complement X, where A = ±Σ vvᴴ. It holds only if Xv = 0 for each v.</summary>
/// <param name="Unknown">The unknown whose equation it is.</param>
/// <param name="Vectors">The v.</param>
/// <param name="Peak">The diagonal entry of A that is largest in size.</param>
internal sealed record NullEquation(int Unknown, Complex[][] Vectors, double Peak)
{
    /// <summary>An eigenvalue below this, times the order, is what rounding leaves of a zero.</summary>
    private const double Rounding = 2e-15;

    /// <summary>The eigenvector of a smaller eigenvalue is too inexact to define a face.</summary>
    private const double LeastEigenvalue = 1e-5;

    /// <summary>The null equations of each block.</summary>
    public static List<NullEquation>[] FindAll(MixedProgram program)
    {
        // Only an unknown that has no cost, and appears in one block and nowhere else, can have one.
        var places = new int[program.Cost.Length];
        foreach (var (block, _) in program.Blocks)
        {
            for (int start = 0; start < block.Terms.Length; start = ConeBlock.RunEnd(block.Terms, start))
            {
                places[block.Terms[start].Variable]++;
            }
        }

        Array.ForEach(program.Equalities, a => places[a.Variable] = places[a.Row] = 2);
        return Array.ConvertAll(program.Blocks, mixed =>
        {
            var (block, split) = mixed;
            List<NullEquation> found = [];
            for (int start = 0, end; start < block.Terms.Length && block.Cone.IsMatrix && split % block.Cone.Size == 0;
                start = end)
            {
                end = ConeBlock.RunEnd(block.Terms, start);
                int unknown = block.Terms[start].Variable;
                if (places[unknown] == 1 && program.Cost[unknown] == 0
                    && Of(block, block.Terms.AsSpan(start..end), split > 0) is { } one)
                {
                    found.Add(one);
                }
            }

            return found;
        });
    }

    /// <summary>
    /// Whether a program would probably show null equations in the standard form: a matrix has a zero on its diagonal, or an
    /// equality with no constant weighs the diagonal of one matrix variable with one sign.
    /// </summary>
    public static bool IsLikelyIn(ConicData data, List<Owner>[] owners)
    {
        if (Array.Exists(data.Blocks, HasZeroOnDiagonal))
        {
            return true;
        }

        if (!Array.Exists(data.Blocks, block => block.Cone.IsMatrix))
        {
            return false;
        }

        var equalities =
            Array.FindAll(data.Blocks, block => block.Cone.Kind == ConeKind.Zero && block.Constant.Length < block.Cone.Size);
        var places = new Owner?[equalities.Length > 0 ? data.Cost.Length : 0];
        foreach (var owner in places.Length > 0 ? owners.SelectMany(ofBlock => ofBlock) : [])
        {
            places[owner.Variable] ??= data.Blocks[owner.Block] is { Cone.IsMatrix: true, Constant: [] } ? owner : null;
        }

        return Array.Exists(equalities, block =>
        {
            HashSet<int> withConstant = [.. block.Constant.Select(entry => entry.Row)];
            return block.Terms.Where(term => !withConstant.Contains(term.Row)).GroupBy(term => term.Row).Any(WeighsOneDiagonal);
        });

        bool WeighsOneDiagonal(IEnumerable<Entry> row) =>
            row.All(term => places[term.Variable] is { } owner && owner.Block == places[row.First().Variable]!.Value.Block)
            && row.Where(term => places[term.Variable]!.Value.At.Row == places[term.Variable]!.Value.At.Column)
                .DistinctBy(term => term.Re * places[term.Variable]!.Value.Coefficient > 0).Count() == 1;
    }

    private static bool HasZeroOnDiagonal(ConeBlock block)
    {
        var isFilled = new bool[block.Cone.IsMatrix && block.Basis.Length == 0 ? block.Cone.Size : 0];
        foreach (var entries in isFilled.Length > 0 ? (Entry[][])[block.Constant, block.Terms] : [])
        {
            foreach (ref readonly var entry in entries.AsSpan())
            {
                isFilled[entry.Row] |= entry.Row == entry.Column;
            }
        }

        return isFilled.AsSpan().Contains(false);
    }

    private static NullEquation? Of(ConeBlock block, ReadOnlySpan<Entry> entries, bool isVariable)
    {
        int n = block.Cone.Size;
        if (entries is [var factored] && factored.Row >= n && factored.Row == factored.Column)
        {
            var v = block.Basis[factored.Row - n];
            return new NullEquation(factored.Variable, [v], factored.Re * Math.Pow(v.Max(Complex.Abs), 2));
        }

        // In an LMI, a free diagonal entry is common and does no harm, so only a matrix variable is searched further.
        return isVariable && MayBeSemidefinite(entries, n) ? Factor(entries.ToArray(), n) : null;
    }

    /// <summary>A quick test that most equations fail: the first entry is on the diagonal, which has one sign.</summary>
    private static bool MayBeSemidefinite(ReadOnlySpan<Entry> entries, int order)
    {
        bool passes = entries[0].Row == entries[0].Column;
        for (int i = 0; i < entries.Length && passes; i++)
        {
            passes = entries[i].Column < order && (entries[i].Row != entries[i].Column || entries[i].Re * entries[0].Re > 0);
        }

        return passes;
    }

    /// <summary>The v are the eigenvectors of A, taken on the rows that it fills and with its diagonal scaled to 1.</summary>
    private static NullEquation? Factor(Entry[] entries, int order)
    {
        Entry[] diagonal = Array.FindAll(entries, entry => entry.Row == entry.Column);
        var places = diagonal.Index().ToDictionary(pair => pair.Item.Row, pair => pair.Index);
        double[] roots = Array.ConvertAll(diagonal, entry => Math.Sqrt(Math.Abs(entry.Re)));
        var scaled = Matrix<Complex>.Build.Dense(roots.Length, roots.Length);
        foreach (var entry in entries)
        {
            if (!places.TryGetValue(entry.Row, out int i) || !places.TryGetValue(entry.Column, out int j))
            {
                return null;
            }

            scaled[i, j] = Math.Sign(entries[0].Re) * entry.Value / (roots[i] * roots[j]);
            scaled[j, i] = Complex.Conjugate(scaled[i, j]);
        }

        var eigensystem = Eigensystem.Of(scaled);
        var eigenvectors = eigensystem.Vectors;
        List<Complex[]> vectors = [];
        foreach (var (k, value) in eigensystem.Values.Index().Where(pair => Math.Abs(pair.Item) > Rounding * roots.Length))
        {
            if (value < LeastEigenvalue)
            {
                return null;
            }

            vectors.Add([.. Enumerable.Range(0, order).Select(row =>
                places.TryGetValue(row, out int i) ? roots[i] * eigenvectors[i, k] : Complex.Zero)]);
        }

        return new NullEquation(entries[0].Variable, [.. vectors], diagonal.MaxBy(entry => entry.Size).Re);
    }
}
