namespace SparrowSdp.Sparrow.Wideband;

/// <summary>A source of a band.</summary>
/// <param name="Location">Where it is.</param>
/// <param name="Errors">The standard errors along the manifold's axes.</param>
/// <param name="Shares">Its share of each bin's power.</param>
internal sealed record BandSource(Location Location, Location? Errors, double[] Shares)
{
    /// <summary>
    /// The sources of a fit, each with the errors and the shares that the fit gives it. An ideal array has no steering errors.
    /// </summary>
    public static BandSource[] Of(BandLikelihood fit, bool isIdeal) => [.. fit.Locations
        .Zip(fit.StandardErrors(isIdeal), fit.Shares()).Select(each => new BandSource(each.First, each.Second, each.Third))];

    public double PowerIn(BandData band) => band.Bins.Zip(Shares).Sum(bin => bin.First.Power * bin.Second);

    public Source ToSource(BandData band) => Source.At(band.Manifold, Location, PowerIn(band), Errors);
}
