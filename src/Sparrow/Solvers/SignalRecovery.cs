using SparrowSdp.Sparrow.Numerics;

namespace SparrowSdp.Sparrow.Solvers;

/// <summary>The way back from magnitudes to signals.</summary>
internal static class SignalRecovery
{
    /// <summary>X = SAᴴ(ASAᴴ + λI)⁻¹Y, with S = diag(s).</summary>
    public static ComplexMatrix Of(ComplexMatrix a, double[] s, double lambda, ComplexMatrix y)
    {
        // With C = AS^½ the filter (CCᴴ + λI)⁻¹C equals C(CᴴC + λI)⁻¹. The smaller Gram matrix is the better conditioned too.
        double[] roots = Array.ConvertAll(s, Math.Sqrt);
        int[] used = [.. Enumerable.Range(0, s.Length).Where(k => s[k] > 0)];
        var c = a.Gather(used, k => roots[k]);
        bool narrow = c.Columns <= c.Rows;
        var gram = narrow ? c.Gram() : c.OuterGram();
        gram.AddToDiagonal(Math.Max(lambda, 1e-14 * c.SquaredNorm()));
        var factor = Cholesky.InPlace(gram)!;
        var filter = narrow ? factor.Divide(c) : factor.Divide(c.Adjoint()).Adjoint();

        ComplexMatrix rows = y.AdjointTimes(filter), x = new(y.Columns, s.Length);
        for (int j = 0; j < used.Length; j++)
        {
            x.AddToColumn(used[j], roots[used[j]], rows, j);
        }

        return x.Adjoint();
    }
}
