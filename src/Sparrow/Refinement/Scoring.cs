using SparrowSdp.Sparrow.Numerics;

namespace SparrowSdp.Sparrow.Refinement;

/// <summary>Maximises the likelihood over the frequencies by Fisher's scoring.</summary>
internal static class Scoring
{
    /// <summary>Good enough to compare models: a gain in log-likelihood of t is a move of √(2t) standard errors.</summary>
    public const double Rough = 0.01;

    public const double Fine = 1e-7;

    private const int MostSteps = 40;

    /// <summary>Steps until one would gain less than the tolerance.</summary>
    public static Likelihood Maximise(Likelihood fit, double tolerance)
    {
        // Big fits get fewer steps: what is left to gain by then is in their weakest lines.
        double size = (double)fit.Steering.Rows * fit.Steering.Columns * fit.Steering.Columns;
        for (int steps = (int)Math.Clamp(1e8 / size, 4, MostSteps); steps > 0 && fit.Count > 0; steps--)
        {
            fit.Model.Cancellation.ThrowIfCancellationRequested();
            var (step, gain) = Step(fit);
            if (!(gain > tolerance) || Search(fit, step) is not { } next)
            {
                break;
            }

            fit = next;
        }

        return fit;
    }

    private static (double[] Step, double Gain) Step(Likelihood fit)
    {
        var (gradient, information) = fit.Derivatives();
        var (array, all) = (fit.Model.Array, fit.Model.Expand(fit.Frequencies));
        var (free, solution, count) = (new int[fit.Count], new double[fit.Count], 0);
        for (int k = 0; k < fit.Count; k++)
        {
            double room = array.Beamwidth;
            for (int j = 0; j < all.Length; j++)
            {
                room = j == k ? room : Math.Min(room, Math.Abs(array.Difference(all[j], all[k])));
            }

            // The information vanishes as two sources meet. This term keeps a step short of the neighbour, and fades at the top.
            information[k, k] += (Math.Abs(gradient[k]) / room) + (1e-6 / array.Beamwidth / array.Beamwidth);
            if (fit.Model.Confine(all[k] - Math.CopySign(1e-6 * room, gradient[k])) != all[k])
            {
                (free[count], solution[count]) = (k, -gradient[k]);
                count++;
            }
        }

        var step = new double[fit.Count];
        if (information.TrySolve(free.AsSpan(0, count), 1e-12, solution)
            || information.TrySolve(free.AsSpan(0, count), 1e-3, solution))
        {
            for (int i = 0; i < count; i++)
            {
                step[free[i]] = solution[i];
            }
        }

        return (step, -Reals.Dot(gradient, step) / 2);
    }

    private static Likelihood? Search(Likelihood fit, double[] step)
    {
        for (double fraction = 1; fraction > 0.003; fraction /= 3)
        {
            var frequencies = new double[fit.Count];
            for (int k = 0; k < frequencies.Length; k++)
            {
                frequencies[k] = fit.Model.Confine(fit.Frequencies[k] + (fraction * step[k]));
            }

            if (Likelihood.At(fit.Model, frequencies) is { } trial && trial.Cost < fit.Cost)
            {
                return trial;
            }
        }

        return null;
    }
}
