namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// Finds how many steady lines there are, and where. It adds the peaks of the residual until several rounds in a row fail to
/// earn their price, and then tries simpler accounts of what it found. Every set on the way gets its own trend and noise.
/// </summary>
internal sealed class LineSearch
{
    /// <summary>In a series this short, lines that are not yet fitted pass for noise and hide each other.</summary>
    private const int ShortSeries = 100;

    /// <summary>The rounds in a row that may fail in a short series. In a long one, the first failure ends the search.</summary>
    private const int MostPatience = 8;

    /// <summary>The share of its price that a peak needs for a guess, and within so many bins of a line or the trend.</summary>
    private const double GuessShare = 0.6, SplitShare = 0.15, BesideLine = 1.5;

    /// <summary>The fitted noise has a resonance where it is this many times the median round about.</summary>
    private const double Resonant = 8;

    /// <summary>The most lines that are tried in the place of one resonance.</summary>
    private const int MostInResonance = 4;

    /// <summary>The optimum's atoms are tried with this many to spare, lest a spurious one be larger than a true one.</summary>
    private const int SpareAtoms = 1;

    /// <summary>A trend with n terms can follow n/2 cycles. Lines in its place are tried at steps of this many cycles.</summary>
    private const double SlowStep = 0.5;

    private readonly SeriesModel model;

    private LineSearch(LineFit start)
    {
        model = start.Model;
        Best = start;
    }

    private LineFit Best { get; set; }

    private Sampling Sampling => model.Sampling;

    /// <summary>Hann's window as weights, with which a strong line or a steep noise leaks little into the rest.</summary>
    private SeriesNoise Tapered => field ??= !Sampling.IsEven ? model.Stated : new MarkovNoise(
        Sampling, Array.ConvertAll(Reals.Range(Sampling.Count), m => (Sampling.Variances?[m] ?? 1)
            / Math.Pow(double.SinPi((Sampling.Times[m] - Sampling.Times[0] + 1) / (Sampling.Duration + 2)), 2)));

    /// <param name="start">A fit to begin with.</param>
    /// <param name="progress">Told the share of the work that is done, roughly.</param>
    public static LineFit Run(LineFit start, Action<double> progress)
    {
        var search = new LineSearch(Pruning.WithoutWeak(start));
        search.Grow(progress);
        for (int round = 0; round < start.Model.Affordable && search.TryResonance(); round++)
        {
            search.Grow(_ => { });
        }

        search.TrySlowLine();
        search.TryAliasOfBackground();
        search.Best = Pruning.Simplest(search.Best);
        search.TryRedNoise();
        return search.Best;
    }

    /// <summary>The fit with the peaks that stand out of its residual at once.</summary>
    public static LineFit FirstLook(LineFit start) =>
        (start.Model.MostDetectable > start.Count ? new LineSearch(start).Extend(start, guesses: false)?.Fit : null) ?? start;

    /// <summary>A better fit from the leading few of the convex optimum's atoms, which come largest first; or null.</summary>
    public static LineFit? FromAtoms(LineFit fit, Pole[] atoms)
    {
        int count = Math.Min(Math.Min(atoms.Length, fit.Model.MostDetectable), fit.Count + (fit.IsExact ? 0 : SpareAtoms));
        return count > 0 && count >= fit.Count && fit.With(atoms[..count])?.Refined(LineFit.Rough) is { } start
            && start.Score < fit.Score - 1
            ? Pruning.Simplest(Background.Settle(start))
            : null;
    }

    /// <summary>
    /// The fit with one more line in the band, whether that earns its price or not. A trend or a noise that was chosen without
    /// the line may have taken a part of it, so it is also sought over the plainest background.
    /// </summary>
    public static LineFit? WithOneMore(LineFit fit) =>
        new[] { fit, Plain(fit) }.OfType<LineFit>().Select(WithBestInBand).OfType<LineFit>().MinBy(next => next.Score);

