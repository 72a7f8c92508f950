namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// Gaps and uneven times give each line aliases: other frequencies that look much the same at those times, such as one cycle a
/// day further for nightly samples. This tries them, keeps the best, and lists those that fit about as well.
/// </summary>
internal static class Aliases
{
    /// <summary>With this share of an even series present, no alias has more than a sixteenth of a line's power.</summary>
    private const double FullEnough = 0.8;

    /// <summary>The lines tested, strongest first, and the aliases of each. A line takes a scan and each alias a fit.</summary>
    private const int MostLines = 8, MostAliases = 4;

    /// <summary>A peak with less than this share of the line's own height cannot take its place.</summary>
    private const double LeastHeight = 0.6;

    /// <summary>An alias fits about as well if the odds against it are under 100 to 1.</summary>
    private static readonly double CloseCall = Math.Log(100);

    public static bool MayExist(SeriesModel model) => model.Sampling.Fill < FullEnough && !model.IsDamped;

    /// <summary>The best fit, and the frequencies of its lines that are in doubt, each with its best rival's.</summary>
    /// <param name="fit">The fit so far.</param>
    /// <param name="unforced">If lines were added only because the caller asked for them, the fit without those.</param>
    public static (LineFit Fit, List<(double Line, double Alias)> Doubts) Resolve(LineFit fit, LineFit? unforced = null)
    {
        List<(double Line, double Alias)> doubts = [];
        int fewest = unforced is null ? 0 : fit.Count;

        // Among many peaks of noise, one will suit a needless trend. So a forced line may enrich the background only if the two
        // together are better than neither.
        LineFit Settle(LineFit rival) => Background.Settle(rival) is var own
            && !(own.Parameters > rival.Parameters && own.Score > unforced?.Score) ? own : rival;
        LineFit Shed(LineFit rival) => Pruning.WithoutWeak(rival) is var kept && kept.Count >= fewest ? kept : rival;
        int lines = MayExist(fit.Model) ? MostLines : 0;
        for (int rank = 0, swaps = 0; rank < Math.Min(lines, fit.Count); rank++)
        {
            int k = Reals.DescendingOrder([.. fit.Coefficients.Take(fit.Count).Select(amplitude => amplitude.Magnitude)])[rank];
            if (Rival(fit, k) is not { } rival)
            {
                continue;
            }

            // The other lines, the trend and the noise may only have made up for a wrong alias, so a close rival sheds them.
            double loss = rival.Cost - fit.Cost, alias = rival.Poles[k].Frequency;
            if (loss < 2 * CloseCall && Shed(Settle(rival)) is var own
                && Array.Exists(own.Poles, pole => fit.Model.Distance(pole, new(alias)) < fit.Model.Sampling.Bin / 2)
                && own.Score - fit.Score < loss)
            {
                (rival, loss) = (own, own.Score - fit.Score);
            }

            if (loss < -LineFit.Rough && swaps++ < MostLines)
            {
                fit = Settle(rival);
                doubts.Clear();
                rank = -1;
            }
            else if (loss * fit.Model.Freedom(fit.Parameters) < CloseCall)
            {
                doubts.Add((fit.Poles[k].Frequency, alias));
            }
        }

        return (fit, doubts);
    }

    /// <summary>The best fit with one line moved to another peak.</summary>
    private static LineFit? Rival(LineFit fit, int k)
    {
        var model = fit.Model;
        var peaks = new PeakList(model, fit.Restored([k]), fit.Noise, fit.Noise.IsWhite);
        double lowest = LeastHeight * (peaks.Peaks.Count > 0 ? peaks.Peaks[0].Prominence : 0);
        bool IsElsewhere(Pole pole) => model.Distance(pole, fit.Poles[k]) > model.Sampling.Bin / 2;
        return peaks.Best(peak => peak.Prominence > lowest && IsElsewhere(peak.Pole)).Take(MostAliases)
            .Select(alias => fit.With([.. fit.Poles[..k], alias, .. fit.Poles[(k + 1)..]])?.Refined(LineFit.Rough))
            .OfType<LineFit>().Where(rival => IsElsewhere(rival.Poles[k])).MinBy(rival => rival.Cost);
    }
}
