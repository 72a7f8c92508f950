namespace SparrowSdp.Sparrow.Series;

/// <summary>Takes out of a fit the lines that the trend, the noise or a neighbour explains for less.</summary>
internal static class Pruning
{
    /// <summary>A line of up to this many cycles more than half the trend's terms may give way to a higher degree.</summary>
    private const double SlowCycles = 3;

    /// <summary>In bins. A line of a real series this near its mirror image is also tried as one with it.</summary>
    private const double NearMirror = 0.5;

    /// <summary>A line that gains this many times its price is beyond the doubt that a better search could cast.</summary>
    public const double Certain = 30;

    /// <summary>The fit without the lines that do not earn their price even in the noise as it stands.</summary>
    public static LineFit WithoutWeak(LineFit fit)
    {
        fit = WithoutRounding(fit);
        while (fit.Count > 0)
        {
            // Of two neighbours each may be weak only while the other is there, so they do not go at the same time.
            double[] surplus = [.. fit.Gains().Select((gain, k) => gain - fit.Price(k))];
            List<int> weak = [];
            foreach (int k in Reals.Order(surplus).Where(k => surplus[k] < 0))
            {
                if (weak.Count == 0 || (fit.Model.Sampling.IsEven && weak.TrueForAll(other => !AreNeighbours(fit, k, other, 2))))
                {
                    weak.Add(k);
                }
            }

            if (weak.Count == 0 || fit.With(Without(fit.Poles, [.. weak])) is not { } next)
            {
                break;
            }

            fit = Background.Settle(next);
        }

        return fit;
    }

    /// <summary>Makes one simplification after another, as long as the score falls.</summary>
    public static LineFit Simplest(LineFit fit)
    {
        HashSet<long> tried = [];
        while ((SlowLines.WithoutDrifts(fit) ?? Simpler(fit, tried)) is { } next)
        {
            fit = next;
        }

        return Mirrored(fit);
    }

    public static Pole[] Without(Pole[] poles, params int[] lines) => [.. poles.Where((_, k) => !lines.Contains(k))];

    /// <summary>The fit with one line in place of two.</summary>
    public static LineFit? Joined(LineFit fit, int first, int second) =>
        OneFor(fit, first, second, fit.Restored([first, second])) is { } line
            ? fit.With([.. Without(fit.Poles, first, second), .. line.Poles])
            : null;

    /// <summary>The fit of a single line to a series that holds two of another fit's.</summary>
    public static LineFit? OneFor(LineFit fit, int first, int second, ComplexMatrix series)
    {
        // The pair may be huge and cancel, so the line starts at whichever of their places and their middle fits their sum best.
        Pole a = fit.Poles[first], b = fit.Poles[second];
        double apart = fit.Model.Sampling.Manifold.Difference(b.Frequency, a.Frequency).X;
        return new[] { a, b, fit.Model.Confine(new(a.Frequency + (apart / 2), (a.Damping + b.Damping) / 2)) }
            .Select(start => LineFit.At(fit.Model, series, fit.Noise, [start], 0)).OfType<LineFit>().MinBy(trial => trial.Cost)
            ?.Refined(LineFit.Rough);
    }

    /// <summary>Whether two lines are within so many bins of each other, or within their widths if they are damped.</summary>
    public static bool AreNeighbours(LineFit fit, int i, int j, double bins) => i != j
        && fit.Model.Distance(fit.Poles[i], fit.Poles[j])
            < (bins * fit.Model.Sampling.Bin) + (Math.Max(fit.Poles[i].Damping + fit.Poles[j].Damping, 0) / Math.PI);

    /// <summary>The fit without its lines of less than a step of the data, if rounding alone could have made them.</summary>
    private static LineFit WithoutRounding(LineFit fit)
    {
        int[] faint = Array.FindAll(Reals.Range(fit.Count), k => fit.Coefficients[k].Magnitude < fit.Model.Step);
        return faint.Length > 0
            && LineFit.At(fit.Model, fit.Series, fit.Model.Stated, Without(fit.Poles, faint), fit.Terms) is { IsExact: true } rest
            ? Background.Settle(rest)
            : fit;
    }

    /// <summary>A fit with fewer lines and a lower score. A line that has held its place once is not tried again.</summary>
    private static LineFit? Simpler(LineFit fit, HashSet<long> tried)
    {
        const int PlacesPerBin = 8;
        double[] gains = fit.Gains();
        foreach (int k in Reals.Order(gains))
        {
            if (tried.Add((long)Math.Round(PlacesPerBin * fit.Poles[k].Frequency / fit.Model.Sampling.Bin))
                && Trial(fit, k, gains[k] < Certain * fit.Model.Price(fit.Poles[k])) is { } trial
                && Background.Settle(trial) is var next && next.Score < fit.Score)
            {
                return next;
            }
        }

        return null;
    }

    /// <summary>The start of a fit without one line; null if a cheap test shows that the line is needed.</summary>
    private static LineFit? Trial(LineFit fit, int k, bool isInDoubt)
    {
        var model = fit.Model;
        double price = Math.Max(fit.Price(k), model.Price(fit.Poles[k])) / model.Freedom(fit.Parameters);
        if (Array.FindIndex(Reals.Range(fit.Count), other => AreNeighbours(fit, k, other, 1)) is >= 0 and var neighbour)
        {
            return Joined(fit, k, neighbour);
        }

        bool isSlow = model.Cycles(fit.Poles[k]) < SlowCycles + (fit.Terms / 2.0);
        if (!isSlow && !isInDoubt)
        {
            return null;
        }

        // The other lines stay as they are, and the background is chosen anew for the residual with this line in it.
        var series = fit.Restored([k], withTrend: true);
        var background = isSlow ? Background.Choose(series, fit)
            : LineFit.At(model, series, NoiseChoice.For(model, fit.Restored([k]), fit.Noise), [], fit.Terms);
        int extra = background is null ? 0 : background.Parameters - fit.Noise.Parameters - (fit.Terms * model.Sampling.Parts);

        // Fitting the other lines again would win back a little more.
        const double Slack = 1.25;
        return background?.Cost + (extra * model.ParameterPrice) - fit.Cost < Slack * price
            ? LineFit.At(model, fit.Series, background!.Noise, Without(fit.Poles, k), background.Terms)
            : null;
    }

    /// <summary>
    /// Near the Nyquist frequency a huge line and its mirror image nearly cancel, so one right at it is preferred.
    /// </summary>
    private static LineFit Mirrored(LineFit fit)
    {
        var model = fit.Model;
        foreach (double edge in (double[])[0, model.Sampling.Manifold.Limit])
        {
            bool IsNear(Pole pole) => !model.IsOwnMirror(pole)
                && Math.Abs(pole.Frequency - edge) < (NearMirror * model.Sampling.Bin) + (Math.Max(pole.Damping, 0) / Math.PI);
            if (model.IsOwnMirror(new(edge)) && Array.FindIndex(fit.Poles, IsNear) is >= 0 and var k
                && fit.With([.. Without(fit.Poles, k), fit.Poles[k] with { Frequency = edge }]) is { } moved
                && moved.Refined(LineFit.Rough) is var next
                && next.Cost < fit.Cost + (2 * model.ParameterPrice / model.Freedom(fit.Parameters)))
            {
                fit = next;
            }
        }

        return fit;
    }
}
