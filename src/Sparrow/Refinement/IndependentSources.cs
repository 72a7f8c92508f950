using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;

namespace SparrowSdp.Sparrow.Refinement;

/// <summary>
/// A fit of uncorrelated sources by their <see cref="IndependentLikelihood"/>. With so few parameters it resolves close sources
/// from fewer snapshots, and more sources than a sparse array has sensors.
/// </summary>
internal sealed class IndependentSources
{
    public const int MostSensors = 32;

    private const int MostSteps = 50;

    private readonly SourceModel model;
    private readonly IndependentLikelihood likelihood;

    private IndependentSources(IndependentLikelihood likelihood, Fit fit, double cost) =>
        (this.likelihood, model, Fit, Cost) = (likelihood, likelihood.Model, fit, cost);

    public Fit Fit { get; }

    public double Cost { get; }

    public int Parameters => (2 * Fit.Count) + 1;

    /// <summary>The cost with a threshold for each source, comparable with <see cref="SourceSearch.Score"/>.</summary>
    public double Score => Cost + (Fit.Count * model.Threshold(1)) - model.Discount(Fit.Frequencies);

    /// <summary>Refines these sources, and takes one away while that improves the score or there are more than wanted.</summary>
    public static IndependentSources? Search(IndependentLikelihood likelihood, Fit start, int? wanted)
    {
        var best = At(likelihood, start)?.Maximise();
        while (best is not null && best.Fit.Count > (wanted ?? 1))
        {
            var fewer = Better(
                At(likelihood, best.Fit.Largest(best.Fit.Count - 1))?.Maximise(),
                At(likelihood, best.Fit.MergeClosest(likelihood.Model.Array))?.Maximise());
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

    /// <summary>The sources, strongest first.</summary>
    public Source[] Sources()
    {
        var sorted = At(likelihood, Fit.Largest()) ?? this;
        var covariance = likelihood.Derivatives(sorted.Fit).Information.Inverse(Reals.Range(Parameters));
        var sources = sorted.Fit.ToSources(model.Data.Scale);
        for (int k = 0, at = Fit.Count; k < sources.Length; k++, at++)
        {
            sources[k] = sources[k] with { StandardError = Math.Min(Math.Sqrt(covariance?[at, at] ?? 1), 1) };
        }

        return sources;
    }

    private static IndependentSources? At(IndependentLikelihood likelihood, Fit fit) =>
        likelihood.Cost(fit) is { } cost ? new(likelihood, fit, cost) : null;

    /// <summary>Fisher's scoring, damped until each step gains.</summary>
    private IndependentSources Maximise()
    {
        var (current, damping) = (this, 1e-3);
        var (gradient, information) = likelihood.Derivatives(Fit);
        for (int steps = 0; steps < MostSteps && damping < 1e6; steps++)
        {
            model.Cancellation.ThrowIfCancellationRequested();

            // The noise power is the last parameter, and is held while it presses on its bound.
            int free = current.Parameters - (current.Fit.Floor <= model.LeastNoise && gradient[^1] > 0 ? 1 : 0);
            double[] step = [.. Reals.Times(gradient.AsSpan(0, free), -1), 0];
            bool solved = information.TrySolve(Reals.Range(free), damping, step);
            if (solved && -Reals.Dot(gradient, step) < 1e-5)
            {
                break;
            }

            if (solved && At(likelihood, current.After(step)) is { } next && next.Cost < current.Cost)
            {
                (current, damping) = (next, damping / 10);
                (gradient, information) = likelihood.Derivatives(next.Fit);
            }
            else
            {
                damping *= 30;
            }
        }

        return current;
    }

    private Fit After(double[] step)
    {
        var (frequencies, powers) = (new double[Fit.Count], new double[Fit.Count]);
        for (int k = 0; k < Fit.Count; k++)
        {
            (frequencies[k], powers[k]) = (model.Confine(Fit.Frequencies[k] + step[Fit.Count + k]), Fit.Magnitudes[k] + step[k]);
        }

        double noise = Math.Max(Fit.Floor + step[2 * Fit.Count], Math.Max(Fit.Floor / 10, model.LeastNoise));
        return new Fit(frequencies, powers, Floor: noise).Above(0);
    }
}
