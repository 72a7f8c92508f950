namespace SparrowSdp.Sparrow.Rivals;

/// <summary>
/// The steered response with the phase transform (J. H. DiBiase, 2000): the beamformer of samples that are each cut to unit
/// modulus, summed over the bins. The sources are its highest peaks, and their powers are shares of the data's.
/// </summary>
internal static class SteeredResponse
{
    /// <summary>At one frequency, from the snapshots.</summary>
    public static MethodResult OfSnapshots(Problem problem) => problem.Data.HasSnapshots
        ? OfPhases(problem.Manifold, [Measurements.FactorOf(problem.Data.Snapshots.Phases())], problem.Options.SourceCount!.Value)
        : throw Require.Refusal($"The phase transform needs snapshots, and a covariance has none.");

    /// <summary>From the factors of the bins' transformed covariances, scaled to a summed trace of M.</summary>
    public static MethodResult OfPhases(Manifold manifold, ComplexMatrix[] factors, int count)
    {
        // Unrelated phases give M, so on this scale the peaks that are sought are those above 1.
        int m = manifold.Sensors;
        var peaks = manifold.ScanBand(Array.ConvertAll(factors, factor => factor.Times(1 / Math.Sqrt(m)))).FindViolations().Peaks;
        var atoms =
            new AtomSet([.. peaks.Select(peak => manifold.Confine(peak.Location))], [.. peaks.Select(peak => peak.Height / m)]);
        return new(atoms.Largest(count));
    }
}
