using System.Numerics;

namespace SparrowSdp.Sparrow.Solvers;

/// <summary>The real-linear equation D + Σₖ Re⟨Wₖ, D⟩ Wₖ = G, where Wₖ is column k of U times row k of V.</summary>
internal static class RankOneSum
{
    /// <summary>D, by the smaller of two real systems; null if rounding makes that indefinite. G may be overwritten.</summary>
    public static ComplexMatrix? Solve(ComplexMatrix u, ComplexMatrix v, ComplexMatrix g) =>
        u.Columns <= 2 * g.Rows * g.Columns ? ByTerms(u, v, g) : ByEntries(u, v, g);

    // Woodbury's identity: D = G − ΣtₖWₖ, with (I + [Re⟨Wᵢ, Wⱼ⟩]) t = [Re⟨Wₖ, G⟩].
    private static ComplexMatrix? ByTerms(ComplexMatrix u, ComplexMatrix v, ComplexMatrix g)
    {
        ComplexMatrix left = u.Gram(), right = v.OuterGram(), pulls = g.TimesAdjoint(v);
        var t = SolveShifted(u.Columns, (i, j) => RealDot(left[i, j], right[i, j]), k => ComplexMatrix.RealDot(u, k, pulls, k));
        return t is null ? null : g.AddProduct(-1, u.Copy().ScaleColumns(k => t[k]), v);
    }

    // The unknowns are the real and imaginary parts of D's entries, column after column.
    private static ComplexMatrix? ByEntries(ComplexMatrix u, ComplexMatrix v, ComplexMatrix g)
    {
        int Row(int unknown) => unknown / 2 % g.Rows;
        int Column(int unknown) => unknown / 2 / g.Rows;
        static double Part(int unknown, Complex entry) => unknown % 2 == 0 ? entry.Real : entry.Imaginary;

        // For each unknown, that part of every Wₖ.
        double[][] parts = Array.ConvertAll(Reals.Range(2 * g.Rows * g.Columns), n =>
            Array.ConvertAll(Reals.Range(v.Rows), k => Part(n, u[Row(n), k] * v[k, Column(n)])));
        var d = SolveShifted(parts.Length, (i, j) => Vectors.Dot(parts[i], parts[j]), n => Part(n, g[Row(n), Column(n)]));
        Complex Entry(int index) => new(d[2 * index], d[(2 * index) + 1]);
        return d is null ? null : new(g.Rows, g.Columns, (i, j) => Entry(i + (j * g.Rows)));
    }

    /// <summary>The x with (I + Gram) x = b.</summary>
    private static double[]? SolveShifted(int order, Func<int, int, double> gram, Converter<int, double> b) =>
        new SymmetricMatrix(order, (i, j) => gram(i, j) + (i == j ? 1 : 0)).Solve(Array.ConvertAll(Reals.Range(order), b), 0);
}
