using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;

namespace SparrowSdp.Sparrow.Solvers;

/// <summary>
/// SPARROW on a dictionary by exact steps on one magnitude at a time. On a fine grid neighbouring columns are almost parallel and
/// sweeps alone crawl, so a Newton step follows each. It uses neither the interior-point solver nor the polish, and so checks
/// them.
/// </summary>
internal static class CoordinateDescent
{
    private const double TargetGap = 1e-11;
    private const int MostSweeps = 300;
    private const int MostSensors = 512;

    /// <summary>Sweeps that may pass without a smaller gap or objective before rounding is blamed.</summary>
    private const int Patience = 5;

    public static void Check(long m, int gridSize)
    {
        if (m > MostSensors || m * m * gridSize > 1L << 30)
        {
            throw Require.Refusal(
                $"The method cd takes up to {MostSensors} sensors, and a grid of up to 2^30/M² points; here M is ",
                $"{m} and the grid has {gridSize}. The method atoms needs no grid.");
        }
    }

    public static Fit Solve(Problem problem)
    {
        var (data, grid) = (problem.Data, problem.Grid());
        var (s, sweeps) = Solve(data.Array.Steering(grid), data.Factor, problem.Lambda, problem.Cancellation);
        return Fit.OnGrid(grid, s, sweeps);
    }

    /// <summary>Minimises tr(Bᴴ(ASAᴴ + λI)⁻¹B) + Σsₖ over s ≥ 0.</summary>
    public static (double[] Magnitudes, int Sweeps) Solve(
        ComplexMatrix dictionary, ComplexMatrix b, double lambda, CancellationToken cancellation)
    {
        var point = new DictionaryPoint(dictionary, new double[dictionary.Columns], b, lambda);
        var (best, bestGap, lowest) = (point, double.PositiveInfinity, point.Objective);
        var (target, sweeps) = (point.Magnitudes, 0);
        for (int idle = 0; sweeps < MostSweeps && idle < Patience; sweeps++)
        {
            cancellation.ThrowIfCancellationRequested();
            double gap = point.Certify(out double[] q).Gap;
            idle = gap < bestGap || point.Objective < lowest * (1 - 1e-13) ? 0 : idle + 1;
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

    /// <summary>One exact step on each magnitude that is positive or would become so, the most violated first.</summary>
    private static double[] Sweep(ComplexMatrix dictionary, DictionaryPoint point, double[] q)
    {
        double[] s = [.. point.Magnitudes];
        var (inverse, w) = (point.Factor.Divide(ComplexMatrix.Identity(dictionary.Rows)), point.Dual.Copy());
        foreach (int k in Reals.Order(Reals.Times(q, -1)))
        {
            if (s[k] == 0 && q[k] <= 1)
            {
                continue;
            }

            var a = dictionary.SelectColumns(k, 1);
            var (u, p) = (inverse.Times(a), w.AdjointTimes(a));
            double gamma = ComplexMatrix.Dot(a, 0, u, 0).Real;
            double step = Math.Max((Math.Sqrt(p.SquaredNorm()) - 1) / gamma, -s[k]);
            if (step != 0 && gamma > 0 && 1 + (step * gamma) > 1e-8)
            {
                // Q gains step·aaᴴ, so by Sherman and Morrison Q⁻¹ loses a multiple of uuᴴ.
                s[k] += step;
                inverse.AddProductWithAdjoint(-step / (1 + (step * gamma)), u, u);
                w.AddProductWithAdjoint(-step / (1 + (step * gamma)), u, p);
            }
        }

        return s;
    }

    private static DictionaryPoint Towards(double[] target, DictionaryPoint point, Func<double[], DictionaryPoint> evaluate)
    {
        // The objective is as uncertain as the factor of Q, whose condition the magnitudes and W reveal.
        double rounding = 1e-15 * (point.Objective + (Reals.Sum(target) * point.Dual.SquaredNorm() * point.Dual.Rows));
        for (double fraction = 1; fraction > 1e-4; fraction /= 2)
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
