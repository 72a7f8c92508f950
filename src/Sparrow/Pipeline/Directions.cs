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
}
