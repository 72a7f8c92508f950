using System.Numerics;
using System.Runtime.InteropServices;
using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Conic;

/// <summary>
/// The constraint h + Σ xᵢFᵢ ∈ K, with sparse h and Fᵢ. A matrix coefficient that is dense but of low rank stays short:
/// Fᵢ = B Eᵢ Bᴴ with B = [I, <see cref="Basis"/>], and the entries are those of Eᵢ. An index from the cone's size on
/// therefore names a basis vector.
/// </summary>
internal sealed class ConeBlock(Cone cone, Entry[] constant, Entry[] terms, Complex[][] basis)
{
    public Cone Cone { get; } = cone;

    /// <summary>The entries of h, in order. They never name a basis vector.</summary>
    public Entry[] Constant { get; } = constant;

    /// <summary>The entries of every Eᵢ, in order, with no zeros and no place twice.</summary>
    public Entry[] Terms { get; } = terms;

    public Complex[][] Basis { get; } = basis;

    public bool IsFinite => Array.TrueForAll(Constant, entry => Complex.IsFinite(entry.Value))
        && Array.TrueForAll(Terms, entry => Complex.IsFinite(entry.Value))
        && Array.TrueForAll(Basis, vector => Array.TrueForAll(vector, Complex.IsFinite));

    /// <summary>Roughly the number of terms in <see cref="Expanded"/>.</summary>
    public double ExpandedCount
    {
        get
        {
            if (Basis.Length == 0)
            {
                return Terms.Length;
            }

            var lengths = Array.ConvertAll(Basis, vector => (double)vector.Length - vector.AsSpan().Count(Complex.Zero));
            return Terms.Sum(term => Length(term.Row) * Length(term.Column));

            double Length(int index) => index < Cone.Size ? 1 : lengths[index - Cone.Size];
        }
    }

    /// <summary>Builds a block from entries in any order; those at one place add up. The list is used as scratch.</summary>
    public static ConeBlock From(Cone cone, List<Entry> constant, List<Entry> terms, Complex[][]? basis = null) =>
        new(cone, EntrySort.Normalize(CollectionsMarshal.AsSpan(constant)), EntrySort.Normalize(CollectionsMarshal.AsSpan(terms)),
            basis ?? []);

    /// <summary>Where the entries of the variable that <c>entries[start]</c> belongs to end.</summary>
    public static int RunEnd(ReadOnlySpan<Entry> entries, int start)
    {
        int end = start + 1;
        while (end < entries.Length && entries[end].Variable == entries[start].Variable)
        {
            end++;
        }

        return end;
    }

    /// <summary>The variables that have entries, in order.</summary>
    public static int[] Variables(ReadOnlySpan<Entry> terms)
    {
        int count = 0;
        for (int start = 0; start < terms.Length; start = RunEnd(terms, start))
        {
            count++;
        }

        var variables = new int[count];
        for (int i = 0, start = 0; i < count; start = RunEnd(terms, start))
        {
            variables[i++] = terms[start].Variable;
        }

        return variables;
    }

    /// <summary>The number of entries in each of so many rows.</summary>
    public static int[] RowLengths(ReadOnlySpan<Entry> terms, int rows)
    {
        var lengths = new int[rows];
        foreach (ref readonly var term in terms)
        {
            lengths[term.Row]++;
        }

        return lengths;
    }

    /// <summary>The entries of each variable in turn.</summary>
    public static IEnumerable<ArraySegment<Entry>> Runs(ArraySegment<Entry> terms)
    {
        for (int start = 0, end; start < terms.Count; start = end)
        {
            end = RunEnd(terms, start);
            yield return terms[start..end];
        }
    }

    /// <summary>The number of terms in each row of a cone of vectors.</summary>
    public int[] RowLengths() => RowLengths(Terms, Cone.Size);

    /// <summary>The same constraint with every coefficient written out, and no basis.</summary>
    public ConeBlock Expanded()
    {
        if (Basis.Length == 0)
        {
            return this;
        }

        var vectors = Array.ConvertAll(Basis, Nonzeros);
        List<Entry> terms = [], one = [];
        for (int start = 0, end; start < Terms.Length; start = end)
        {
            end = RunEnd(Terms, start);
            one.Clear();
            foreach (var entry in Terms.AsSpan(start..end))
            {
                AddOuterProduct(one, entry, Vector(entry.Row), Vector(entry.Column));
            }

            terms.AddRange(EntrySort.Normalize(CollectionsMarshal.AsSpan(one)));
        }

        return new ConeBlock(Cone, Constant, [.. terms], []);

        (int, Complex)[] Vector(int index) => index < Cone.Size ? [(index, Complex.One)] : vectors[index - Cone.Size];
    }

    private static (int, Complex)[] Nonzeros(Complex[] vector)
    {
        List<(int, Complex)> nonzeros = [];
        for (int i = 0; i < vector.Length; i++)
        {
            if (vector[i] != Complex.Zero)
            {
                nonzeros.Add((i, vector[i]));
            }
        }

        return [.. nonzeros];
    }

    /// <summary>Adds v p qᴴ and, for an entry off the diagonal, its adjoint.</summary>
    private static void AddOuterProduct(List<Entry> target, Entry entry, (int, Complex)[] p, (int, Complex)[] q)
    {
        bool square = entry.Row == entry.Column;
        foreach (var (column, right) in q)
        {
            Interruption.Poll(p.Length);
            var scaled = entry.Value * Complex.Conjugate(right);
            foreach (var (row, left) in p)
            {
                if (!square || row <= column)
                {
                    target.Add(Entry.At(entry.Variable, row, column, (!square && row == column ? 2 : 1) * left * scaled));
                }
            }
        }
    }
}
