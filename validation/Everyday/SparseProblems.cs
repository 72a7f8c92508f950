using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp;
using static SparrowSdp.Sdp.Expression;
using static SparrowSdp.Validation.Everyday.Draw;

namespace SparrowSdp.Validation.Everyday;

/// <summary>Problems with many unknowns and few coefficients for each, and with planted optima.</summary>
internal static class SparseProblems
{
    /// <summary>A coefficient of a sparse matrix takes a number and an index.</summary>
    private const int BytesPerCoefficient = 12;

    /// <summary>Minimise cᵀx subject to 0 ≤ x ≤ 1 and one equation.</summary>
    public static Problem Knapsack(int n) => Boxed(Normal(1, n, seed: 30).PointwiseAbs(), 1, n);

    /// <summary>Minimise cᵀx subject to Ax = b and 0 ≤ x ≤ 2, with a few entries of each column in random rows.</summary>
    public static Problem LinearProgram(int m, int n, int perColumn)
    {
        var random = new Random(31);
        var entries = Enumerable.Range(0, n).SelectMany(j => Enumerable.Range(0, perColumn)
            .Select(k => k == 0 ? j % m : random.Next(m)).Distinct().Select(i => (i, j, 0.5 + random.NextDouble())));
        return Boxed(CreateMatrix.SparseOfIndexed(m, n, entries.ToList()), 2, n * perColumn);
    }

    /// <summary>
    /// Denoising by total variation: minimise ‖x − y‖² + Σ|xᵢ₊₁ − xᵢ|. The planted x is a staircase, and y = x + Dᵀs/2 for the
    /// differences D and a subgradient s of the sum.
    /// </summary>
    public static Problem Banded(int n)
    {
        const int Tread = 20;
        var (levels, random) = (Normal(n / Tread + 1, seed: 32), new Random(33));
        var best = CreateVector.Dense(n, i => levels[i / Tread]);

        // Math.NET would fill a long vector on several threads, which must not share the generator.
        double[] signs = [.. Enumerable.Range(0, n + 1).Select(i => i == 0 || i == n ? 0
            : i % Tread == 0 ? Math.Sign(best[i] - best[i - 1]) : 1.8 * random.NextDouble() - 0.9)];
        var y = best.MapIndexed((i, level) => level + (signs[i] - signs[i + 1]) / 2);
        double Cost(Vector<double> x) => (x - y) * (x - y) + (x.SubVector(1, n - 1) - x.SubVector(0, n - 1)).L1Norm();

        return new(8.0 * n, model =>
        {
            var x = model.Real(n);
            model.Minimize(SumOfSquares(x - y) + Norm(x[1..] - x[..^1], 1));
            return solution => Error(Cost(Column(solution, x)), Cost(best));
        });
    }

    /// <summary>
    /// The first m entries of the planted x are inside the box, and the reduced costs push the rest to its sides.
    /// </summary>
    private static Problem Boxed(Matrix<double> a, double upper, int coefficients)
    {
        var reduced = Normal(a.ColumnCount, seed: 34);
        reduced.ClearSubVector(0, a.RowCount);
        var best = reduced.Map(cost => upper * (1 - Math.Sign(cost)) / 2, MathNet.Numerics.LinearAlgebra.Zeros.Include);
        var (b, c) = (a * best, a.TransposeThisAndMultiply(Normal(a.RowCount, seed: 35)) + reduced);
        return new((double)BytesPerCoefficient * coefficients + 8 * a.ColumnCount, model =>
        {
            var x = model.Nonnegative(a.ColumnCount);
            model.AtMost(x, upper);
            model.Equal(a * x, b);
            model.Minimize(c.H * x);
            return solution =>
            {
                var found = Column(solution, x);
                double outside = Math.Max(-found.Minimum(), found.Maximum() - upper) / upper;
                return Math.Max(Math.Max(outside, (a * found - b).InfinityNorm() / b.InfinityNorm()), Error(c * found, c * best));
            };
        });
    }
}
