using System.Numerics;
using SparrowSdp.Sparrow.Series;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>The way from a series to its lines: screen the samples, analyse them, and return to the caller's units.</summary>
internal static class LineEstimator
{
    /// <summary>With fewer of its samples than this, an even series has aliases for a band to choose among.</summary>
    private const double LeastFill = 0.5;

    /// <summary>A file may have a code for each of a few reasons why a sample is missing.</summary>
    private const int MostCodes = 3;

    public static SpectrumEstimate Run(
        int count, Func<int, Complex> value, SpectrumOptions options, CancellationToken cancellation)
    {
        Require.Positive(options.NoisePower ?? 1, "The noise power");
        if (options.Band is var (low, high) && !(low < high && double.IsFinite(high - low)))
        {
            throw Require.Refusal($"A band must run from a lower frequency to a higher, but this one runs from {low} to {high}.");
        }

        var timeline = Timeline.Of(count, value, options);
        var warnings = new SeriesWarnings(timeline);
        var samples = Screened(timeline.Samples, options.Damped, warnings);
        (int first, int last, int present) = (samples.Present().First(), Backwards(samples).First(), samples.Present().Count());
        bool isLong = samples.IsEven && last - first >= Limits.Sensors;
        var band = BandOf(timeline, options.Band, isStrict: !samples.IsEven || present < LeastFill * (last - first));
        var request = new Request(band, options.Damped, options.LineCount, options.NoisePower,
            options.Progress is { } progress ? progress.Report : null, cancellation);
        var found = isLong
            ? LongSeries.Analyse(samples, first, last, request)
            : WholeSeries.Analyse(samples, [.. samples.Present()], request);

        // A damped line is not followed back through missing samples or silence, where it would grow without bound.
        if (options.Damped && found.Extent.First is > 0 and var start)
        {
            timeline = timeline with { Origin = timeline.TimeAt(start) };
            found = found with
            {
                Extent = (0, found.Extent.Last - start),
                Lines = Array.ConvertAll(found.Lines, line => line with
                {
                    Amplitude = line.Amplitude * Pole.Turn(line.Pole.Frequency * start),
                }),
            };
        }

        double limit = found.Fit.Model.Sampling.Manifold.Limit;
        var searched = new Band(Math.Max(band.Low, samples.IsReal ? 0 : -limit), Math.Min(band.High, limit));
        SpectralLine[] Lines(Line[] lines) => InCallersUnits(lines, timeline, options.Damped);
        var estimate = new SpectrumEstimate(timeline, found, Lines(found.Lines), searched, warnings.List)
        {
            Candidate = found.Candidate is { } candidate ? Lines([candidate])[0] : null,
        };
        warnings.Of(found, estimate, options);
        options.Progress?.Report(1);
        return estimate;
    }

    private static IEnumerable<int> Backwards(Samples samples) =>
        Enumerable.Range(1, samples.Length).Select(back => samples.Length - back).Where(samples.Has);

    /// <summary>The series without codes for missing samples, and without silence at its ends.</summary>
    private static Samples Screened(Samples samples, bool isDamped, SeriesWarnings warnings)
    {
        for (int round = 0; round < MostCodes && Screening.Code(samples) is var (code, count); round++)
        {
            warnings.OfCode(code, count);
            samples = samples.Without((_, value) => value.Real == code);
        }

        // Lines that decay end in silence of their own accord.
        int present = samples.Present().Count();
        int leading = Screening.Silence(samples.Present().Select(samples.Value), present, isDamped);
        int trailing = isDamped ? 0
            : Screening.Silence(Backwards(samples).Select(samples.Value).Take(present - leading), present - leading, false);
        if (leading + trailing == 0)
        {
            return samples;
        }

        int first = samples.Present().ElementAt(leading), last = Backwards(samples).ElementAt(trailing);
        warnings.OfSilence(leading, trailing, first, last);
        return samples.Without((index, _) => index < first || index > last);
    }

    /// <summary>The caller's band in half cycles a step.</summary>
    private static Band BandOf(Timeline timeline, (double Low, double High)? asked, bool isStrict)
    {
        if (asked is not var (low, high))
        {
            return Band.Everything;
        }

        double highest = timeline.FrequencyOf(1), lowest = timeline.Samples.IsReal ? 0 : -highest;
        return low < highest && high > lowest ? new(low / highest, high / highest, isStrict) : throw Require.Refusal(
            $"The band from {low} to {high} is outside the frequencies of this series, ",
            $"which run from {lowest:G6} to {highest:G6}.");
    }

    private static SpectralLine[] InCallersUnits(Line[] lines, Timeline timeline, bool isDamped)
    {
        var harmonics = Harmonics.Of(lines);
        return [.. lines.Select((line, k) => new SpectralLine(
            timeline.FrequencyOf(line.Pole.Frequency),
            line.Amplitude.Magnitude,
            line.Amplitude.Phase,
            timeline.FrequencyOf(line.Errors.Frequency))
        {
            AmplitudeStandardError = line.RelativeError * line.Amplitude.Magnitude,
            Damping = isDamped ? line.Pole.Damping * timeline.Rate : null,
            DampingStandardError = isDamped ? line.Errors.Damping * timeline.Rate : null,
            Fundamental = harmonics[k] is var (first, _) ? timeline.FrequencyOf(lines[first].Pole.Frequency) : null,
            Harmonic = harmonics[k]?.Multiple,
        })];
    }
}
