namespace SparrowSdp.Sparrow.Rivals;

/// <summary>The sources as the highest peaks of a beamformer's output, whose heights are their powers.</summary>
internal static class Beamformers
{
    /// <summary>An eigenvalue of R this small beside the largest leaves its inverse fewer than four digits.</summary>
    private const double Singular = 1e-12;

    /// <summary>Delay and sum: aᴴRa/M².</summary>
    public static MethodResult Conventional(Problem problem)
    {
        var b = problem.Data.Factor;
        var peaks = Summits.Of(problem, b, problem.Options.SourceCount!.Value);
        return new(new AtomSet(peaks, problem.Manifold.Response(b, peaks, 1.0 / b.Rows / b.Rows)));
    }

    /// <summary>1/(aᴴR⁻¹a) (J. Capon, 1969), with no diagonal loading.</summary>
    public static MethodResult MinimumVariance(Problem problem)
    {
        var data = problem.Data;
        if (data.Factor.Columns < data.Sensors || data.SnapshotCount < data.Sensors
            || Eigenpairs.Of(data.Covariance()) is not var (values, vectors) || !(values[^1] > Singular * values[0]))
        {
            throw Require.Refusal($"MVDR inverts the covariance, which is singular: there are fewer snapshots than sensors, ",
                $"no noise, or a repeated channel. Use beamformer or music.");
        }

        // Since ‖a‖ is constant, the peaks are those of aᴴ(I − λR⁻¹)a, and for R's least eigenvalue λ that matrix is some WWᴴ.
        var w = vectors.Copy().ScaleColumns(k => Math.Sqrt(1 - (values[^1] / values[k])));
        var peaks = Summits.Of(problem, w, problem.Options.SourceCount!.Value);
        double[] inverses = problem.Manifold.Response(vectors.ScaleColumns(k => 1 / Math.Sqrt(values[k])), peaks, 1);
        return new(new AtomSet(peaks, Array.ConvertAll(inverses, inverse => 1 / inverse)));
    }
}
