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
        var signals = inner.Divide(problem.Data.Factor.AdjointTimes(steering));
        Dual = Remainder(problem.Data.Factor, signals);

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
    public ComplexMatrix Solve(ComplexMatrix z) => Remainder(z, inner.Divide(z.AdjointTimes(Steering)));

    /// <summary>ZᴴQ⁻¹Z for the leading columns of a Z that begins with A.</summary>
    public ComplexMatrix InnerProducts(ComplexMatrix z, int columns)
    {
        var products = z.Gram(columns);
        var whitened = inner.DivideByAdjoint(products.SelectColumns(0, Fit.Count));
        products.AddProductWithAdjoint(-1, whitened, whitened);
        products.Scale(1 / Shift);
        return products;
    }

    /// <summary>(Z − AX)/μ, given Xᴴ.</summary>
    private ComplexMatrix Remainder(ComplexMatrix z, ComplexMatrix adjointCoefficients)
    {
        var result = z.Times(1 / Shift);
        result.AddProductWithAdjoint(-1 / Shift, Steering, adjointCoefficients);
        return result;
    }
}
