using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Formats;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Measurements;

/// <summary>How real waveforms become complex snapshots.</summary>
internal sealed record Conversion(double Frequency, double? SampleRate, int Window)
{
    /// <summary>A leak's largest share of its source's power, and its largest distance in μ from the mirror image.</summary>
    private const double LeakedPower = 1e-4, MirrorDistance = 0.01;

    /// <summary>
    /// How many of the weakest sources are only the window's leakage: 40 dB or more under a source whose mirror image they are.
    /// In clean data that leakage stands above the noise.
    /// </summary>
    public static int Leaks(IReadOnlyList<Source> sources) => sources.Reverse()
        .TakeWhile(weak => sources.Any(strong =>
            weak.Power < LeakedPower * strong.Power && Math.Abs(weak.Frequency + strong.Frequency) < MirrorDistance
            && Math.Abs(AlongY(weak) + AlongY(strong)) < MirrorDistance))
        .Count();

    // Without a rate the frequency cannot be picked out, but a narrowband signal needs only its mirror image removed.
    public Matrix<Complex> Apply(Matrix<Complex> waveforms) =>
        SampleRate is { } rate ? Narrowband.Snapshots(waveforms, rate, Frequency, Window) : Narrowband.Analytic(waveforms);

    private static double AlongY(Source source) =>
        double.SinPi((source.Azimuth ?? 0) / 180) * double.CosPi((source.Elevation ?? 0) / 180);
}
