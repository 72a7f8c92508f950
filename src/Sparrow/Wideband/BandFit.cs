using SparrowSdp.Sparrow.Statistics;

namespace SparrowSdp.Sparrow.Wideband;

/// <summary>The sources of a band, by whichever account suits it: sources that sound together, or that take turns.</summary>
internal sealed record BandFit(BandSource[] Sources, ArrayModel Model)
{
    /// <summary>Data come in bursts if their <see cref="LoudCells.Burstiness"/> is this many times a steady source's.</summary>
    private const double Bursty = 1.15;

    /// <summary>A source that the vote did not hear, 15 dB below the strongest, is more often the mean of its echoes.</summary>
    private const double FaintestUnheard = 0.03;

    /// <summary>The noise is called correlated if it is partly diffuse in this share of the bins.</summary>
    private const double DiffuseBins = 0.2;

    /// <param name="band">The bins.</param>
    /// <param name="atoms">The optimum's atoms, largest first.</param>
    /// <param name="wanted">The number of sources, if it is known.</param>
    /// <param name="warnings">Receives what is in doubt.</param>
    /// <param name="cancellation">The searches throw when it is cancelled.</param>
    public static BandFit Of(BandData band, Location[] atoms, int? wanted, List<Warning> warnings, CancellationToken cancellation)
    {
        var model = new ArrayModel { EffectiveSnapshots = band.Windows };
        if (band.Power == 0)
        {
            return new([], model);
        }

        var steady = new SteadySearch(band, atoms, cancellation);
        bool isBursty = LoudCells.Burstiness(band) > Bursty;
        var turns = isBursty ? new TalkerSearch(band, wanted, cancellation) : null;

        // The covariances of bursts may show one source that is never the loudest. More than that would be mimicking echoes.
        int heard = turns?.Peaks.Length ?? 0, most = isBursty ? Math.Min(heard + 1, band.Sensors / 2) : steady.Room;
        bool canFit = (isBursty ? steady.HasWindowsEnough : band.Windows >= SteadySearch.FewestWindows)
            && (wanted is null ? heard <= most : wanted <= steady.Room);
        var together = !canFit ? null : wanted is { } count ? steady.Asked(count) : steady.Unasked(most);
        bool explains = together is not null && steady.Explains(together);
        bool stands = isBursty ? explains && together!.Count >= heard : explains || (canFit && steady.HasWindowsEnough);
        var sources = stands ? BandSource.Of(together!, isIdeal: explains) : [];
        double[] powers = Array.ConvertAll(sources, source => source.PowerIn(band));
        if (stands && !(isBursty && sources.Length > heard && powers.Min() < FaintestUnheard * powers.Max()))
        {
            warnings.AddRange(explains ? [] : [Warnings.BandMisfit]);
            bool isSaturated = wanted is null && sources.Length >= Math.Max(band.Sensors - 1, ModelCheck.ManySources);
            warnings.AddRange(isSaturated ? [Warnings.Saturated] : []);
            int diffuse = together!.Bins.Count(bin => bin.Model.Noise != NoiseModel.White);
            return new(sources, model with { CorrelatedNoise = diffuse > DiffuseBins * band.Bins.Length });
        }

        warnings.AddRange(isBursty ? [] : [Warnings.NotInTurns]);
        turns ??= new TalkerSearch(band, wanted, cancellation);
        warnings.AddRange(turns.IsVague ? [Warnings.Vague] : []);
        return new(turns.Refine(), model with { OneSourceInEachCell = true });
    }
}
