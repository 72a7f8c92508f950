using System.Numerics;
using SparrowSdp.Sparrow.Decomposition;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// Finds decaying lines. The matrix pencil (Y. Hua and T. Sarkar, 1990) gives a start for each number of poles, and maximum
/// likelihood refines the best. What that leaves, and any series with gaps, is searched one line at a time.
/// </summary>
internal static class DampedSearch
{
    /// <summary>
    /// The Hankel matrix has a third as many rows as there are samples, which is best against noise, up to this.
    /// </summary>
    private const int MostRows = 256;

    /// <summary>It has at most this many columns; what decays is early in the series.</summary>
    private const int MostColumns = 4096;

    /// <summary>The search over the pencil's order ends when this many in a row have brought nothing.</summary>
    private const int Patience = 6;

    /// <summary>A new line is sought with decays that grow by this factor, up to one that lasts this many samples.</summary>
    private const double DecayFactor = 4, ShortestLife = 4;

    /// <summary>Poles far from their places need many steps: a line's width and its neighbours' depend on each other.</summary>
    private const int MostSteps = 40;

    public static LineFit Run(SeriesModel model, ComplexMatrix series)
    {
        var best = Background.Settle(LineFit.At(model, series, model.Stated, [], 0)!);
        var fit = FromPencil(model, series) ?? LineFit.At(model, series, model.Stated, [], 0)!;

        // The noise is held white while lines are added, since an autoregression's own ringing is a damped line.
        for (int idle = 0; idle < 2;)
        {
            var settled = Pruning.WithoutWeak(Background.Settle(fit));
            idle = settled.Score < best.Score - 1 ? 0 : idle + 1;
            best = settled.Score < best.Score ? settled : best;
            if (fit.Count >= model.MostDetectable || fit.IsExact || Extend(fit) is not { } next)
            {
                break;
            }

            fit = next;
        }

        return Pruning.Simplest(best.Refined(LineFit.Rough, MostSteps));
    }

    /// <summary>The fit with one more line: the best peak of the residual under any of several decaying windows.</summary>
    public static LineFit? Extend(LineFit fit)
    {
        var model = fit.Model;
        var sampling = model.Sampling;
        List<LineFit?> lines = [];
        ComplexMatrix weighted = fit.Noise.WhitenAdjoint(fit.Innovations), window = new(sampling.Count, 1);
        for (double life = sampling.Duration; life >= ShortestLife || lines.Count == 0; life /= DecayFactor)
        {
            model.Shape(new(0, 1 / life), window);
            var pattern = sampling.Manifold.Scan(new(sampling.Count, 1, (m, _) => weighted[m, 0] * window[m, 0].Real));
            var peak = pattern.Maxima(pattern.Samples, 0)
                .Where(peak => !model.Band.IsStrict || model.Band.Holds(-peak.Location.X)).MaxBy(peak => peak.Height);
            var start = model.Confine(new(-peak?.Location.X ?? 0, 1 / life));
            lines.Add(LineFit.At(model, fit.Residual, fit.Noise, [start], 0)?.Refined(LineFit.Rough));
        }

        return lines.OfType<LineFit>().MinBy(line => line.Cost) is { } added
            ? fit.With(PeakList.Join(model, fit.Poles, added.Poles))?.Refined(LineFit.Rough, MostSteps)
            : null;
    }

    /// <summary>
    /// The best fit that starts from the pencil of the first unbroken run of samples; null if that is too short.
    /// </summary>
    private static LineFit? FromPencil(SeriesModel model, ComplexMatrix series)
    {
        const int FewestRows = 3;
        double[] times = model.Sampling.Times;
        int run = model.Sampling.IsEven ? times.TakeWhile((time, m) => time == times[0] + m).Count() : 0;
        int rows = Math.Min(run / 3, MostRows);
        if (rows < FewestRows)
        {
            return null;
        }

        var hankel = new ComplexMatrix(rows, Math.Min(run - rows + 1, MostColumns), (i, j) => series[i + j, 0]);
        var vectors = Eigenpairs.Of(hankel.OuterGram()).Vectors;
        int copies = model.Sampling.IsReal ? 2 : 1;
        LineFit? best = null;
        for (int order = 1, idle = 0; order < rows && order <= copies * model.MostDetectable && idle < copies * Patience; order++)
        {
            var poles = Poles(model, Vandermonde.ConjugateShifts(vectors.SelectColumns(0, order)));
            var fit = poles.Length <= model.MostDetectable ? LineFit.At(model, series, model.Stated, poles, 0) : null;
            fit = fit?.Refined(LineFit.Rough, mostSteps: 2);
            bool isBetter = fit is not null && (best is null || fit.Score < best.Score);
            (best, idle) = isBetter ? (fit, 0) : (best, idle + 1);
        }

        return best?.Refined(LineFit.Rough, MostSteps);
    }

    /// <summary>The poles for z̄ = exp(−jπν − damping). Those of a real series come in pairs, or are real themselves.</summary>
    private static Pole[] Poles(SeriesModel model, Complex[] conjugates)
    {
        // In half cycles a step. The eigenvalues of a real matrix that are real come out so to within this.
        const double Rounding = 1e-7;
        double Snapped(double frequency) => model.Sampling.IsReal && Math.Abs(frequency - Math.Round(frequency)) < Rounding
            ? Math.Abs(Math.Round(frequency))
            : frequency;

        return [.. conjugates.Where(z => z != 0 && Complex.IsFinite(z))
            .Select(z => new Pole(Snapped(-z.Phase / Math.PI), -Math.Log(z.Magnitude)))
            .Where(pole => !model.Sampling.IsReal || pole.Frequency >= 0).Select(model.Confine)];
    }
}
