using System.CommandLine;
using SparrowSdp.Cli.Printing;
using SparrowSdp.Cli.Shell;

namespace SparrowSdp.Cli.Measurements;

/// <summary>The options that choose a part of a recording, or cut it into many.</summary>
internal sealed class TimeOptions
{
    /// <summary>In samples. A time this close to a sample is that sample's.</summary>
    private const double Rounding = 1e-6;

    public Option<double[]?> Span { get; } = Define.Parsed(
        "--span", "T0,T1", "Use only this part, in seconds from the first sample.", text =>
            Typed.Numbers(text) is [var from, var to] ends && from >= 0 && from < to
                ? ends
                : throw new FormatException("write two times from 0 on, the earlier one first, like 1.5,4."));

    public Option<double?> Track { get; } =
        Define.Positive("--track", "SECONDS", "Estimate in one part of this length after another, as a track over time.");

    /// <summary>The samples from the span's start up to its end; null without one.</summary>
    public Stretch? ReadSpan(ParseResult arguments, double? rate, int samples, ICollection<string> warnings)
    {
        if (arguments.GetList(Span) is not [var from, var to])
        {
            return null;
        }

        double perSecond = RateFor(Span, rate);
        double first = Math.Ceiling(from * perSecond - Rounding), end = Math.Ceiling(to * perSecond - Rounding);
        string lasts = $"the recording lasts {Numbers.Significant(samples / perSecond, 6)} s";
        if (!(first < Math.Min(end, samples)))
        {
            throw new UsageException($"--span holds no sample: {lasts}.");
        }

        if (end > samples + 1)
        {
            warnings.Add($"--span is cut short: {lasts}.");
        }

        return new((int)first, (int)(Math.Min(end, samples) - first));
    }

    /// <summary>The samples in each part of a track; null without one.</summary>
    public int? ReadTrack(ParseResult arguments, double? rate) => arguments.GetValue(Track) is { } seconds
        ? (int)Math.Clamp(Math.Round(seconds * RateFor(Track, rate)), 1, int.MaxValue)
        : null;

    private static double RateFor(Option option, double? rate) =>
        rate ?? throw new UsageException(
            $"{option.Name} is in seconds and needs --rate: the file does not state its sample rate.");
}
