using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Dense;
using SparrowSdp.Sdp.InteriorPoint;

namespace SparrowSdp.Sdp.Kkt;

/// <summary>
/// Newton directions of the embedding. A direction cuts the three residuals r by the fraction η, and meets the linearised
/// complementarity conditions with right-hand side C:
/// <code>
/// G(dw) + g dτ − dInput       = −η r_input        dZ·S + Z·dS = C
/// G*(dOutput) + K dw − q dτ   = −η r_unknowns     τ dκ + κ dτ = C_κ
/// qᵀdw + ⟨g, dOutput⟩ + dκ    = −η r_gap
/// </code>
/// It is a solution at fixed τ plus the multiple of one direction with dτ = τ that meets the last equation. That one is found as
/// the point itself plus a small change, because W(g) would be of order 1/μ and cancel.
/// </summary>
internal sealed class NewtonSystem(Embedding embedding, Residuals residuals, Point point)
{
    private const int MaxRefinements = 6;

    private readonly ReducedSystem system = new(embedding);
    private readonly Point alongTau = embedding.NewPoint();
    private readonly Flat ofResidual = embedding.NewConeVector(), ofPrediction = embedding.NewConeVector();
    private readonly Flat particular = embedding.NewConeVector();
    private readonly double[] error = new double[embedding.Order], change = new double[embedding.Order];
    private double gapAlongTau;

    /// <summary>Linearises at the point, whose residuals must be up to date. False if rounding errors prevent it.</summary>
    public bool TryFactor()
    {
        foreach (var cone in embedding.Cones)
        {
            if (!cone.TryLinearize(point))
            {
                return false;
            }

            cone.Respond(residuals.Input, ofResidual);
            cone.Predict(point, ofPrediction);
        }

        if (!system.TryFactor())
        {
            return false;
        }

        // The point itself adds r to the residuals and 2ZS to C; the change takes both away again.
        Vectors.SetSum(particular.Span, ofResidual.Span, 2, ofPrediction.Span);
        SolveAtFixedTau(1, -2 * point.Kappa, alongTau);
        alongTau.Add(1, point);
        gapAlongTau = embedding.GapEquation(alongTau);
        return double.IsFinite(gapAlongTau) && gapAlongTau != 0;
    }

    /// <summary>The direction to zero residuals and μ = 0.</summary>
    public void Predict(Point predictor)
    {
        Vectors.SetSum(particular.Span, ofResidual.Span, 1, ofPrediction.Span);
        SolveAtFixedTau(1, -point.Kappa, predictor);
        MeetGapEquation(residuals.Gap, predictor);
    }

    /// <summary>Mehrotra's direction to σ times the residuals and σμ. The predictor is overwritten.</summary>
    public void Correct(double sigma, Point predictor, Point direction)
    {
        double eta = 1 - sigma, mu = sigma * residuals.Mu;
        foreach (var cone in embedding.Cones)
        {
            cone.Correct(mu, predictor, particular);
        }

        Vectors.Add(particular.Span, 1, ofPrediction.Span);
        Vectors.Add(particular.Span, eta, ofResidual.Span);
        SolveAtFixedTau(eta, (mu - predictor.Tau * predictor.Kappa) / point.Tau - point.Kappa, direction);
        MeetGapEquation(eta * residuals.Gap, direction);
        Refine(eta, direction, predictor);
    }

    /// <summary>With dOutput = particular − W G(dw), the second equation is (G*WG − K) dw = G*(particular) + η r_unknowns.</summary>
    private void SolveAtFixedTau(double eta, double kappa, Point direction)
    {
        var w = direction.Unknowns.Span;
        w.Clear();
        Vectors.Add(w, eta, residuals.Unknowns);
        embedding.AddAdjoint(particular, w);
        SolveHomogeneous(direction);
        Vectors.Add(direction.Input.Span, eta, residuals.Input.Span);
        Vectors.Add(direction.Output.Span, 1, particular.Span);
        direction.Kappa = kappa;
    }

    /// <summary>Turns the right-hand side that the direction's unknowns hold into dw, G(dw) and −W G(dw).</summary>
    private void SolveHomogeneous(Point direction)
    {
        system.Solve(direction.Unknowns.Span);
        direction.Input.Span.Clear();
        embedding.AddImage(direction.Unknowns.Span, 0, direction.Input);
        foreach (var cone in embedding.Cones)
        {
            cone.Respond(direction.Input, direction.Output);
        }

        (direction.Tau, direction.Kappa) = (0, 0);
    }

    private void MeetGapEquation(double residual, Point direction) =>
        direction.Add(-(residual + embedding.GapEquation(direction)) / gapAlongTau, alongTau);

    /// <summary>Only the second equation depends on the factorisation. Each correction is scaled to leave the least error in it.</summary>
    private void Refine(double eta, Point direction, Point correction)
    {
        error.AsSpan().Clear();
        Vectors.Add(error, eta, residuals.Unknowns);
        embedding.AddEquations(direction, error);
        double size = residuals.WeightedDot(error, error), harmless = residuals.HarmlessError * residuals.HarmlessError;
        for (int pass = 0; pass < MaxRefinements && size > harmless; pass++)
        {
            error.CopyTo(correction.Unknowns.Span);
            SolveHomogeneous(correction);
            MeetGapEquation(0, correction);
            change.AsSpan().Clear();
            embedding.AddEquations(correction, change);
            double step = -residuals.WeightedDot(error, change) / residuals.WeightedDot(change, change);
            Vectors.Add(error, step, change);
            double before = size;
            size = residuals.WeightedDot(error, error);
            if (!(size < 0.8 * before))
            {
                return;
            }

            direction.Add(step, correction);
        }
    }
}