    /// <summary>The same lines over a constant and the stated noise; null if that is the fit itself.</summary>
    private static LineFit? Plain(LineFit fit) =>
        fit.HasPlainBackground ? null : LineFit.At(fit.Model, fit.Series, fit.Model.Stated, fit.Poles, 1);

    private static LineFit? WithBestInBand(LineFit fit) => WithBest(fit,
        new(fit.Model, fit.Residual, fit.Noise, fit.Noise.IsWhite), fit.Noise, peak => fit.Model.Band.Holds(peak.Pole.Frequency));

    /// <summary>The fit with one more line, at the best of the peaks that pass a test.</summary>
    private static LineFit? WithBest(LineFit fit, PeakList peaks, SeriesNoise noise, Func<Candidate, bool> test) =>
        peaks.Best(test).Select(pole => With(fit, noise, pole)).FirstOrDefault(next => next is not null);

    /// <summary>The fit with more lines, which are first fitted in the noise that they were seen in.</summary>
    private static LineFit? With(LineFit fit, SeriesNoise noise, params Pole[] added)
    {
        var next = LineFit.At(fit.Model, fit.Series, noise, PeakList.Join(fit.Model, fit.Poles, added), fit.Terms);
        if (next is not null && noise != fit.Noise)
        {
            // Two steps take the new lines out well enough for the noise to be judged without them.
            next = next.Refined(LineFit.Rough, mostSteps: 2);
            next = LineFit.At(fit.Model, fit.Series, NoiseChoice.For(fit.Model, next.Residual, fit.Noise), next.Poles, fit.Terms);
        }

        return next is null ? null : Background.Settle(next);
    }

    private void Grow(Action<double> progress)
    {
        int patience = Sampling.Count < ShortSeries ? MostPatience : 1, mostRounds = 2 * model.Affordable;
        var fit = Best;
        for (int idle = 0, round = 0; idle < patience && fit.Count < model.MostDetectable && round < mostRounds; round++)
        {
            if (fit.IsExact || Extend(fit, guesses: true) is not var (next, isClear))
            {
                break;
            }

            // Noise that has bent itself round many lines gives way only when most are fitted, so clear peaks are no failure.
            idle = Offer(next) ? 0 : isClear ? idle : idle + 1;
            fit = next;
            progress(1 - (2.0 / (round + 3)));
        }
    }

    /// <summary>The fit with all the clear peaks of its residual or, as a guess if there is none, with the best.</summary>
    private (LineFit Fit, bool IsClear)? Extend(LineFit fit, bool guesses)
    {
        // An autoregression can imitate lines, and whitening by it then hides them. So they are also sought without it.
        SeriesNoise[] views = fit.Noise.IsWhite ? [fit.Noise] : [Tapered, fit.Noise];
        int room = model.MostDetectable - fit.Count;
        int outside = Math.Max((model.MostDetectable / 2) - fit.Poles.Count(pole => !model.Band.Holds(pole.Frequency)), 0);
        List<PeakList> lists = [];
        foreach (var view in views)
        {
            lists.Add(new(model, fit.Residual, view, fit.Noise.IsWhite));
            if (lists[^1].Clear(room, outside) is { Length: > 0 } clear && With(fit, view, clear) is { } all
                && Pruning.WithoutWeak(all) is var kept && (kept.Count > fit.Count || kept.Score < Best.Score - 1))
            {
                return (kept, true);
            }
        }

        // In a long series a peak has a chance only if it is nearly clear, or beside a line that has taken most of it.
        bool isShort = Sampling.Count < ShortSeries;
        bool IsBeside(Pole pole) => Array.Exists(fit.Poles, line => model.Distance(line, pole) < BesideLine * Sampling.Bin)
            || Math.Abs(pole.Frequency) < (BesideLine + (fit.Terms / 2.0)) * Sampling.Bin;
        LineFit? Guess(int view, bool beside) => WithBest(fit, lists[view], views[view], peak => IsBeside(peak.Pole) == beside
            && (outside > 0 || model.Band.Holds(peak.Pole.Frequency))
            && (isShort || peak.Prominence > model.Price(peak.Pole) * (beside ? SplitShare : GuessShare)));

        int last = views.Length - 1;
        LineFit?[] trials = guesses ? [Guess(last, false), Guess(last, true), isShort && last > 0 ? Guess(0, false) : null] : [];
        return trials.OfType<LineFit>().MinBy(next => next.Score) is { } best ? (best, false) : null;
    }

