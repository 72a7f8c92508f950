using System.Numerics;
using SparrowSdp.Sparrow.Statistics;

namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// The analysis of a series that is fitted in one piece: the search, again without spikes and bursts; the convex program; and
/// the checks of the lines for aliases and splits.
/// </summary>
internal sealed class WholeSeries
{
    /// <summary>The relative rounding of a sample. Beside a large offset, that is the noise.</summary>
    private const double Rounding = 1e-15;

    /// <summary>Large spikes and bursts hide smaller ones, so the search for them is repeated, up to this often.</summary>
    private const int SpikeRounds = 8;

    /// <summary>Spikes with less than this share of the innovations' energy hid no line, so the search is not repeated.</summary>
    private const double SlightSpikes = 0.05;

    /// <summary>A line is beyond doubt if it gains this much over its price, which noise does 50 times less often.</summary>
    private const double Margin = 4;

    /// <summary>The share of the work that is done when the search ends.</summary>
    private const double Searched = 0.7;

    private readonly Samples samples;
    private readonly Request request;
    private readonly List<int> spikes = [], bursts = [];
    private Complex offset;
    private double scale;

    private WholeSeries(Samples samples, Request request)
    {
        this.samples = samples;
        this.request = request;
    }

    /// <param name="samples">The series.</param>
    /// <param name="indices">The samples to use.</param>
    /// <param name="request">What is known.</param>
    public static Findings Analyse(Samples samples, int[] indices, Request request) =>
        new WholeSeries(samples, request).Run(indices);

    private Findings Run(int[] indices)
    {
        // Spikes are sought after a first look for lines, so that the full search seldom has to be made twice.
        var fit = Start(indices, null);
        fit = request.IsDamped ? Search(fit) : LineSearch.FirstLook(fit);
        bool isSearched = request.IsDamped;
        for (int round = 0, most = (int)(Spikes.LargestShare * indices.Length); round <= SpikeRounds; round++)
        {
            int[] rows = round < SpikeRounds ? Spikes.In(fit) : [];
            if (rows.Length > 0 && spikes.Count + rows.Length <= most)
            {
                isSearched &= rows.Sum(m => fit.Innovations[m, 0].SquaredMagnitude()) < SlightSpikes * fit.Energy;
                spikes.AddRange(Reals.Pick(indices, rows));
                indices = [.. indices.Except(spikes)];
                fit = Start(indices, fit);
            }
            else if (round < SpikeRounds && Bursts.In(fit) is { Length: > 0 } loud
                && bursts.Count + (2 * loud.Length) < indices.Length)
            {
                isSearched = false;
                bursts.AddRange(Reals.Pick(indices, loud));
                indices = [.. indices.Except(bursts)];
                fit = Pruning.WithoutWeak(Start(indices, fit));
            }
            else if (!isSearched)
            {
                fit = Search(fit);
                isSearched = true;
            }
            else
            {
                break;
            }
        }

        var model = fit.Model;
        bool isCutOff = fit.Count >= model.Affordable - 2;
        var optimum = Solve(fit, isCutOff);
        if (!model.IsDamped && !isCutOff
            && LineSearch.FromAtoms(fit, [.. optimum.Lines.Where(pole => model.Confine(pole) == pole)]) is { } better)
        {
            // The program's data depend on the trend and the noise, which may have changed with the lines.
            fit = better;
            optimum = Solve(fit, isCutOff);
        }

        var (resolved, aliases) = Aliases.Resolve(fit);
        if (resolved != fit)
        {
            (resolved, aliases) = Aliases.Resolve(Pruning.Simplest(Pruning.WithoutWeak(resolved)));
        }

        var found = Report(resolved, aliases, optimum, isCutOff, request.LineCount);
        return found.Lines.Length == 0 && request.LineCount is null && !model.IsDamped
            ? found with { Candidate = Report(resolved, aliases, optimum, isCutOff, 1).Lines.FirstOrDefault() }
            : found;
    }

    private SeriesOptimum Solve(LineFit fit, bool isCutOff) =>
        new(fit, request.NoisePower / scale / scale, request.LineCount ?? int.MaxValue, isCutOff);

    private LineFit Search(LineFit start) => request.IsDamped
        ? DampedSearch.Run(start.Model, start.Series)
        : LineSearch.Run(start, done => request.Progress?.Invoke(Searched * done));

    /// <summary>Normalises the samples to a mean square of 1 about their mean, and fits an earlier fit's lines.</summary>
    private LineFit Start(int[] indices, LineFit? earlier)
    {
        Complex[] values = Array.ConvertAll(indices, index => samples.Value(index));
        offset = request.IsDamped ? 0
            : values[0] + (values.Aggregate(Complex.Zero, (sum, value) => sum + (value - values[0])) / values.Length);
        var y = new ComplexMatrix(values.Length, 1, (m, _) => values[m] - offset);
        double size = Math.Sqrt(y.SquaredNorm() / values.Length);
        if (size < 1 / Limits.LargestSample && !y.IsZero())
        {
            throw Require.Refusal($"The samples vary by less than {1 / Limits.LargestSample}. Change their unit.");
        }

        scale = size > 0 ? size : Math.Max(offset.Magnitude, 1);

        // An error that is spread evenly over a step has a twelfth of its square as its variance.
        double step = (request.Step ?? Quantisation.Step(values, samples.IsReal)) / scale;
        double rounding = Math.Max(SourceModel.RoundingNoise, Math.Pow(Rounding * offset.Magnitude / scale, 2));
        rounding = Math.Max(rounding, (samples.IsReal ? 1 : 2) * step * step / 12);
        var model = new SeriesModel(samples.SamplingOf(indices), request.Band, request.IsDamped, rounding, request.Cancellation)
        {
            Step = step,
        };
        Require.InRange(request.LineCount ?? 1, 1, model.MostLines, "For this series, the number of lines");
        y.Scale(1 / scale);
        return Background.Start(model, y, earlier?.Poles ?? [], earlier?.Terms ?? 1);
    }

