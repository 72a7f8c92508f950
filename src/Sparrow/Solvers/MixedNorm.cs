namespace SparrowSdp.Sparrow.Solvers;

/// <summary>
/// Minimises ½‖AX − Y‖² + τ Σₖ‖row k of X‖ as it stands, with no use of SPARROW's reformulation: proximal-point steps on X, each
/// found from its residual Θ = Y − AX by a semismooth Newton method. Long steps make nearly parallel columns harmless, where
/// gradient and coordinate methods crawl. X, Y and Θ are kept as their adjoints, so that a row of X is a column here.
/// </summary>
internal sealed class MixedNorm(ComplexMatrix a, ComplexMatrix y, double tau)
{
    /// <summary>The relative duality gap to reach.</summary>
    private const double Tolerance = 1e-12;

    /// <summary>Guards on the number of proximal steps, on the Newton steps in each, and on a bisection.</summary>
    private const int MostRounds = 60, MostNewtonSteps = 200, MostHalvings = 60;

    /// <summary>The reach grows after a round with fewer Newton steps than the first, and shrinks from the second on.</summary>
    private const int EasyRound = 15, HardRound = 50;

    /// <summary>A proximal step is exact enough once its equation's residual is this share of its length.</summary>
    private const double Inexactness = 0.01;

    /// <summary>Rounding leaves a residual of this times the reach, relative to Y, so no less is asked for.</summary>
    private const double Rounding = 1e-15;

    /// <summary>A line search ends once the slope has fallen to this share of its size at the start.</summary>
    private const double SlopeReduction = 0.1;

    /// <summary>The threshold of a proximal step, over the size of the row. Its relative rounding is 1e-16 times this.</summary>
    private const double FirstReach = 10, LongestReach = 1e6, Growth = 5;

    private readonly ComplexMatrix theta = new(y.Rows, y.Columns);
    private readonly double[] lengths = a.ColumnNorms(), steps = new double[a.Columns];
    private ComplexMatrix x = new(y.Rows, a.Columns);

    /// <summary>The minimiser X, and the number of Newton steps taken.</summary>
    public static (ComplexMatrix X, int Iterations) Solve(
        ComplexMatrix a, ComplexMatrix y, double tau, CancellationToken cancellation)
    {
        var solver = new MixedNorm(a, y.Adjoint(), tau);
        double reach = FirstReach;
        int iterations = 0;
        for (int round = 0; round < MostRounds && !solver.IsOptimal(); round++)
        {
            solver.ChooseSteps(reach, first: round == 0);
            int newtonSteps = solver.ProximalStep(reach, cancellation);
            iterations += newtonSteps;

            // A longer reach means fewer rounds, but harder ones.
            reach = Math.Min(reach * (newtonSteps < EasyRound ? Growth : newtonSteps < HardRound ? 1 : 1 / Growth), LongestReach);
        }

        // The gap sees only the square of the rounding that long steps leave in AX. A short one takes it out.
        solver.ChooseSteps(FirstReach, first: false);
        iterations += solver.ProximalStep(FirstReach, cancellation);
        return (solver.x.Adjoint(), iterations);
    }

    /// <summary>Each row's σₖ goes with its own size, since at high signal-to-noise ratios the rows span many decades.</summary>
    private void ChooseSteps(double reach, bool first)
    {
        double unit = tau / lengths.Max(), size = Math.Sqrt(y.SquaredNorm()), least = first ? size : Math.Min(size, unit);
        double[] rows = x.ColumnNorms();
        for (int k = 0; k < steps.Length; k++)
        {
            steps[k] = lengths[k] > 0 ? reach * (least + (rows[k] * lengths[k])) / (unit * lengths[k] * lengths[k]) : 0;
        }
    }

