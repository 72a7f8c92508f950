using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;
using static SparrowSdp.Sparrow.Numerics.Simd;

namespace SparrowSdp.Sparrow.Refinement;

/// <summary>
/// The likelihood of uncorrelated sources, N(ln det Q + tr Q⁻¹R) with Q = APAᴴ + σ²I and P diagonal. With so few parameters it
/// resolves close sources from fewer snapshots, and more sources than a sparse array has sensors. In its <see cref="Fit"/> the
/// magnitudes are powers and the floor is σ².
/// </summary>
internal sealed class IndependentSources
{
    public const int MostSensors = 32;

    private const int MostSteps = 50;

    private readonly SourceModel model;
    private readonly ComplexMatrix steering;
    private readonly Cholesky factor;

    private IndependentSources(SourceModel model, Fit fit, ComplexMatrix steering, Cholesky factor)
    {
        (this.model, Fit, this.steering, this.factor) = (model, fit, steering, factor);
        Cost = model.Weight * (factor.LogDeterminant() + factor.DivideByAdjoint(model.Data.Factor.Adjoint()).SquaredNorm());
    }

    public Fit Fit { get; }

    public double Cost { get; }

    public int Parameters => (2 * Fit.Count) + 1;

    /// <summary>The cost with a threshold for each source, comparable with <see cref="SourceSearch.Score"/>.</summary>
    public double Score => Cost + (Fit.Count * model.Threshold(1)) - model.Discount(Fit.Frequencies);

    /// <summary>Refines these sources, and takes one away while that improves the score or there are more than wanted.</summary>
    public static IndependentSources? Search(SourceModel model, Fit start, int? wanted)
    {
        var best = At(model, start)?.Maximise();
        while (best is not null && best.Fit.Count > (wanted ?? 1))
        {
            var fewer = Better(
                At(model, best.Fit.Largest(best.Fit.Count - 1))?.Maximise(),
                At(model, best.Fit.MergeClosest(model.Array))?.Maximise());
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
        var sorted = At(model, Fit.Largest()) ?? this;
        var (covariance, sources) =
            (sorted.Derivatives().Information.Inverse(Reals.Range(Parameters)), sorted.Fit.ToSources(model.Data.Scale));
        for (int k = 0, at = Fit.Count; k < sources.Length; k++, at++)
        {
            sources[k] = sources[k] with { StandardError = Math.Min(Math.Sqrt(covariance?[at, at] ?? 1), 1) };
        }

        return sources;
    }

    private static IndependentSources? At(SourceModel model, Fit fit)
    {
        var steering = model.Array.Steering(fit.Frequencies);
        var q = steering.WeightedOuterGram(fit.Magnitudes);
        q.AddToDiagonal(fit.Floor);
        return Cholesky.InPlace(q) is { } factor ? new(model, fit, steering, factor) : null;
    }

    /// <summary>Fisher's scoring, damped until each step gains.</summary>
    private IndependentSources Maximise()
    {
        var (current, damping) = (this, 1e-3);
        for (int steps = 0; steps < MostSteps && damping < 1e6; steps++)
        {
            model.Cancellation.ThrowIfCancellationRequested();
            var (gradient, information) = current.Derivatives();

            // The noise power is the last parameter, and is held while it presses on its bound.
            int free = current.Parameters - (current.Fit.Floor <= model.LeastNoise && gradient[^1] > 0 ? 1 : 0);
            double[] step = [.. Reals.Times(gradient.AsSpan(0, free), -1), 0];
            bool solved = information.TrySolve(Reals.Range(free), damping, step);
            if (solved && -Reals.Dot(gradient, step) < 1e-5)
            {
                break;
            }

            var next = solved ? At(model, current.After(step)) : null;
            (current, damping) = next?.Cost < current.Cost ? (next, damping / 10) : (current, damping * 30);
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

    /// <summary>N tr((Q⁻¹ − Q⁻¹RQ⁻¹)Qᵢ) and N tr(Q⁻¹QᵢQ⁻¹Qⱼ), for the powers, then the frequencies, then σ².</summary>
    private (double[] Gradient, SymmetricMatrix Information) Derivatives()
    {
        var (count, p, n, noise) = (Fit.Count, Fit.Magnitudes, model.Weight, 2 * Fit.Count);
        var inverse = factor.Divide(ComplexMatrix.Identity(steering.Rows));
        var z = model.Array.WithDerivatives(steering, 1);
        var (v, w) = (inverse.Times(z), inverse.Times(model.Data.Factor));
        var (gamma, pi) = (z.HermitianAdjointTimes(v), w.AdjointTimes(z).Gram());
        var (gradient, information) = (new double[Parameters], new SymmetricMatrix(Parameters));
        gradient[noise] = n * (Reals.Dot(inverse.Data, ComplexMatrix.Identity(inverse.Rows).Data) - w.SquaredNorm());
        information[noise, noise] = n * inverse.SquaredNorm();
        for (int j = 0, dj = count; j < count; j++, dj++)
        {
            gradient[j] = n * (gamma[j, j] - pi[j, j]).Real;
            gradient[dj] = 2 * n * p[j] * (gamma[j, dj] - pi[j, dj]).Real;
            information[j, noise] = n * v.SquaredNorm(j);
            information[dj, noise] = 2 * n * p[j] * ComplexMatrix.Dot(v, j, v, dj).Real;
            for (int i = 0, di = count; i < count; i++, di++)
            {
                information[i, j] = n * gamma[i, j].SquaredMagnitude();
                information[i, dj] = 2 * n * p[j] * RealDot(gamma[i, dj], gamma[i, j]);
                information[di, dj] =
                    2 * n * p[i] * p[j] * (RealDot(gamma[i, dj], gamma[di, j]) + RealDot(gamma[i, j], gamma[di, dj]));
            }
        }

        return (gradient, information);
    }
}
