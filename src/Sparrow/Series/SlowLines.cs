namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// A drift or red noise may look like a few slow lines in white noise. None of them can then be taken out alone, so they are
/// tested together against a new background.
/// </summary>
internal static class SlowLines
{
    /// <summary>What has fewer cycles than this in the whole series is a drift, however well a huge line fits it.</summary>
    private const double DriftCycles = 0.5;

    /// <summary>Red noise does not keep in step with a line for more cycles than this.</summary>
    private const double MostCycles = 10;

    /// <summary>The extra price of the slowest line, and the number of cycles at which it has halved.</summary>
    private const double LargestSurcharge = 8, HalvedAt = 5;

    /// <summary>
    /// What a line must gain, beyond its price, over red noise or a curved trend. Taking a slow line out of very red noise also
    /// makes the rest look less red, which gains more than the line alone; and beside a curved trend it may be just more terms.
    /// </summary>
    public static double Surcharge(SeriesModel model, Pole pole) =>
        LargestSurcharge / (1 + Math.Pow(model.Cycles(pole) / HalvedAt, 2));

    /// <summary>The fit with a trend in place of all its lines of under a cycle, if it is better or they are drifts.</summary>
    public static LineFit? WithoutDrifts(LineFit fit) =>
        Without(fit, Slower(fit, 1)) is { } next && (next.Score < fit.Score || fit.Poles.Min(fit.Model.Cycles) < DriftCycles)
            ? next
            : null;

    /// <summary>The fit with red noise or a curved trend in place of the slow lines, if it is nearly as good.</summary>
    public static LineFit? AsNoise(LineFit fit)
    {
        int[] suspects = Suspects(fit);
        return Without(fit, suspects) is { HasSlowBackground: true } rival
            && rival.Score < fit.Score + suspects.Sum(k => Surcharge(fit.Model, fit.Poles[k]))
            ? rival
            : null;
    }

    /// <summary>The lines that red noise or a curved trend explains about as well.</summary>
    public static int[] InDoubt(LineFit fit) => AsNoise(fit) is null ? [] : Suspects(fit);

    /// <summary>In coloured noise a slow line has paid its surcharge already.</summary>
    private static int[] Suspects(LineFit fit)
    {
        int[] slow = fit.Noise.IsWhite ? Slower(fit, MostCycles) : [];
        double[] gains = slow.Length > 0 ? fit.Gains() : [];
        return Array.FindAll(slow, k => gains[k] < Pruning.Certain * fit.Price(k));
    }

    private static int[] Slower(LineFit fit, double cycles) =>
        fit.Model.IsDamped ? [] : Array.FindAll(Reals.Range(fit.Count), k => fit.Model.Cycles(fit.Poles[k]) < cycles);

    /// <summary>The fit with a new background in place of some lines; null if there are none.</summary>
    private static LineFit? Without(LineFit fit, int[] lines) =>
        lines.Length > 0 && Background.Choose(fit.Restored(lines, withTrend: true), fit) is var background
        && LineFit.At(fit.Model, fit.Series, background.Noise, Pruning.Without(fit.Poles, lines), background.Terms) is { } start
            ? Background.Settle(start)
            : null;
}
