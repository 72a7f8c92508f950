using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sparrow.Pipeline;
using SparrowSdp.Sparrow.Statistics;
using static System.FormattableString;

namespace SparrowSdp.Sparrow;

/// <summary>
/// Each sensor's complex gain, measured on one source of known direction: R's leading eigenvector over the steering vector.
/// </summary>
public sealed class Calibration
{
    /// <summary>Gains with a larger relative error than this, 0.4 dB or 3°, are no better than an array's own.</summary>
    private const double LargestError = 0.05;

    /// <summary>A second signal with this share of the first's power can turn the gains by that much.</summary>
    private const double SecondShare = 0.01;

    /// <summary>An eigenvalue counts as a signal from this many times the largest that white noise gives.</summary>
    private const double NoiseMargin = 2;

    private Calibration(Measurements data, int rows, double frequency, List<Warning> warnings)
    {
        if (!(Math.Abs(frequency) <= 1))
        {
            throw Require.Refusal($"A spatial frequency must be from -1 to 1, but is {frequency}.");
        }

        if (data.Factor.IsZero())
        {
            throw Require.Refusal($"The samples are all zero, so they show no source to calibrate on.");
        }

        var (values, vectors) = Eigenpairs.Of(data.Factor.Gram());
        ComplexMatrix heard = data.Factor.Times(vectors.SelectColumns(0, 1)), steering = data.Manifold.Steering([frequency]);
        Complex Ratio(int sensor) => heard[sensor, 0] / steering[sensor, 0];
        var unit = Complex.FromPolarCoordinates(Math.Sqrt(values[0] / data.Sensors), Ratio(0).Phase);
        var gains = new Complex[rows];
        for (int m = 0; m < data.Sensors; m++)
        {
            gains[data.Rows[m]] = Ratio(m) / unit;
        }

        Gains = Array.AsReadOnly(gains);
        StandardError = Judge(values, data.Sensors, data.SnapshotCount, warnings);
        Warnings = warnings.AsReadOnly();
    }

    /// <summary>
    /// One for each row, for <see cref="DirectionOptions.Gains"/>. Their mean square is 1 and the first has no phase. A sensor
    /// that was left out, as dead or duplicated, has zero.
    /// </summary>
    public IReadOnlyList<Complex> Gains { get; }

    /// <summary>The standard error that noise gives each gain; NaN for one snapshot, which does not show its noise.</summary>
    public double StandardError { get; }

    /// <summary>What to know before trusting the gains.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>Measures the gains from snapshots of one source: a row for each sensor and a column for each snapshot.</summary>
    /// <param name="snapshots">The recording.</param>
    /// <param name="frequency">The source's spatial frequency; <see cref="Units.Frequency"/> converts an angle.</param>
    /// <param name="options">Only the positions and the channel numbers are used.</param>
    /// <exception cref="ArgumentException">The input is unusable or past a size limit; the message says why.</exception>
    public static Calibration Measure(Matrix<Complex> snapshots, double frequency, DirectionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(snapshots);
        List<Warning> warnings = [];
        var data = Intake.Snapshots(snapshots, Layout(options), warnings);

        // Offsets and glitches would pass for a part of the source. A mean that holds most of the power is the source itself.
        bool isSteady = 2 * data.Snapshots.RowMeans().SquaredNorm() > data.Sensors;
        var model = new SourceModel(data, NoiseModel.White, SourceModel.RoundingNoise, default);
        int worth = SerialCorrelation.EffectiveSnapshots(model, sources: 1, isRejected: false);
        data = isSteady ? data : Recording.Clean(data, worth, isExplained: false, warnings, default).Data;
        return new(data, snapshots.RowCount, frequency, warnings);
    }

    /// <summary>Measures the gains from the sample covariance of so many snapshots of one source.</summary>
    /// <exception cref="ArgumentException">The input is unusable or past a size limit; the message says why.</exception>
    public static Calibration MeasureFromCovariance(
        Matrix<Complex> covariance, int snapshots, double frequency, DirectionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(covariance);
        List<Warning> warnings = [];
        return new(Intake.Covariance(covariance, snapshots, Layout(options), warnings), covariance.RowCount, frequency, warnings);
    }

    private static DirectionOptions Layout(DirectionOptions? options) =>
        new() { Positions = options?.Positions, ChannelNumbers = options?.ChannelNumbers };

    /// <summary>The gains' standard error, with a warning if the recording is not of one clear source.</summary>
    private static double Judge(double[] values, int sensors, int snapshots, List<Warning> warnings)
    {
        if (snapshots == 1)
        {
            return double.NaN;
        }

        // Noise spreads its eigenvalues up to σ²(1 + √(M/N))², and turns the leading vector as in weighted subspace fitting.
        double Noise(int signals) =>
            Math.Max(Reals.Sum(values.AsSpan(signals)), 0) / (sensors - signals) / (1 - ((double)signals / snapshots));
        double spread = NoiseMargin * Math.Pow(1 + Math.Sqrt((double)sensors / snapshots), 2), noise = Noise(1);
        double error = Math.Sqrt(sensors * values[0] * noise / snapshots) / Math.Abs(values[0] - noise);
        if (values.Length > 2 && values[1] > Math.Max(SecondShare * values[0], spread * Noise(2)))
        {
            warnings.Add(new(WarningKind.Calibration,
                Invariant($"There is a second signal, {10 * Math.Log10(values[0] / values[1]):F0} dB below the first, ")
                + "which spoils the gains. Record the source alone."));
        }
        else if (!(error <= LargestError))
        {
            warnings.Add(new(WarningKind.Calibration, "The source stands too little above the noise, so the gains are "
                + Invariant($"uncertain by {100 * Math.Min(error, 1):F0}%. Use a stronger source or more snapshots.")));
        }

        return error;
    }
}
