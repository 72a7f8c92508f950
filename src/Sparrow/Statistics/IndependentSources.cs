namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// A fit of uncorrelated sources by their <see cref="IndependentLikelihood"/>. With so few parameters it resolves close sources
/// from fewer snapshots, and more sources than a sparse array has sensors.
/// </summary>
internal sealed record IndependentSources(IndependentLikelihood Objective, AtomSet Sources, double Cost)
{
    /// <summary>Each step costs M³, and a longer array resolves close sources without this fit.</summary>
    public const int MostSensors = 32;

    /// <summary>A guard only: scoring needs some five.</summary>
    private const int MostSteps = 50;

    /// <summary>Marquardt's rule: the damping falls after a step that gains, and rises after one that fails.</summary>
    private const double FirstDamping = 1e-3, DampingFall = 10, DampingRise = 30, MostDamping = 1e6;

    /// <summary>The squared length, in standard errors, of a step that is no longer worth taking.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>The noise power falls by at most this factor in a step, since the cost is far from quadratic in it.</summary>
    private const double FastestNoiseFall = 10;

    /// <summary>The powers, the locations, and those of the noise.</summary>
    public int Parameters => ((1 + Model.Manifold.Dimension) * Sources.Count) + 1 + Model.Noise.Parameters;

    /// <summary>The cost with a threshold for each source, comparable with <see cref="Likelihood.Score"/>.</summary>
    public double Score => Cost + (Sources.Count * Model.Penalty(1)) - Model.Discount(Sources.Locations);

    private SourceModel Model => Objective.Model;

    /// <summary>False if no fit with one source less can have as low a score.</summary>
    private bool MayDoWithFewer =>
        !(Model.LeastCost(Sources.Count - 1) + ((Sources.Count - 1) * Model.Penalty(1)) - SourceModel.LargestDiscount > Score);

    /// <summary>Refines these sources, and takes one away while that improves the score or there are more than wanted.</summary>
    public static IndependentSources? Search(IndependentLikelihood likelihood, AtomSet start, int? wanted)
    {
        var best = At(likelihood, start)?.Maximise();
        while (best is not null && best.Sources.Count > (wanted ?? 1) && (wanted is not null || best.MayDoWithFewer))
        {
            var fewer = Better(
                At(likelihood, best.Sources.Largest(best.Sources.Count - 1))?.Maximise(),
                At(likelihood, best.Sources.MergeClosest(likelihood.Model.Manifold))?.Maximise());
            if (fewer is null || (wanted is null && fewer.Score > best.Score))
            {
                break;
            }

            best = fewer;
        }

        return best;
    }

    public static IndependentSources? Better(IndependentSources? first, IndependentSources? second) =>
        first is null || second?.Score < first.Score ? second : first;

    /// <summary>The sources in the caller's unit, strongest first. No standard error is wider than the range.</summary>
    public Source[] ToSources()
    {
        var covariance = Objective.Derivatives(Sources).Information.Inverse();
        double Error(int i) => Math.Min(Math.Sqrt(covariance?[i, i] ?? 1), 1);
        return Sources.ToSources(
            Model.Data, k => Location.Of(Model.Manifold.Dimension, axis => Error(((1 + axis) * Sources.Count) + k)));
    }

    private static IndependentSources? At(IndependentLikelihood likelihood, AtomSet sources) =>
        likelihood.Cost(sources) is { } cost ? new(likelihood, sources, cost) : null;

    /// <summary>Fisher's scoring, damped until each step gains.</summary>
    private IndependentSources Maximise()
    {
        var current = this;
        var (gradient, information) = Objective.Derivatives(Sources);
        double damping = FirstDamping;
        for (int steps = 0; steps < MostSteps && damping < MostDamping; steps++)
        {
            Model.Cancellation.ThrowIfCancellationRequested();
            double[]? step = information.Solve(Reals.Times(gradient, -1), damping, current.Free(gradient));
            if (step is not null && -Vectors.Dot(gradient, step) < Tolerance)
            {
                break;
            }

            if (step is not null && At(Objective, current.After(step)) is { } next && next.Cost < current.Cost)
            {
                current = next;
                (gradient, information) = Objective.Derivatives(next.Sources);
                damping /= DampingFall;
            }
            else
            {
                damping *= DampingRise;
            }
        }

        return current;
    }

    /// <summary>
    /// The parameters that do not press on a bound: an edge of the range, or for the last the least noise power.
    /// </summary>
    private int[] Free(double[] gradient) => Array.FindAll(Reals.Range(gradient.Length), i => i == gradient.Length - 1
        ? !(Sources.Floor <= Model.LeastNoise && gradient[i] > 0)
        : i < Sources.Count
            || !Model.Manifold.IsPinned(Sources.Locations[i % Sources.Count], (i / Sources.Count) - 1, gradient[i]));

    /// <summary>The sources after a step, without those that it leaves no power.</summary>
    private AtomSet After(double[] step)
    {
        double[] powers = step[..Sources.Count];
        Vectors.Add(powers, 1, Sources.Magnitudes);
        double noise = Math.Max(Sources.Floor + step[^1], Math.Max(Sources.Floor / FastestNoiseFall, Model.LeastNoise));
        var locations = Model.Manifold.MoveSources(Sources.Locations, step.AsSpan(Sources.Count..^1), 1);
        return new AtomSet(locations, powers, noise).Above(0);
    }
}
