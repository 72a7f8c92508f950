using SparrowSdp.Sparrow.Formulations;
using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Sparrow.Rivals;

/// <summary>
/// GLS: SPICE's criteria with a Toeplitz T ⪰ 0 for R₀. T's least eigenvalue is the noise, and the rest the sources.
/// </summary>
internal static class GridlessSpice
{
    /// <summary>Minimises tr(R₀⁻¹R²) + tr R₀. R² = B(BᴴB)Bᴴ, so its factor needs no more columns than R has rank.</summary>
    public static Fit Undersampled(Problem problem)
    {
        var (program, b) = (new ToeplitzProgram(problem), problem.Data.Factor);
        return Solve(problem, program, b.Times(Cholesky.Semidefinite(b.Gram())), ComplexMatrix.Identity(b.Rows));
    }

    /// <summary>Minimises tr(R₀⁻¹R) + tr(R⁻¹R₀).</summary>
    public static Fit Oversampled(Problem problem) =>
        Solve(problem, new(problem), problem.Data.Factor, Spice.Whitener(problem.Data, "gls").Adjoint());

    /// <summary>Minimises tr U + tr(WWᴴR₀) subject to [U, Cᴴ; C, R₀] ⪰ 0, where R₀ is T at the sensors.</summary>
    private static Fit Solve(Problem problem, ToeplitzProgram program, ComplexMatrix target, ComplexMatrix weight)
    {
        var (model, t, c) = (program.Model, program.Toeplitz, program.Constant(target));
        var (u, r0) = (model.Hermitian(c.Columns), program.AtSensors(t));
        model.Psd(Block([u, c.H], [c, r0]));
        if (t.Rows > r0.Rows)
        {
            model.Psd(t);
        }

        model.Minimize(u.Trace() + (Lattice.Sorted(problem.Data.Array, weight).OuterGram().ToMathNet() * r0).Trace());

        // No polish follows, so the solver is asked for a digit more than usual.
        var solution = model.Solve(problem.SolverOptions() with { Tolerance = 1e-9 }, problem.Cancellation);
        problem.Cancellation.ThrowIfCancellationRequested();
        var fit = Lattice.Decompose(problem.Data.Array, ComplexMatrix.From(solution.Value(t)));
        return fit with { Shortfall = solution.DimacsErrors.Max(Math.Abs) };
    }
}
