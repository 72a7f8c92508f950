using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sparrow.Pipeline;

namespace SparrowSdp.Sparrow;

/// <summary>
/// Estimates the directions of the sources that an array of sensors saw. Safe to call from many threads at once.
/// </summary>
public static class Directions
{
    private static readonly DirectionOptions Defaults = new();

    /// <summary>Estimates directions from snapshots: a row for each sensor and a column for each snapshot.</summary>
    /// <exception cref="ArgumentException">The input is unusable or past a size limit; the message says why.</exception>
    public static DirectionEstimate Estimate(
        Matrix<Complex> snapshots, DirectionOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(snapshots);
        options ??= Defaults;
        return Estimator.Run(warnings => Intake.Snapshots(snapshots, options, warnings), options, cancellationToken);
    }

    /// <summary>Estimates directions from the sample covariance R = YYᴴ/N of N snapshots Y.</summary>
    /// <exception cref="ArgumentException">The input is unusable or past a size limit; the message says why.</exception>
    public static DirectionEstimate EstimateFromCovariance(
        Matrix<Complex> covariance, int snapshots, DirectionOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(covariance);
        options ??= Defaults;
        return Estimator.Run(warnings => Intake.Covariance(covariance, snapshots, options, warnings), options, cancellationToken);
    }

    /// <summary>Estimates directions from all the frequencies in a band of waveforms together.</summary>
    /// <param name="blocks">
    /// The samples, with a row for each sensor: one matrix, or consecutive parts. Memory does not grow with their number.
    /// </param>
    /// <param name="waveforms">The sample rate, the band and the window.</param>
    /// <param name="options">They must give the speed, and the positions or the geometry in its unit of length.</param>
    /// <param name="cancellationToken">Ends the work with an exception.</param>
    /// <exception cref="ArgumentException">The input is unusable or past a size limit; the message says why.</exception>
    public static DirectionEstimate EstimateWideband(
        IEnumerable<Matrix<Complex>> blocks, Waveforms waveforms, DirectionOptions options,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(blocks);
        ArgumentNullException.ThrowIfNull(waveforms);
        ArgumentNullException.ThrowIfNull(options);
        return new WidebandEstimator(options, cancellationToken).Run(blocks, waveforms);
    }
}
