using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;

namespace SparrowSdp.Sparrow.Solvers;

/// <summary>Newton's method on a given set of atoms, which may lose some and gains none. It counts the work done.</summary>
internal sealed class AtomDescent(Problem problem)
{
    /// <summary>Just enough to factor a Hessian that is singular, as it is when the atoms are not unique.</summary>
    public const double LeastDamping = 1e-14;

    private const int MostSteps = 12;

    /// <summary>Multiplications, about: a minute's work.</summary>
    private const double MostWork = 1e11;

    /// <summary>Enough to leave the flat directions alone while the steep ones settle.</summary>
    private const double CorrectorDamping = 1e-9;

    private double work;

    public int Steps { get; private set; }

    public bool IsExhausted => work > MostWork;

    /// <summary>
    /// Whether the floor may leave zero. Far from the optimum it would only stand in for atoms yet to be added.
    /// </summary>
    public bool MayRaiseFloor { get; set; }

    /// <summary>Steps until the model's residual is within the tolerance, or stops falling.</summary>
    public NewtonModel Run(NewtonModel model, double tolerance, double damping = LeastDamping)
    {
        for (int step = 0; step < MostSteps && model.Residual > tolerance && !IsExhausted; step++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            if ((Merge(model) ?? Step(model, damping)) is not { } next)
            {
                break;
            }

            var previous = model;
            model = Model(next);
            if (model.Residual > previous.Residual / 2 && next.Objective > previous.Candidate.Objective * (1 - 1e-15)
                && next.Fit.Count == previous.Candidate.Fit.Count)
            {
                return model.Residual < previous.Residual ? model : previous;
            }
        }

        return model;
    }

    /// <summary>
    /// Counts a search for peaks: a few transforms of some ten points to each half wavelength, for each column of B.
    /// </summary>
    public void CountScan() => work += 300.0 * problem.Data.Array.Aperture * problem.Data.Factor.Columns;

    public NewtonModel Model(Candidate candidate) => new(candidate, MayRaiseFloor);

    /// <summary>The candidate at these atoms, unless it is worse than the current one by more than rounding.</summary>
    public Candidate? Improved(Candidate current, Fit fit) => At(fit) is { } next && Improves(next, current) ? next : null;

    private static bool Improves(Candidate next, Candidate current) => next.Objective <= current.Objective * (1 + 2e-15);

    private Candidate? At(Fit fit)
    {
        work += 4.0 * fit.Count * (problem.Data.Array.Count + fit.Count) * (fit.Count + problem.Data.Factor.Columns);
        return Candidate.At(problem, fit);
    }

    private Candidate? Step(NewtonModel model, double damping)
    {
        Steps++;
        for (; damping < 1e3; damping *= 1e4)
        {
            double[]? step = model.Step(damping);
            for (double fraction = 1; step is not null && fraction > 0.03; fraction /= 3)
            {
                if (Corrected(At(model.After(step, fraction)), model.Candidate) is { } better)
                {
                    return better;
                }
            }
        }

        return null;
    }

    /// <summary>
    /// With a small λ the objective has narrow, curved valleys, and a good step along one ends a little way up its side. Such a
    /// step is brought back down before it is judged; shortening it instead would take hundreds.
    /// </summary>
    private Candidate? Corrected(Candidate? trial, Candidate current)
    {
        for (int corrections = 0; trial is not null; corrections++)
        {
            if (Improves(trial, current))
            {
                return trial;
            }

            var model = corrections < 3 ? Model(trial) : null;
            trial = model?.Step(CorrectorDamping) is { } step ? Improved(trial, model.After(step, 1)) : null;
        }

        return null;
    }

    /// <summary>Joins two neighbouring atoms that are climbing the same hill of q, if that lowers the objective.</summary>
    private Candidate? Merge(NewtonModel model)
    {
        var (fit, array) = (model.Candidate.Fit, problem.Data.Array);
        int[] order = Reals.Order(fit.Frequencies);
        for (int i = 0; i < order.Length && order.Length > 1; i++)
        {
            var (left, right) = (order[i], order[(i + 1) % order.Length]);
            double apart = array.Difference(fit.Frequencies[right], fit.Frequencies[left]);
            double peaksApart = apart + model.DistanceToPeak(right) - model.DistanceToPeak(left);
            if (apart >= 0 && apart < array.Beamwidth / 4 && (Math.Abs(peaksApart) < apart / 2 || apart < 1e-7 * array.Beamwidth)
                && Improved(model.Candidate, fit.Merge(left, right, array)) is { } merged)
            {
                return merged;
            }
        }

        return null;
    }
}
