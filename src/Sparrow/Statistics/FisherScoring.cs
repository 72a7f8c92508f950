using System.Runtime.InteropServices;

namespace SparrowSdp.Sparrow.Statistics;

/// <summary>Maximises the likelihood over the locations by Fisher's scoring: each step is −(information)⁻¹·gradient.</summary>
internal static class FisherScoring
{
    /// <summary>
    /// Tolerances for comparing models and for reporting one. A gain in log-likelihood of t is a move of √(2t) standard errors.
    /// </summary>
    public const double Rough = 0.01, Fine = 1e-7;

    /// <summary>
    /// Big fits get fewer steps, within this many multiplications: what is left to gain is in their weakest lines.
    /// </summary>
    private const double MostWork = 1e8, FewestSteps = 4, MostSteps = 40;

    /// <summary>A step is cut to a third until it helps. If less than this share does, the top is reached.</summary>
    private const double ShortestStep = 0.003;

    /// <summary>Per squared beamwidth. It keeps the information about a source with no power from being zero.</summary>
    private const double LeastInformation = 1e-6;

    /// <summary>Relative ridges for the information: one at rounding level, and one if that fails.</summary>
    private const double Ridge = 1e-12, FallbackRidge = 1e-3;

    /// <summary>A source that cannot go this share of its room downhill is at the edge of the range.</summary>
    private const double Probe = 1e-6;

    /// <summary>Steps until one would gain less than the tolerance.</summary>
    public static TFit Maximise<TFit>(TFit fit, double tolerance)
        where TFit : class, ISourceFit<TFit>
    {
        int most = fit.Locations.Length == 0 ? 0 : (int)Math.Clamp(MostWork / fit.WorkOfStep, FewestSteps, MostSteps);
        for (int steps = 0; steps < most; steps++)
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

    private static (double[] Step, double Gain) Step<TFit>(TFit fit)
        where TFit : class, ISourceFit<TFit>
    {
        var (gradient, information) = fit.Derivatives();
        var manifold = fit.Model.Manifold;
        Location[] all = manifold.Expand(fit.Locations);
        var free = new List<int>(gradient.Length);
        for (int i = 0; i < gradient.Length; i++)
        {
            var (axis, k) = Math.DivRem(i, fit.Locations.Length);
            double room = manifold.Beamwidth;
            for (int j = 0; j < all.Length; j++)
            {
                room = j == k ? room : Math.Min(room, manifold.Distance(all[j], all[k]));
            }

            // The information vanishes as two sources meet. This term keeps a step short of the neighbour, and fades at the top.
            information[i, i] += (Math.Abs(gradient[i]) / room) + (LeastInformation / manifold.Beamwidth / manifold.Beamwidth);
            var probe = manifold.Step(all[k], Location.Along(axis, -Math.CopySign(Probe * room, gradient[i])));
            if (manifold.Distance(manifold.ConfineSource(probe), all[k]) > Probe * room / 2)
            {
                free.Add(i);
            }
        }

        double[] downhill = Reals.Times(gradient, -1);
        var moving = CollectionsMarshal.AsSpan(free);
        double[] step = information.Solve(downhill, Ridge, moving) ?? information.Solve(downhill, FallbackRidge, moving)
            ?? new double[gradient.Length];
        return (step, Vectors.Dot(downhill, step) / 2);
    }

    private static TFit? Search<TFit>(TFit fit, double[] step)
        where TFit : class, ISourceFit<TFit>
    {
        for (double fraction = 1; fraction > ShortestStep; fraction /= 3)
        {
            if (fit.MovedTo(fit.Model.Manifold.MoveSources(fit.Locations, step, fraction)) is { } trial
                && trial.Cost < fit.Cost)
            {
                return trial;
            }
        }

        return null;
    }
}
