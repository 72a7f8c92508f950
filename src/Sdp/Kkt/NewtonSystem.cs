using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;

namespace SparrowSdp.Sdp.Kkt;

/// <summary>
/// Newton directions of the embedding. A direction cuts the three residuals r by the fraction η, and meets the linearised
/// complementarity conditions with right-hand side C:
/// <code>
/// G(dw) + g dτ − dAffine        = −η r_affine       dZ·S + Z·dS = C
/// G*(dComplement) + K dw − q dτ = −η r_unknowns     τ dκ + κ dτ = C_κ
/// qᵀdw + ⟨g, dComplement⟩ + dκ  = −η r_gap
/// </code>
/// It is a solution at fixed τ plus the multiple of one direction with dτ = τ that meets the last equation. That one is found as
/// the point itself plus a small change, because W(g) would be of order 1/μ and cancel. A direction may also hold τ and
/// leave the last equation out, which makes it a Newton step on the program itself.
/// </summary>
internal sealed class NewtonSystem(Embedding embedding, NewtonSolver solver, Residuals residuals, Point point)
{
    /// <summary>An error of this many times the harmless one is a third of the residuals.</summary>
    private const double SpoilingError = 100;

    /// <summary>A product within this factor of σμ is well centred.</summary>
    private const double CentredSpread = 5;

    private readonly Refinement refinement = new(embedding, residuals);
    private readonly Point alongTau = embedding.NewPoint();
    private readonly Flat ofResidual = embedding.NewConeVector(), ofPrediction = embedding.NewConeVector();
    private readonly Flat particular = embedding.NewConeVector();
    private double gapAlongTau, error;
    private (double Mu, double Eta, double Kappa) corrector;
    private bool holdsTau;

    /// <summary>A new one takes effect at the next factorisation.</summary>
    public NewtonSolver Solver { get; set; } = solver;

    /// <summary>Whether rounding errors in the last direction were small beside the residuals.</summary>
    public bool IsAccurate => error <= 1;

    /// <summary>Whether they were so large that a step would hardly cut the residuals.</summary>
    public bool IsSpoilt => !(error <= SpoilingError);

    /// <summary>Linearises at the point, whose residuals must be up to date. False if rounding errors prevent it.</summary>
    public bool TryFactor(bool holdsTau)
    {
        this.holdsTau = holdsTau;
        if (residuals.IsAffineMet)
        {
            ofResidual.Clear();
        }

        foreach (var cone in embedding.Cones)
        {
            if (!cone.TryLinearize(point))
            {
                return false;
            }

            cone.Predict(point, ofPrediction);
            if (!residuals.IsAffineMet)
            {
                cone.Respond(residuals.Affine, ofResidual);
            }
        }

        return Solver.TryFactor() && (holdsTau || TrySolveAlongTau());
    }

    /// <summary>The direction to zero residuals and μ = 0. It only guides the corrector, so it is seldom checked.</summary>
    public void Predict(Point predictor)
    {
        particular.SetSum(ofResidual, 1, ofPrediction);
        SolveAtFixedTau(1, -point.Kappa, predictor, isRefined: !refinement.WasNeedless);
        MeetGapEquation(residuals.Gap, predictor);
    }

    /// <summary>Mehrotra's direction to σμ and 1 − η times the residuals. Unless τ is held, η must be 1 − σ.</summary>
    public void Correct(double sigma, double eta, Point predictor, Point direction)
    {
        double mu = sigma * residuals.Mu;
        foreach (var cone in embedding.Cones)
        {
            cone.Correct(mu, predictor, particular);
        }

        particular.Add(1, ofPrediction);
        particular.Add(eta, ofResidual);
        corrector = (mu, eta, (mu - predictor.Tau * predictor.Kappa) / point.Tau - point.Kappa);
        SolveCorrector(direction);
    }

    /// <summary>The last corrector again, changed so that a step along the direction given ends better centred.</summary>
    public void Recentre(Point direction, double step, Point result)
    {
        var range = new ProductRange(corrector.Mu / CentredSpread, corrector.Mu * CentredSpread);
        foreach (var cone in embedding.Cones)
        {
            cone.Recentre(point, direction, step, range, particular);
        }

        corrector.Kappa +=
            range.Correction((point.Tau + step * direction.Tau) * (point.Kappa + step * direction.Kappa)) / point.Tau;
        SolveCorrector(result);
    }

    private void SolveCorrector(Point direction)
    {
        SolveAtFixedTau(corrector.Eta, corrector.Kappa, direction);
        MeetGapEquation(corrector.Eta * residuals.Gap, direction);
    }

    private bool TrySolveAlongTau()
    {
        // The point itself adds r to the residuals and 2ZS to C; the change takes both away again.
        particular.SetSum(ofResidual, 2, ofPrediction);
        SolveAtFixedTau(1, -2 * point.Kappa, alongTau);
        alongTau.Add(1, point);
        gapAlongTau = embedding.GapEquation(point, alongTau);
        return double.IsFinite(gapAlongTau) && gapAlongTau != 0;
    }

    /// <summary>With dComplement = particular − W G(dw), equation two is (G*WG − K) dw = G*(particular) + η r_unknowns.</summary>
    private void SolveAtFixedTau(double eta, double kappa, Point direction, bool isRefined = true)
    {
        var w = direction.Unknowns.Span;
        w.Clear();
        Vectors.Add(w, eta, residuals.Unknowns);
        embedding.AddAdjoint(particular, w);
        Solver.Solve(direction);
        direction.Affine.Add(residuals.IsAffineMet ? 0 : eta, residuals.Affine);
        direction.Complement.Add(1, particular);
        direction.Kappa = kappa;
        error = isRefined ? refinement.Refine(Solver, eta, direction) : error;
    }

    private void MeetGapEquation(double residual, Point direction)
    {
        if (!holdsTau)
        {
            direction.Add(-(residual + embedding.GapEquation(point, direction)) / gapAlongTau, alongTau);
        }
    }
}
