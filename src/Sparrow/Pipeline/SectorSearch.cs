using SparrowSdp.Sparrow.Statistics;
using static System.FormattableString;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>
/// How a sector limits the search. Only its directions are searched as long as they explain the data. A source outside would
/// leave ghosts along its edges, so then all directions are fitted, and those outside are left out of the answer.
/// </summary>
internal static class SectorSearch
{
    /// <summary>The log-likelihood that directions outside must gain, beyond their thresholds: odds of 150 to 1.</summary>
    private const double Margin = 5;

    /// <summary>The data on the sector's own manifold; null if all directions must be searched.</summary>
    public static Measurements? Narrow(
        Measurements data, Method method, DirectionOptions options, double leastNoise, CancellationToken cancellation)
    {
        if (method != Method.Atoms || Placement.Within(data.Manifold, options.Sector!.Value) is not { } manifold)
        {
            return null;
        }

        var narrow = data.On(manifold);
        if (!options.Refine)
        {
            return narrow;
        }

        Likelihood Best(Measurements measurements)
        {
            var model = new SourceModel(measurements, NoiseModel.White, leastNoise, cancellation);
            return new SourceSearch(model, null, new ModelCheck(model).SignalRank()).Best;
        }

        // Sources that crowd at an edge can mimic one beyond it, so the sector may not take more of them.
        Likelihood whole = Best(data), part = Best(narrow);
        return part.Count <= whole.Count && part.Cost + whole.Model.Penalty(part.Count) < whole.Cost
            + whole.Model.Penalty(whole.Count) + Margin ? narrow : null;
    }

    /// <summary>The sources to report, with the warnings about their number and their aliases.</summary>
    public static Source[] Report(
        Manifold manifold, Source[] sources, DirectionOptions options, Func<Source, IEnumerable<Location>> aliases,
        List<Warning> warnings)
    {
        if (options.Sector is { } sector)
        {
            sources = [.. Select(manifold, sources, sector, aliases, warnings).Take(options.SourceCount ?? sources.Length)];
        }

        Warnings.OfCount(sources.Length, options.SourceCount, "sources", warnings);
        Warnings.OfAmbiguity(manifold, sources, aliases, options.Sector, warnings);
        return sources;
    }

    /// <summary>The sources that lie in the sector or have an alias there, as that alias.</summary>
    private static Source[] Select(
        Manifold manifold, Source[] sources, Sector sector, Func<Source, IEnumerable<Location>> aliases, List<Warning> warnings)
    {
        List<Source> inside = [], outside = [];
        foreach (var source in sources)
        {
            var chosen = sector.Contains(source) ? source : aliases(source)
                .Select(alias => Source.At(manifold, alias, source.Power, source.Errors))
                .FirstOrDefault(sector.Contains);
            (chosen is null ? outside : inside).Add(chosen ?? source);
        }

        if (outside is [var strongest, ..])
        {
            warnings.Add(new(WarningKind.OutsideSector, outside.Count == 1
                ? $"A source outside the sector, at {strongest.Name}, was fitted too and is left out."
                : Invariant($"{outside.Count} sources outside the sector were fitted too and are left out. ")
                    + $"The strongest is at {strongest.Name}."));
        }

        return [.. inside];
    }
}
