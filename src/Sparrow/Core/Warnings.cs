using static System.FormattableString;

namespace SparrowSdp.Sparrow;

/// <summary>The warnings about a result. Those about the input are made where it is checked.</summary>
internal static class Warnings
{
    /// <summary>Sources, and directions for each, that an ambiguity warning names.</summary>
    private const int Named = 3;

    public static Warning Misfit => new(WarningKind.ModelMisfit,
        "A few sources in white noise do not explain these data; echoes, uneven noise or poor calibration can be the cause. "
        + "The sources are the convex optimum's atoms, unrefined, and the weak ones may not be real.");

    public static Warning BandMisfit => new(WarningKind.ModelMisfit,
        "Steady sources in noise do not explain this band; echoes, a near or moving source, or poor calibration can be the "
        + "cause. Weak sources may not be real, and close ones may be merged.");

    public static Warning Vague => new(WarningKind.ModelMisfit,
        "The frequencies agree on no direction, so the source given is only the likeliest, and its errors are too small. A near "
        + "source, echoes, or wrong positions or a wrong speed can be the cause. For a near source, use a part of the array.");

    public static Warning NotInTurns => new(WarningKind.SourceCount,
        "There are too few windows or sensors to fit sources that sound together, so each time-frequency cell was given to one "
        + "source. Steady sources may then be missed or merged. A shorter window or a longer span gives more windows.");

    public static Warning Unresolved => new(WarningKind.ModelMisfit,
        "Maximum likelihood cannot tell this many sources apart, so the sources are the convex optimum's atoms, unrefined.");

    public static Warning Saturated => new(WarningKind.SourceCount,
        "These are as many sources as the array can tell apart. There may be more, or the weak ones may be diffuse noise.");

    public static Warning TooManyToRefine(int most) => new(WarningKind.SourceCount,
        Invariant($"At most {most} sources can be refined here, so the sources are the convex optimum's atoms, unrefined."));

    public static Warning CutOff(string things) => new(WarningKind.SourceCount,
        $"Only the strongest {things} were fitted: there are more, or the noise is not white. The rest count as noise.");

    public static void OfCount(int found, int? wanted, string things, List<Warning> warnings)
    {
        if (found < wanted)
        {
            warnings.Add(new(WarningKind.SourceCount, Invariant($"Of the {wanted} {things} asked for, the data show {found}.")));
        }
    }

    public static void OfOptimum(Optimum optimum, bool refined, List<Warning> warnings)
    {
        if (!optimum.IsCertified)
        {
            warnings.Add(new(WarningKind.NotCertified,
                Invariant($"The optimum is not certified: its gap is {optimum.Gap:G2}. The noise power may be too low.")));
        }

        if (optimum.IsCertified && 1 - (optimum.Relaxation / optimum.Objective) is > Optimum.CertifiedGap and var slack)
        {
            warnings.Add(new(WarningKind.NotTight,
                Invariant($"The semidefinite relaxation is not tight: its optimum is {100 * slack:G2}% below that of any atoms, ")
                + "so its matrix is no sum of directions. The atoms given are the certified optimum of the method atoms."));
        }

        if (optimum.Floor > 0)
        {
            warnings.Add(new(WarningKind.FullRank,
                "The optimal Toeplitz matrix has full rank, so its atoms are not unique; those given go with the largest floor. "
                + (refined ? "The refined sources do not depend on that choice." : "They may be far from the sources.")));
        }
    }

    public static void OfRival(MethodResult result, List<Warning> warnings)
    {
        if (!(result.Shortfall <= Optimum.CertifiedGap))
        {
            warnings.Add(new(WarningKind.NotCertified,
                Invariant($"The covariance fit stopped {result.Shortfall:G2} short of its optimum. The noise may be too low.")));
        }
    }

    /// <summary>Names the other directions whose steering vectors are the same as a source's, or nearly.</summary>
    public static void OfAmbiguity(
        Manifold manifold, Source[] sources, Func<Source, IEnumerable<Location>> aliasesOf, Sector? sector,
        List<Warning> warnings)
    {
        foreach (var source in sources.Take(Named))
        {
            var all = aliasesOf(source).ToList();
            var aliases = all.Count == 0 ? [] : all.OrderBy(alias => manifold.Direction(alias).Across)
                .Select(alias => Source.At(manifold, alias)).Where(alias => sector?.Contains(alias) ?? true)
                .Select(alias => alias.Name).ToList();
            if (aliases.Count > 0)
            {
                string others = string.Join(", ", aliases.Take(Named)) + (aliases.Count > Named ? " and more" : "");
                string fits = aliases.Count > 1 ? "fit" : "fits";
                warnings.Add(new(WarningKind.Ambiguous, source.Azimuth is null
                    ? $"The sensors are more than half a wavelength apart, so the source at {source.Name} is ambiguous: "
                        + $"{others} {fits} equally well."
                    : $"The source at {source.Name} is ambiguous on this array: {others} {fits} equally well."));
            }
        }
    }
}
