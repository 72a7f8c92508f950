using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Formats;

namespace SparrowSdp.Cli.Input;

/// <summary>How real waveforms become complex snapshots.</summary>
internal sealed record Conversion(double Frequency, double? SampleRate, int Window)
{
    // Without a rate the frequency cannot be picked out, but a narrowband signal needs only its mirror image removed.
    public Matrix<Complex> Apply(Matrix<Complex> waveforms) =>
        SampleRate is { } rate ? Narrowband.Snapshots(waveforms, rate, Frequency, Window) : Narrowband.Analytic(waveforms);
}