    /// <summary>
    /// X ← shrink(X + σAᴴΘ), with the Θ that solves F(Θ) = Θ − Y + A shrink(X + σAᴴΘ) = 0. F is the gradient of a strongly convex
    /// function, and shrink shortens row k by σₖτ. Returns the number of Newton steps.
    /// </summary>
    private int ProximalStep(double reach, CancellationToken cancellation)
    {
        var v = Pull(theta).Add(1, x);
        for (int step = 0; ; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] norms = v.ColumnNorms();
            var next = Shrink(v, norms);
            var f = Misfit(next).Add(1, theta);
            double enough = Math.Max(Inexactness * Distance(next), Rounding * reach * Math.Sqrt(y.SquaredNorm()));
            if (Math.Sqrt(f.SquaredNorm()) <= enough || step == MostNewtonSteps
                || NewtonDirection(v, norms, f) is not { } direction)
            {
                x = next;
                return step;
            }

            var dv = Pull(direction);
            double length = LineSearch(v, dv, direction);
            theta.Add(length, direction);
            v.Add(length, dv);
        }
    }

    /// <summary>
    /// Solves DP + Σ βₖ Re⟨uₖ, Daₖ⟩ uₖaₖᴴ = −F for D. The sums run over the rows that survive shrinking; uₖ is
    /// such a row's direction, βₖ = σₖ²τ/‖vₖ‖, and P = I + Σ(σₖ − βₖ)aₖaₖᴴ.
    /// </summary>
    private ComplexMatrix? NewtonDirection(ComplexMatrix v, double[] norms, ComplexMatrix f)
    {
        int[] live = [.. Enumerable.Range(0, a.Columns).Where(k => norms[k] > steps[k] * tau)];
        double Beta(int k) => steps[k] * steps[k] * tau / norms[k];
        var atoms = a.Gather(live, _ => 1);
        var p = a.Gather(live, k => steps[k] - Beta(k)).TimesAdjoint(atoms).AddToDiagonal(1);
        if (CholeskyFactor.InPlace(p) is not { } factor)
        {
            return null;
        }

        var direction = RankOneSum.Solve(
            v.Gather(live, k => Math.Sqrt(Beta(k)) / norms[k]), factor.DivideByAdjoint(atoms.Adjoint()),
            factor.DivideByAdjoint(f.Times(-1)));
        return direction is null ? null : factor.DivideByFactor(direction);
    }

    /// <summary>
    /// The step at which the slope ⟨F, D⟩ is about zero. Unlike the function's value, it does not drown in rounding.
    /// </summary>
    private double LineSearch(ComplexMatrix v, ComplexMatrix dv, ComplexMatrix direction)
    {
        double linear = ComplexMatrix.RealDot(theta, direction) - ComplexMatrix.RealDot(y, direction);
        double quadratic = direction.SquaredNorm();
        var rows = Enumerable.Range(0, a.Columns)
            .Select(k => (
                Step: steps[k], Start: v.SquaredNorm(k), Cross: ComplexMatrix.RealDot(v, k, dv, k), Move: dv.SquaredNorm(k)))
            .Where(row => Math.Max(row.Start, row.Start + (2 * row.Cross) + row.Move) > row.Step * row.Step * tau * tau)
            .ToArray();
        double Slope(double t)
        {
            double slope = linear + (t * quadratic);
            foreach (var (step, start, cross, move) in rows)
            {
                double norm = Math.Sqrt(start + (t * ((2 * cross) + (t * move))));
                slope += norm > step * tau ? (1 - (step * tau / norm)) * (cross + (t * move)) / step : 0;
            }

            return slope;
        }

        double low = 0, high = 1, length = 1, allowed = SlopeReduction * Math.Abs(Slope(0));
        for (int i = 0; i < MostHalvings && low < 1 && Slope(length) is var slope && Math.Abs(slope) > allowed; i++)
        {
            (low, high) = slope < 0 ? (length, high) : (low, length);
            length = (low + high) / 2;
        }

        return length;
    }

    /// <summary>Compares the objective with the dual's, Re⟨Θ, Y⟩ − ½‖Θ‖², at Θ scaled so that every ‖aₖᴴΘ‖ ≤ τ.</summary>
    private bool IsOptimal()
    {
        double primal = (Misfit(x).SquaredNorm() / 2) + (tau * x.ColumnNorms().Sum());
        double scale = Math.Min(1, tau / theta.Times(a).ColumnNorms().Max());
        double dual = (scale * ComplexMatrix.RealDot(theta, y)) - (scale * scale * theta.SquaredNorm() / 2);
        return primal - dual <= Tolerance * primal;
    }

    private ComplexMatrix Misfit(ComplexMatrix signals) => signals.TimesAdjoint(a).Add(-1, y);

    /// <summary>σAᴴΘ.</summary>
    private ComplexMatrix Pull(ComplexMatrix residual) => residual.Times(a).ScaleColumns(k => steps[k]);

    private ComplexMatrix Shrink(ComplexMatrix v, double[] norms) =>
        v.Copy().ScaleColumns(k => norms[k] > steps[k] * tau ? 1 - (steps[k] * tau / norms[k]) : 0);

    /// <summary>The distance from X in the metric of the proximal term.</summary>
    private double Distance(ComplexMatrix next)
    {
        var change = next.Copy().Add(-1, x);
        return Math.Sqrt(steps.Select((step, k) => step > 0 ? change.SquaredNorm(k) / step : 0).Sum());
    }
}
