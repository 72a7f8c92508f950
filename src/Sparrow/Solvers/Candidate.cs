using SparrowSdp.Sparrow.Arrays;
using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;

namespace SparrowSdp.Sparrow.Solvers;

/// <summary>
/// Gridless SPARROW's objective at given atoms, with nothing M×M. With μ = λ + floor and H = AᴴA + μS⁻¹, Woodbury's identity
/// turns Q = ASAᴴ + μI into Q⁻¹ = (I − AH⁻¹Aᴴ)/μ.
/// </summary>
internal sealed class Candidate
{
    private readonly Cholesky inner;
    private PeakSearch? peaks;

    private Candidate(Problem problem, Fit fit, ComplexMatrix steering, Cholesky inner)
    {
        (Problem, Fit, Steering, this.inner) = (problem, fit, steering, inner);
        Dual = Solve(problem.Data.Factor, out var signals);

        // tr(BᴴQ⁻¹B) is the minimum over X of ‖B − AX‖²/μ + Σ‖xₖ‖²/sₖ. In this form an error in X only raises it, and barely.
        Objective = (Shift * Dual.SquaredNorm()) + fit.Floor;
        for (int k = 0; k < fit.Count; k++)
        {
            Objective += (signals.SquaredNorm(k) / fit.Magnitudes[k]) + fit.Magnitudes[k];
        }
    }

    public Problem Problem { get; }

    public Fit Fit { get; }

    /// <summary>A.</summary>
    public ComplexMatrix Steering { get; }

    /// <summary>W = Q⁻¹B.</summary>
    public ComplexMatrix Dual { get; }

    public double Objective { get; }

    public PeakSearch Peaks => peaks ??= new PeakSearch(Problem.Data.Array, Pattern.Of(Problem.Data.Array, Dual));

    private double Shift => Problem.Lambda + Fit.Floor;

    /// <summary>Null if the atoms are dependent to within rounding.</summary>
    public static Candidate? At(Problem problem, Fit fit)
    {
        var steering = problem.Data.Array.Steering(fit.Frequencies);
        var h = steering.Gram();
        for (int k = 0; k < fit.Count; k++)
        {
            h[k, k] += (problem.Lambda + fit.Floor) / fit.Magnitudes[k];
        }

        return Cholesky.InPlace(h) is { } inner ? new Candidate(problem, fit, steering, inner) : null;
    }

    public Certificate Certify() => Certificate.Of(Objective, Problem.Data.Factor, Dual, Problem.Lambda, Peaks.Bound);

    /// <summary>Q⁻¹Z.</summary>
    public ComplexMatrix Solve(ComplexMatrix z) => Solve(z, out _);

    private ComplexMatrix Solve(ComplexMatrix z, out ComplexMatrix adjointCoefficients)
    {
        adjointCoefficients = inner.Divide(z.AdjointTimes(Steering));
        var result = z.Times(1 / Shift);
        result.AddProductWithAdjoint(-1 / Shift, Steering, adjointCoefficients);
        return result;
    }
}