    /// <summary>
    /// A resonance of the noise may be a few close lines, of which no single one helps. So lines are added there in white noise,
    /// one after another, and each set is tried.
    /// </summary>
    private bool TryResonance()
    {
        var start = Best;
        var fit = start.Noise is Autoregression { IsWhite: false } noise && noise.Coefficients.Length * Sampling.Parts > 1
            ? LineFit.At(model, start.Series, model.Stated, start.Poles, start.Terms)
            : null;
        bool IsResonance(Candidate peak) => peak.Prominence > model.Price(peak.Pole)
            && Sampling.Count * start.NoisePower * start.Noise.Density(peak.Pole.Frequency) > Resonant * peak.Floor;
        for (int added = 0; added < MostInResonance && fit?.Count < model.MostDetectable; added++)
        {
            var peaks = new PeakList(model, fit.Residual, model.Stated, isFlat: false);
            Pole[] next =
                [.. peaks.Best(added == 0 ? IsResonance : peak => peak.Prominence > model.Price(peak.Pole) / 2).Take(1)];
            fit = next.Length == 0 ? null : fit.With(PeakList.Join(model, fit.Poles, next))?.Refined(LineFit.Rough);
            if (fit is not null)
            {
                Offer(Background.Start(model, fit.Series, fit.Poles, fit.Terms));
            }
        }

        return Best != start;
    }

    /// <summary>A polynomial that was fitted first may have taken the place of a line with a few cycles.</summary>
    private void TrySlowLine()
    {
        var fit = Best;
        if (fit.Terms <= 2 || fit.Count >= model.MostDetectable)
        {
            return;
        }

        var slow = fit.Restored([], withTrend: true);
        double[] signs = Sampling.IsReal ? [1] : [1, -1];
        Pole[] starts = [.. Enumerable.Range(2, fit.Terms)
            .SelectMany(step => signs.Select(sign => model.Confine(new(sign * step * SlowStep * Sampling.Bin))))];
        for (int terms = 1; terms <= Math.Min(fit.Terms - 2, 3); terms++)
        {
            var line = starts.Select(start => LineFit.At(model, slow, fit.Noise, [start], terms)).OfType<LineFit>()
                .MinBy(trial => trial.Cost)?.Refined(LineFit.Rough);
            if (line is not null && line.Score < LineFit.At(model, slow, fit.Noise, [], fit.Terms)?.Score + model.ParameterPrice
                && LineFit.At(model, fit.Series, fit.Noise, PeakList.Join(model, fit.Poles, line.Poles), terms) is { } next)
            {
                Offer(Background.Settle(next));
            }
        }
    }

    /// <summary>At nightly times, a line of nearly one cycle a day may have been taken for a trend or red noise.</summary>
    private void TryAliasOfBackground()
    {
        if (Aliases.MayExist(model) && Best.Count < model.MostDetectable && Plain(Best) is { } plain
            && WithBest(plain, new(model, plain.Residual, model.Stated, isFlat: true), model.Stated,
                peak => model.Cycles(peak.Pole) > Best.Terms) is { } next)
        {
            Offer(next);
        }
    }

    /// <summary>Red noise may be better than the slow lines, at least with the lines that show only in it.</summary>
    private void TryRedNoise()
    {
        if (SlowLines.AsNoise(Best) is { } red)
        {
            var rival = new LineSearch(red);
            rival.Grow(_ => { });
            Offer(Pruning.Simplest(rival.Best));
        }
    }

    private bool Offer(LineFit fit)
    {
        bool isBetter = fit.Score < Best.Score;
        Best = isBetter ? fit : Best;
        return isBetter;
    }
}
