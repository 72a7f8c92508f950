using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;

namespace SparrowSdp.Sdp.Kkt;

/// <summary>
/// Removes the error that the factorisation leaves in a direction's second equation; the others hold by construction. Near the
/// end the system's condition passes 10¹⁶, and its factor is only a preconditioner. Conjugate gradients then recover the weak
/// directions, and steps of least residual clear the rounding errors that those large corrections bring.
/// </summary>
internal sealed class Refinement(Embedding embedding, Residuals residuals)
{
    /// <summary>Each step costs about as much as a direction. More than these seldom make the error harmless.</summary>
    private const int ConjugateSteps = 8, LeastResidualSteps = 2;

    /// <summary>The error grows by up to about the inverse of this from one step to the next.</summary>
    private const double Needless = 0.01;

    private readonly double[] error = new double[embedding.Order];

    // A correction, the one before it, and what each adds to the error.
    private (Point Step, double[] Image) current = (embedding.NewPoint(), new double[embedding.Order]);
    private (Point Step, double[] Image) previous = (embedding.NewPoint(), new double[embedding.Order]);

    /// <summary>Whether the last direction was so accurate as it came that the next one will be accurate enough.</summary>
    public bool WasNeedless { get; private set; }

    private double RelativeError => Math.Sqrt(residuals.WeightedDot(error, error)) / residuals.HarmlessError;

    private bool IsHarmless => RelativeError <= 1;

    /// <summary>
    /// Makes G*(dComplement) + K dw + η r_unknowns small, for a direction at fixed τ. Returns what is left, over what is
    /// harmless.
    /// </summary>
    public double Refine(NewtonSolver solver, double eta, Point direction)
    {
        error.AsSpan().Clear();
        Vectors.Add(error, eta, residuals.Unknowns);
        embedding.AddEquations(direction, error);
        double first = RelativeError;
        WasNeedless = first <= Needless;
        if (first <= 1)
        {
            return first;
        }

        for (int step = 0; step < ConjugateSteps && solver.IsSymmetric && !IsHarmless; step++)
        {
            Precondition(solver);
            var w = current.Step.Unknowns.Span;
            if (step > 0)
            {
                Mix(-Vectors.Dot(w, previous.Image) / Vectors.Dot(previous.Step.Unknowns.Span, previous.Image));
            }

            double curvature = -Vectors.Dot(w, current.Image);
            if (!(curvature > 0))
            {
                break;
            }

            Take(Vectors.Dot(error, w) / curvature, direction);
        }

        for (int step = 0; step < (solver.IsSymmetric ? LeastResidualSteps : ConjugateSteps) && !IsHarmless; step++)
        {
            Precondition(solver);
            if (step > 0 && !solver.IsSymmetric)
            {
                double overlap = residuals.WeightedDot(current.Image, previous.Image);
                Mix(-overlap / residuals.WeightedDot(previous.Image, previous.Image));
            }

            Take(-residuals.WeightedDot(error, current.Image) / residuals.WeightedDot(current.Image, current.Image), direction);
        }

        return RelativeError;
    }

    private void Precondition(NewtonSolver solver)
    {
        (current, previous) = (previous, current);
        error.CopyTo(current.Step.Unknowns.Span);
        solver.Solve(current.Step);
        current.Image.AsSpan().Clear();
        embedding.AddEquations(current.Step, current.Image);
    }

    /// <summary>Adds a multiple of the previous correction to the current one, so that it undoes nothing of that.</summary>
    private void Mix(double factor)
    {
        current.Step.Add(factor, previous.Step);
        Vectors.Add(current.Image, factor, previous.Image);
    }

    private void Take(double length, Point direction)
    {
        if (double.IsFinite(length))
        {
            direction.Add(length, current.Step);
            Vectors.Add(error, length, current.Image);
        }
    }
}
