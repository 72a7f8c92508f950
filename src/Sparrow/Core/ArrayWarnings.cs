using static System.FormattableString;

namespace SparrowSdp.Sparrow;

/// <summary>The warnings about a real array's faults. Each names the likely cause and the remedy.</summary>
internal static class ArrayWarnings
{
    private const string Calibrate = "Record one source of known direction, calibrate on it, and give the gains.";

    /// <summary>A source within this many standard errors of endfire may lie beyond it.</summary>
    private const double EndfireErrors = 3;

    public static Warning Coherent => new(WarningKind.Calibration,
        "These sources are fully coherent. Echoes are, but so are the ghosts of one source on an uncalibrated array or with "
        + $"swapped cables. {Calibrate}");

    public static Warning Curved => new(WarningKind.ModelMisfit,
        "The wavefront is curved, as that of a near source is, so directions are those seen from the middle of the array. "
        + "For a flatter wavefront, use a shorter part of the array.");

    public static Warning Cancelling => new(WarningKind.ModelMisfit,
        "The best fit had sources that cancel each other, and they were joined. A source that is near, wide or moving does "
        + "that, and so do errors of the array; sources close to a strong one may not be real.");

    public static Warning DoubtfulOffsets => new(WarningKind.Offset,
        "A constant at each receiver was taken off as an offset, but it may be a steady source that is weak or that meets an "
        + "uncalibrated array. If so, calibrate, or tune a little away from the source so that its phase turns.");

    public static Warning CommonOffset => new(WarningKind.Offset,
        "The samples have the same constant part at every receiver. It is taken for a steady source at broadside, but an offset "
        + "common to the receivers looks the same. If it is one, subtract each channel's mean.");

    public static Warning LargeErrors(double error) => new(WarningKind.Calibration,
        Invariant($"The wavefronts are {100 * error:F0}% off those of plane waves. Fully coherent sources do that, and so do ")
        + $"an uncalibrated array, swapped cables and wrong positions. The directions may be far off. {Calibrate}");

    public static Warning Undecided(int found, int other) => new(WarningKind.SourceCount,
        Invariant($"The data hardly tell a count of {found} from one of {other}, since a weak or coherent source and an ")
        + "imperfect array look alike. More sensors or a calibration would settle it; or give the number of sources.");

    public static Warning FewIndependent(int worth) => new(WarningKind.SourceCount,
        Invariant($"The snapshots change so slowly that they are worth only about {worth} independent ones, or fewer, so the ")
        + "count of sources is unsure. Record for longer.");

    public static Warning Strays(int count, int all) => new(WarningKind.StraySnapshots,
        Invariant($"{count} of the {all} snapshots did not belong with the rest and {(count == 1 ? "was" : "were")} left out. ")
        + "A glitch or a receiver that slips in phase can be the cause; check the recording.");

    public static Warning Mirror(Source image, Source source, bool isLeftOut) => new(WarningKind.MirrorImage,
        $"What looks like a source at {image.Name} is the mirror image of the one at {source.Name}"
        + $"{(isLeftOut ? ", and was left out" : "")}. The receivers' I and Q differ in gain or are not at right angles; "
        + "correct that imbalance.");

    /// <summary>
    /// At half a wavelength's spacing the two ends of the range meet, so an error bar that reaches one has both.
    /// </summary>
    public static void OfEndfire(Manifold manifold, Source[] sources, List<Warning> warnings)
    {
        foreach (var source in manifold is { Wraps: true, Limit: 1 } ? sources : [])
        {
            if (1 - Math.Abs(source.Frequency) < EndfireErrors * source.StandardError
                && EndfireErrors * source.StandardError < manifold.Beamwidth / 3)
            {
                warnings.Add(new(WarningKind.Ambiguous, Invariant($"The source at {source.Angle:F1}° is so near endfire that ")
                    + Invariant($"the other end, near {-source.Angle:F0}°, fits as well. ")
                    + "Sensors a little under half a wavelength apart would tell the two ends apart."));
            }
        }
    }
}
