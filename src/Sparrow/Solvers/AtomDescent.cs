namespace SparrowSdp.Sparrow.Solvers;

/// <summary>Newton's method on a given set of atoms, which may lose some and gains none. It counts the work done.</summary>
internal sealed class AtomDescent(Problem problem)
{
    /// <summary>Just enough to factor a Hessian that is singular, as it is when the atoms are not unique.</summary>
    public const double LeastDamping = 1e-14;

    /// <summary>A step that fails is tried again with this much more damping, until it is no more than a gradient step.</summary>
    private const double DampingGrowth = 1e4, MostDamping = 1e3;

    /// <summary>A step is cut to a third until it helps. Below this share, more damping does better.</summary>
    private const double ShortestStep = 0.03;

    /// <summary>Newton's method needs 5 to 8 steps on the right atoms. If it takes more, one is probably missing.</summary>
    private const int MostSteps = 12;

    /// <summary>Multiplications, about: a minute's work.</summary>
    private const double MostWork = 1e11;

    /// <summary>Enough to leave the flat directions alone while the steep ones settle.</summary>
    private const double CorrectorDamping = 1e-9;

    /// <summary>A trial that this many corrections have not brought down was too long a step.</summary>
    private const int MostCorrections = 3;

    /// <summary>
    /// In beamwidths. Atoms further apart than the first are on two hills; closer than the second, they coincide.
    /// </summary>
    private const double WidestHill = 0.25, Coincident = 1e-7;

    /// <summary>The relative rounding error of the objective. That of a long sum grows as the root of its length.</summary>
    private readonly double rounding = 1e-16 * Math.Max(Math.Sqrt(problem.Data.Sensors), 10);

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
            if (model.Residual > previous.Residual / 2 && next.Objective > previous.Candidate.Objective * (1 - rounding)
                && next.Atoms.Count == previous.Candidate.Atoms.Count)
            {
                // The objective is flat to rounding, and the step may have ended up the side of a valley without showing it.
                // Once a round has stalled, and so is damped, the step gets a correction before its residual is judged.
                model = damping > LeastDamping && Step(model, damping) is { } corrected ? Model(corrected) : model;
                return model.Residual < previous.Residual ? model : previous;
            }
        }

        return model;
    }

    /// <summary>Counts the work of a search for peaks.</summary>
    public void CountScan() => work += problem.Manifold.ScanWork * problem.Data.Factor.Columns;

    public NewtonModel Model(Candidate candidate) => new(candidate, MayRaiseFloor);

    /// <summary>The candidate at these atoms, unless it is worse than the current one by more than rounding.</summary>
    public Candidate? Improved(Candidate current, AtomSet atoms) =>
        At(atoms) is { } next && Improves(next, current) ? next : null;

    private bool Improves(Candidate next, Candidate current) => next.Objective <= current.Objective * (1 + (2 * rounding));

    private Candidate? At(AtomSet atoms)
    {
        work += 4.0 * problem.Bins.Length * atoms.Count * (problem.Data.Sensors + atoms.Count)
            * (atoms.Count + problem.Data.Factor.Columns);
        return Candidate.At(problem, atoms);
    }

    private Candidate? Step(NewtonModel model, double damping)
    {
        Steps++;
        for (; damping < MostDamping; damping *= DampingGrowth)
        {
            double[]? step = model.Step(damping);
            for (double fraction = 1; step is not null && fraction > ShortestStep; fraction /= 3)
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
        for (int corrections = 0; trial is not null && !Improves(trial, current); corrections++)
        {
            var model = corrections < MostCorrections ? Model(trial) : null;
            trial = model?.Step(CorrectorDamping) is { } step ? Improved(trial, model.After(step, 1)) : null;
        }

        return trial;
    }

    /// <summary>Joins two neighbouring atoms that are climbing the same hill of q, if that lowers the objective.</summary>
    private Candidate? Merge(NewtonModel model)
    {
        var atoms = model.Candidate.Atoms;
        var manifold = problem.Manifold;
        foreach (var (first, second) in manifold.Neighbours(atoms.Locations))
        {
            var apart = manifold.Difference(atoms.Locations[second], atoms.Locations[first]);
            bool converge = apart.Length < WidestHill * manifold.Beamwidth
                && manifold.Distance(model.PeakOf(second), model.PeakOf(first)) < apart.Length / 2;
            if ((converge || apart.Length < Coincident * manifold.Beamwidth)
                && Improved(model.Candidate, atoms.Merge(manifold, (first, second))) is { } merged)
            {
                return merged;
            }
        }

        return null;
    }
}
