using SparrowSdp.Sdp;
using SparrowSdp.Sparrow.Formulations;
using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Sparrow.Rivals;

/// <summary>GLS: SPICE's criteria with a Toeplitz matrix T ⪰ 0 for R₀. T's least eigenvalue is the noise, and the rest the sources.</summary>
internal static class GridlessSpice
{
    private const int Longest = 256;

    /// <summary>Minimises tr(R₀⁻¹R²) + tr R₀.</summary>
    public static Fit Undersampled(Problem problem)
    {
        Lattice.Check(problem.Data.Array, "gls-us", Longest);
        var b = problem.Data.Factor;

        // R² = B(BᴴB)Bᴴ, so its factor needs no more columns than R has rank.
        return Solve(problem, b.Times(Cholesky.Semidefinite(b.Gram())), ComplexMatrix.Identity(b.Rows));
    }

    /// <summary>Minimises tr(R₀⁻¹R) + tr(R⁻¹R₀).</summary>
    public static Fit Oversampled(Problem problem)
    {
        Lattice.Check(problem.Data.Array, "gls-os", Longest);
        return Solve(problem, problem.Data.Factor, Spice.Whitener(problem.Data, "gls").Adjoint());
    }

    /// <summary>Minimises tr(CᴴR₀⁻¹C) + tr(WᴴR₀W).</summary>
    private static Fit Solve(Problem problem, ComplexMatrix target, ComplexMatrix weight)
    {
        var array = problem.Data.Array;
        var (j, c) = (Lattice.Selection(array), Lattice.Sorted(array, target).ToMathNet());
        var wwh = Lattice.Sorted(array, weight).OuterGram().ToMathNet();

        var model = new Model();
        var t = model.HermitianToeplitz(array.Length);
        var u = model.Hermitian(c.ColumnCount);
        var r0 = j * t * j.H;
        model.Psd(Block([u, c.H], [c, r0]));
        if (array.Length > array.Count)
        {
            model.Psd(t);
        }

        model.Minimize(u.Trace() + (wwh * r0).Trace());

        var solution = model.Solve(new() { Tolerance = 1e-9, Threads = problem.Options.Threads ?? Environment.ProcessorCount }, problem.Cancellation);
        problem.Cancellation.ThrowIfCancellationRequested();
        return Lattice.Decompose(array, ComplexMatrix.From(solution.Value(t))) with { Shortfall = solution.DimacsErrors.Max(Math.Abs) };
    }
}
