using System.Numerics;
using static System.FormattableString;

namespace SparrowSdp.Sparrow.Wideband;

/// <summary>The window, and which bins of its transform make up the band.</summary>
internal sealed class BinPlan
{
    private const int UsualWindow = 256, ShortestWindow = 4, LongestWindow = 1 << 20;

    /// <summary>
    /// The sensors must see nearly the same stretch of a wave. By default a window lasts the first number of times as long as the
    /// wave takes to cross the array; below the second, the answer is in doubt.
    /// </summary>
    private const double Crossings = 4, FewestCrossings = 2;

    /// <summary>A short recording gets a default window that fits into it this many times, as far as the array allows.</summary>
    private const int FewestWindows = 4;

    /// <summary>
    /// The default band ends where neighbours are the first number of wavelengths apart, since higher bins are mostly aliases; or
    /// where the array spans the second, since the work grows with its square.
    /// </summary>
    private const double WidestSpacing = 2, WidestArray = 16;

    /// <summary>The default band begins at this bin. The one below holds whatever drifts.</summary>
    private const int LowestBin = 2;

    /// <summary>In bins. An end of the band this close to a bin takes it in.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The entries of all bins' covariances together: a gigabyte.</summary>
    private const long MostEntries = 1 << 26;

    private readonly Waveforms waveforms;

    /// <param name="waveforms">What the caller asked for.</param>
    /// <param name="places">The sensors' places over the speed, in seconds.</param>
    /// <param name="length">The number of samples, or of the first of them if there are many.</param>
    /// <param name="warnings">Receives what is in doubt.</param>
    public BinPlan(Waveforms waveforms, SpaceVector[] places, long length, List<Warning> warnings)
    {
        this.waveforms = waveforms;
        double crossing = Crossing(places) * waveforms.SampleRate;
        Window = waveforms.Window ?? DefaultWindow(crossing, length);
        if (Window < ShortestWindow || Window > length)
        {
            throw Require.Refusal($"A window of {Window} does not suit {length} samples a channel. ",
                $"It needs at least {ShortestWindow}, and at most the number of samples.");
        }

        (Low, High) = waveforms.Band is { } band ? Checked(band) : DefaultBand(places);
        int outermost = (Window - 1) / 2;
        int lowest = Math.Max(IsReal ? 1 : -outermost, (int)Math.Max(Math.Floor(-Centre / Spacing) + 1, -Window));
        First = Math.Max((int)Math.Ceiling(((Low - Centre) / Spacing) - Rounding), lowest);
        Count = Math.Max(Math.Min((int)Math.Floor(((High - Centre) / Spacing) + Rounding), outermost) - First + 1, 0);
        if ((long)Count * places.Length * places.Length > MostEntries)
        {
            throw Require.Refusal(
                $"{Count} bins of {places.Length} sensors are too many. Give a narrower band or a shorter window.");
        }

        if (Count == 0)
        {
            warnings.Add(new(WarningKind.Bandwidth,
                Invariant($"The band holds none of the bins, which are {Spacing:G4} Hz apart, ")
                + Invariant($"so it is taken as the one frequency {Frequency(0):G6} Hz. A longer window has finer bins.")));
        }

        if (Window < FewestCrossings * crossing)
        {
            warnings.Add(new(WarningKind.Bandwidth,
                Invariant($"A wave takes up to {crossing:G4} samples to cross the array, and a ")
                + Invariant($"window has only {Window}, so sources may be lost or misplaced. ")
                + "Give a longer window, or check the unit of the positions and the speed."));
        }
    }

    public int Window { get; }

    public double Low { get; }

    public double High { get; }

    /// <summary>The index of the band's lowest bin, which is negative below the centre of complex samples.</summary>
    public int First { get; }

    /// <summary>The number of bins in the band.</summary>
    public int Count { get; }

    public bool IsReal => waveforms.Centre is null;

    /// <summary>The distance between bins, in hertz.</summary>
    public double Spacing => waveforms.SampleRate / Window;

    /// <summary>The frequency of the transform's bin 0.</summary>
    public double Centre => waveforms.Centre ?? 0;

    /// <summary>The number of samples beyond which a recording's length no longer changes the plan.</summary>
    public static long Lookahead(Waveforms waveforms, SpaceVector[] places) =>
        waveforms.Window ?? ((long)FewestWindows * DefaultWindow(Crossing(places) * waveforms.SampleRate, long.MaxValue));

    /// <summary>The middle of the band's bin of this number; for a band with none, its own middle.</summary>
    public double Frequency(int bin) => Count == 0 ? (Low + High) / 2 : Centre + ((First + bin) * Spacing);

    private static int DefaultWindow(double crossing, long length)
    {
        int window = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(Crossings * crossing, UsualWindow, LongestWindow));
        while (window > length / FewestWindows && window / 2 >= Math.Max(Crossings * crossing, FewestWindows * ShortestWindow))
        {
            window /= 2;
        }

        return (int)Math.Min(window, length);
    }

    private static double Crossing(SpaceVector[] places) =>
        places.SelectMany(_ => places, (place, other) => place - other).Max(baseline => baseline.Length);

    private (double Low, double High) Checked((double Low, double High) band)
    {
        double half = waveforms.SampleRate / 2, least = Math.Max(Centre - half, 0);
        return !(band.Low < band.High)
            ? throw Require.Refusal($"The band from {band.Low} to {band.High} Hz is empty. Give the lower end first.")
            : band.Low >= least && band.High <= Centre + half ? band
            : throw Require.Refusal($"The samples hold the frequencies from {least} to {Centre + half} Hz, since half the ",
                $"rate is {half} Hz, and not a band from {band.Low} to {band.High}. Give a band within them.");
    }

    private (double Low, double High) DefaultBand(SpaceVector[] places)
    {
        double half = waveforms.SampleRate / 2;
        double Nearest(SpaceVector place) => places.Where(other => other != place).Min(other => (place - other).Length);
        double[] nearest = [.. places.Select(Nearest).Order()];
        double low = Math.Max(Centre - half, Math.Min(LowestBin * Spacing, half / 2));
        double high = Math.Min(WidestSpacing / nearest[nearest.Length / 2], WidestArray / Crossing(places));
        return (low, IsReal ? Math.Min(Math.Max(high, 2 * low), half) : Centre + half);
    }
}