    private Findings Report(
        LineFit fit, List<(double Line, double Alias)> aliases, SeriesOptimum optimum, bool isCutOff, int? lineCount)
    {
        var model = fit.Model;
        int wanted = lineCount ?? 0;
        if (WithCount(fit, wanted) is var counted && counted != fit)
        {
            (fit, aliases) = Aliases.Resolve(counted, unforced: fit);
        }

        (fit, var errors, var joined) = Steadiness.Join(fit.Refined(LineFit.Fine), wanted);

        // A given noise power is a lower limit: it weakens every line's case, and widens its errors.
        double louder = Math.Max(request.NoisePower / scale / scale / fit.NoisePower ?? 1, 1);
        double[] gains = fit.Gains();
        int[] doubted = SlowLines.InDoubt(fit);
        Line LineAt(int k)
        {
            Pole pole = fit.Poles[k];
            Pole error = new(Math.Sqrt(louder) * errors.OfFrequency(k), Math.Sqrt(louder) * errors.OfDamping(k));
            return new(pole, scale * fit.Coefficients[k] * Pole.Turn(-pole.Frequency * model.Centre), error)
            {
                RelativeError = Math.Sqrt(louder) * errors.OfAmplitude(k),
                IsMarginal = gains[k] / louder < fit.Price(k) + Margin,
                IsDetermined = 2 * errors.OfAmplitude(k) < 1,
                IsSteady = !joined.Exists(place => model.Distance(new(place), pole) < model.Sampling.Bin),
                IsSignificant = gains[k] / louder > (wanted > 0 ? 1 : 0.5) * fit.Price(k) && !doubted.Contains(k),
            };
        }

        int[] shown = [.. Strongest(fit).Where(k => wanted > 0 || louder == 1 || gains[k] / louder > fit.Price(k))
            .Take(lineCount ?? fit.Count)];
        var left = fit.Restored([.. Reals.Range(fit.Count).Except(shown)]);
        double[]? variances = model.Sampling.Variances;
        double noise = Enumerable.Range(0, left.Rows).Average(m => left[m, 0].SquaredMagnitude() / (variances?[m] ?? 1))
            / model.Freedom(fit.Parameters - (3 * (fit.Count - shown.Length)));
        Complex[] trend = [.. fit.Coefficients.Skip(fit.Count).DefaultIfEmpty().Select(weight => scale * weight)];
        trend[0] += offset;
        bool noiseMatters = Wandering.Matters(fit);
        return new()
        {
            Lines = Array.ConvertAll(shown, LineAt),
            Trend = trend,
            Extent = (model.Sampling.Times[0], model.Sampling.Times[^1]),
            Mean = trend.Select((weight, n) => n == 0 ? weight : weight * Reals.Sum(model.Polynomials.RealPart(n)) / left.Rows)
                .Aggregate(Complex.Add),
            NoisePower = request.NoisePower ?? (Math.Max(noise, Problem.QuietestNoise) * scale * scale),
            Count = left.Rows,
            Spikes = [.. spikes.Order()],
            Bursts = Stretches(),
            Fit = fit,
            Scale = scale,
            Optimum = optimum,
            IsCutOff = isCutOff && lineCount is null,
            Aliases = aliases.FindAll(
                doubt => shown.Any(k => model.Distance(fit.Poles[k], new(doubt.Line)) < model.Sampling.Bin / 2)),
            Loudest = Steadiness.Loudest(fit),
            Oscillation = noiseMatters ? Wandering.Oscillation(fit) : null,
            SpectrumChanges = noiseMatters && Wandering.SpectrumChanges(fit),
        };
    }

    /// <summary>
    /// The fit with at least as many lines in the band as were asked for. Weaker ones stay in it, so that they disturb no
    /// other, unless they are so near a reported line that the caller must mean both by it.
    /// </summary>
    private LineFit WithCount(LineFit fit, int wanted)
    {
        while (Strongest(fit).Length < wanted && fit.Count < fit.Model.MostLines && !fit.IsExact
            && (fit.Model.IsDamped ? DampedSearch.Extend(fit) : LineSearch.WithOneMore(fit)) is { } next)
        {
            fit = next;
        }

        int[] order = Strongest(fit);
        var pairs = from k in order.Take(wanted)
                    from other in order.Skip(wanted)
                    where !fit.Model.IsDamped && Pruning.AreNeighbours(fit, k, other, 1)
                    select Pruning.Joined(fit, k, other);
        return pairs.FirstOrDefault() is { } joined ? WithCount(joined.Refined(LineFit.Rough), wanted) : fit;
    }

    /// <summary>The first and last sample of each stretch that was left out as a burst.</summary>
    private List<(int First, int Last)> Stretches()
    {
        List<(int First, int Last)> stretches = [];
        foreach (int index in bursts.Order())
        {
            if (stretches is [.., var (first, last)] && samples.Present(last + 1, index).All(spikes.Contains))
            {
                stretches[^1] = (first, index);
            }
            else
            {
                stretches.Add((index, index));
            }
        }

        return stretches;
    }

    /// <summary>The lines in the band, strongest first.</summary>
    private int[] Strongest(LineFit fit) => [.. Reals.Range(fit.Count).Where(k => request.Band.Holds(fit.Poles[k].Frequency))
        .OrderByDescending(k => fit.Coefficients[k].Magnitude)];
}
