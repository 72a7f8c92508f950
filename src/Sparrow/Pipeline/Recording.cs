using SparrowSdp.Sparrow.Statistics;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>Takes out of the snapshots what no source put there: strays, and the receivers' offsets.</summary>
internal static class Recording
{
    /// <summary>The tests need a covariance to judge by: this many snapshots for each sensor, and not too many sensors.</summary>
    private const int SnapshotsPerSensor = 2, MostSensors = 128;

    /// <summary>A mean with this share of its power alike at all receivers may be an offset that they have in common.</summary>
    private const double CommonShare = 0.999;

    /// <summary>The data themselves if nothing was taken out, or else what is left, normalised anew.</summary>
    /// <param name="data">The data as they came.</param>
    /// <param name="worth">How many independent snapshots they are worth.</param>
    /// <param name="isExplained">Whether a few sources explain them as they are.</param>
    /// <param name="warnings">Receives what was left out or is in doubt.</param>
    /// <param name="cancellation">The tests throw when it is cancelled.</param>
    public static (Measurements Data, ArrayModel Model) Clean(
        Measurements data, int worth, bool isExplained, List<Warning> warnings, CancellationToken cancellation)
    {
        int all = data.SnapshotCount;
        if (!data.HasSnapshots || data.Sensors > MostSensors || data.Factor.IsZero()
            || all < Math.Max(SnapshotsPerSensor * data.Sensors, SerialCorrelation.FewestSnapshots))
        {
            return (data, new());
        }

        bool areEnough = worth >= SnapshotsPerSensor * data.Sensors;
        int[] kept = StraySnapshots.Kept(data, areEnough, cancellation);
        if (kept.Length < all)
        {
            warnings.Add(ArrayWarnings.Strays(all - kept.Length, all));
            data = Renormalised(data, data.Snapshots.Gather(kept, _ => 1));
        }

        var model = new ArrayModel { SnapshotsLeftOut = all - kept.Length };
        double worthLeft = (double)worth * kept.Length / all;
        if (!areEnough || ReceiverOffsets.Find(data, worthLeft, isExplained, cancellation) is not var (mean, kind))
        {
            return (data, model);
        }

        if (kind == MeanKind.Source)
        {
            if (data.Sensors * mean.Adjoint().RowMeans().SquaredNorm() > CommonShare * mean.SquaredNorm())
            {
                warnings.Add(ArrayWarnings.CommonOffset);
            }

            return (data, model);
        }

        if (kind == MeanKind.Doubtful)
        {
            warnings.Add(ArrayWarnings.DoubtfulOffsets);
        }

        return (Renormalised(data, data.Snapshots.Centred()), model with { Offsets = true });
    }

    private static Measurements Renormalised(Measurements data, ComplexMatrix snapshots)
    {
        // What is left of data with no noise may be rounding, which must not be raised to unit power.
        double size = Math.Sqrt(snapshots.SquaredNorm() / snapshots.Rows / snapshots.Columns);
        size = size > SourceModel.RoundingNoise ? size : 1;
        return Measurements.FromSnapshots(data.Manifold, snapshots.Scale(1 / size), data.Scale * size, data.Rows);
    }
}
