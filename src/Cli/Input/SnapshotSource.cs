using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Formats;

namespace SparrowSdp.Cli.Input;

/// <summary>The way from a file's numbers to what the estimator takes.</summary>
/// <param name="Layout">Which are the sensors.</param>
/// <param name="Conversion">Set if the file holds real waveforms.</param>
/// <param name="Averaged">Set if the file holds a covariance: the number of snapshots in it.</param>
internal sealed record SnapshotSource(SensorLayout Layout, Conversion? Conversion, int? Averaged)
{
    /// <summary>The one matrix of a file. A recording is converted as it is read, so it may be longer than memory.</summary>
    public Matrix<Complex> Read(DataFile file) => file.SampleRate is not null && Conversion is not null
        ? Layout.Snapshots(file.ReadSnapshots(Conversion.Frequency, Conversion.Window))
        : Prepare(file.ReadMatrix());

    /// <summary>The snapshots, or the covariance, of the chosen sensors.</summary>
    public Matrix<Complex> Prepare(Matrix<Complex> stored)
    {
        var chosen = Averaged is null ? Layout.Snapshots(stored) : Layout.Covariance(stored);
        return Conversion?.Apply(chosen) ?? chosen;
    }
}
