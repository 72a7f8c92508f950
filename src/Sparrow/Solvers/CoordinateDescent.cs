namespace SparrowSdp.Sparrow.Solvers;

/// <summary>
/// SPARROW on a dictionary by exact steps on one magnitude at a time. On a fine grid neighbouring columns are almost parallel and
/// sweeps alone crawl, so a Newton step follows each. It uses neither the interior-point solver nor the polish, and so checks
/// them.
/// </summary>
internal static class CoordinateDescent
{
    /// <summary>Five digits beyond what counts as certified, and still above rounding.</summary>
    private const double TargetGap = 1e-11;

    /// <summary>A guard only: with its Newton steps the method needs some ten.</summary>
    private const int MostSweeps = 300;

    /// <summary>Sweeps that may pass without a smaller gap or objective before rounding is blamed.</summary>
    private const int Patience = 5;

    /// <summary>A relative fall in the objective that is more than rounding.</summary>
    private const double LeastProgress = 1e-13;

    /// <summary>A step that shrinks det Q by more than this factor would leave the updated inverse with few digits.</summary>
    private const double SmallestDeterminantRatio = 1e-8;

    /// <summary>If less than this share of a Newton step helps, the sweep's result is kept.</summary>
    private const double ShortestStep = 1e-4;

    /// <summary>The relative error of a well-conditioned objective: a few units in the last place.</summary>
    private const double Rounding = 1e-15;

    /// <summary>Minimises tr(Bᴴ(ASAᴴ + λI)⁻¹B) + Σsₖ over s ≥ 0.</summary>
    public static (double[] Magnitudes, int Sweeps) Solve(
        ComplexMatrix dictionary, ComplexMatrix b, double lambda, CancellationToken cancellation)
    {
        var point = new DictionaryPoint(dictionary, new double[dictionary.Columns], b, lambda);
        var (best, bestGap) = (point, double.PositiveInfinity);
        double lowest = point.Objective;
        double[] target = point.Magnitudes;
        int sweeps = 0;
        for (int idle = 0; sweeps < MostSweeps && idle < Patience; sweeps++)
        {
            cancellation.ThrowIfCancellationRequested();
            double gap = point.Certify(out double[] q).Gap;
            idle = gap < bestGap || point.Objective < lowest * (1 - LeastProgress) ? 0 : idle + 1;
            (best, bestGap) = gap < bestGap ? (point, gap) : (best, bestGap);
            lowest = Math.Min(lowest, point.Objective);
            if (gap <= TargetGap)
            {
                break;
            }

            point = new DictionaryPoint(dictionary, Sweep(dictionary, point, q), b, lambda);
            target = new ActiveSetNewton(dictionary, point).Minimise(target, cancellation);
            point = Towards(target, point, s => new DictionaryPoint(dictionary, s, b, lambda));
        }

        return (best.Magnitudes, sweeps);
    }

    /// <summary>
    /// One exact step on each magnitude that is positive or would become so, the most violated first. Along sₖ the objective is
    /// least after a step of (√qₖ − 1)/(aᴴQ⁻¹a), unless that would take sₖ below zero.
    /// </summary>
    private static double[] Sweep(ComplexMatrix dictionary, DictionaryPoint point, double[] q)
    {
        double[] s = [.. point.Magnitudes];
        var inverse = point.Factor.Divide(ComplexMatrix.Identity(dictionary.Rows));
        var w = point.Dual.Copy();
        foreach (int k in Reals.DescendingOrder(q))
        {
            if (s[k] == 0 && q[k] <= 1)
            {
                continue;
            }

            var a = dictionary.SelectColumns(k, 1);
            var u = inverse.Times(a);
            var p = w.AdjointTimes(a);
            double gamma = ComplexMatrix.RealDot(a, 0, u, 0);
            double step = Math.Max((Math.Sqrt(p.SquaredNorm()) - 1) / gamma, -s[k]);
            if (step != 0 && gamma > 0 && 1 + (step * gamma) > SmallestDeterminantRatio)
            {
                // Q gains step·aaᴴ, so by Sherman and Morrison Q⁻¹ loses a multiple of uuᴴ.
                s[k] += step;
                inverse.AddProductWithAdjoint(-step / (1 + (step * gamma)), u, u);
                w.AddProductWithAdjoint(-step / (1 + (step * gamma)), u, p);
            }
        }

        return s;
    }

    /// <summary>The longest part of the way to the target that does not raise the objective.</summary>
    private static DictionaryPoint Towards(double[] target, DictionaryPoint point, Func<double[], DictionaryPoint> evaluate)
    {
        // The objective is as uncertain as the factor of Q, whose condition the magnitudes and W reveal.
        double rounding = Rounding * (point.Objective + (Reals.Sum(target) * point.Dual.SquaredNorm() * point.Dual.Rows));
        for (double fraction = 1; fraction > ShortestStep; fraction /= 2)
        {
            var trial = evaluate([.. point.Magnitudes.Zip(target, (from, to) => ((1 - fraction) * from) + (fraction * to))]);
            if (trial.Objective <= point.Objective + rounding)
            {
                return trial;
            }
        }

        return point;
    }
}
