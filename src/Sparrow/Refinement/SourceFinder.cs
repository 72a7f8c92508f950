using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;
using SparrowSdp.Sparrow.Solvers;

namespace SparrowSdp.Sparrow.Refinement;

/// <summary>
/// The statistics round the convex program. Before it, a search for sources gives the noise power; after it, the search goes on
/// from the optimum's atoms and gives the sources, unless the data do not fit its model.
/// </summary>
internal sealed class SourceFinder
{
    private readonly SourceModel model;
    private readonly int? wanted;
    private readonly SourceSearch search;
    private readonly Adequacy adequacy;
    private readonly IndependentSources? independent;
    private readonly bool misfits;

    public SourceFinder(SourceModel model, int? wanted)
    {
        (this.model, this.wanted, adequacy) = (model, wanted, new Adequacy(model));

        // The model is judged with as many sources as it likes: asking for fewer than there are is no fault of the data's.
        search = new SourceSearch(model, null, adequacy.SignalRank());
        if (adequacy.Rejects(search.Best) || search.Best.Count >= Math.Max(model.MostSources - 1, 3)
            || wanted > model.MostSources)
        {
            independent = TryHarder();
        }

        misfits = independent is null && adequacy.Rejects(search.Best);
        NoisePower = independent?.Fit.Floor ?? Math.Max(search.NoisePower, misfits ? adequacy.DiffuseNoise() : 0);
        Count = misfits ? Math.Min(search.Best.Count, adequacy.Dominant()) : search.Best.Count;
        if (wanted is { } count && count != search.Best.Count && count <= model.MostSources && !misfits && independent is null)
        {
            search = new SourceSearch(model, count, count);
            NoisePower = Math.Min(NoisePower, search.NoisePower);
        }
    }

    public double NoisePower { get; }

    /// <summary>The number of sources, for the methods that must be told it.</summary>
    public int Count { get; }

    private IndependentLikelihood Independence => field ??= new IndependentLikelihood(model);

    /// <summary>The sources, strongest first, from the optimum's atoms, largest first.</summary>
    public Source[] Refine(Fit atoms, List<Warning> warnings)
    {
        var sources = Choose(atoms, warnings);

        // On a filled array, M − 1 sources can mimic any noise field.
        if (wanted is null && !misfits && sources.Length >= Math.Max(Math.Max(model.Array.Count, model.Array.Length) - 1, 3))
        {
            warnings.Add(Warnings.Saturated);
        }

        return sources;
    }

    private Source[] Choose(Fit atoms, List<Warning> warnings)
    {
        if (independent is not null)
        {
            return independent.Sources();
        }

        atoms = atoms.Clustered(model.Array, model.Array.Beamwidth / 20).Largest();
        if (misfits || wanted > model.MostSources)
        {
            warnings.Add(misfits ? Warnings.Misfit : Warnings.TooManyToRefine(model.MostSources));
            atoms = atoms.Clustered(model.Array, model.Array.Beamwidth / 3).Largest();

            // λ takes λ/M off each magnitude. An atom that keeps less than half as much has barely crossed the threshold.
            double faint = Math.Sqrt(NoisePower * Math.Log(model.Array.Count) / model.Array.Count) / 2;
            return Unrefined(atoms.Largest(wanted ?? Math.Max(atoms.Above(faint).Count, 1)));
        }

        search.Consider(atoms.Frequencies);
        var answer = Answer.Of(search.Best);
        if (Uncorrelated(answer, atoms) is { } simpler)
        {
            return simpler.Sources();
        }

        if (wanted is { } count && answer.HasCollapsed && atoms.Count >= count)
        {
            warnings.Add(Warnings.Unresolved);
            return Unrefined(atoms);
        }

        if (search.IsCutOff)
        {
            warnings.Add(Warnings.CutOff("sources"));
        }

        return Sources(wanted is null || answer.HasCollapsed ? answer.JoinSplits() : answer);
    }

    /// <summary>
    /// With nearly as many sources as sensors, or more, adding one at a time goes astray. This restarts from the atoms of an
    /// optimum with a low λ, and returns a fit of uncorrelated sources if that explains the data better.
    /// </summary>
    private IndependentSources? TryHarder()
    {
        if (model.Array.Count > IndependentSources.MostSensors)
        {
            return null;
        }

        double noise = Math.Max(search.Best.NoisePower / 4, model.LeastNoise);
        var atoms = AtomSolver.Solve(Problem.For(model.Data, noise, new DirectionOptions(), model.Cancellation)).Largest();
        search.Consider(atoms.Frequencies);
        var start = atoms.Squared().Largest(3 * model.Array.Count) with { Floor = search.Best.NoisePower };
        var fit = IndependentSources.Search(Independence, start, wanted);
        if (fit is null || wanted > model.MostSources)
        {
            return fit;
        }

        bool better = adequacy.Rejects(search.Best) || fit.Score < search.Score(search.Best);
        return better && model.Weight >= 2 * model.Array.Count && !adequacy.Rejects(fit.Cost, fit.Parameters) ? fit : null;
    }

    /// <summary>
    /// A fit of two or more uncorrelated sources, if it scores better than the answer with its free correlations.
    /// </summary>
    private IndependentSources? Uncorrelated(Answer answer, Fit atoms)
    {
        // In one snapshot all sources are coherent. With very little noise the fits agree, and Q is too ill-conditioned to
        // compare.
        var free = answer.Fit;
        if (model.Array.Count > IndependentSources.MostSensors || model.Weight < 2 || free.NoisePower < 1e-6)
        {
            return null;
        }

        var start = atoms.Squared().Largest(wanted ?? free.Count + 1) with { Floor = free.NoisePower };
        var fit = start.Count > 1 ? IndependentSources.Search(Independence, start, wanted) : null;
        if (free.Count > 1 && !answer.HasCollapsed)
        {
            start = new Fit(free.Frequencies, answer.Powers, Floor: free.NoisePower).Above(0);
            fit = IndependentSources.Better(fit, IndependentSources.Search(Independence, start, wanted));
        }

        return fit?.Fit.Count >= Math.Max(wanted ?? 0, 2) && fit.Score < search.Score(free) ? fit : null;
    }

    private Source[] Unrefined(Fit atoms) => atoms.Squared().Largest(wanted ?? int.MaxValue).ToSources(model.Data.Scale);

    private Source[] Sources(Answer answer)
    {
        var (sources, unit) = (new List<Source>(), model.Data.Scale * model.Data.Scale);
        foreach (int k in Reals.Order(Reals.Times(answer.Powers, -1)))
        {
            if (answer.Powers[k] > 0)
            {
                sources.Add(new(answer.Fit.Frequencies[k], answer.Powers[k] * unit, answer.StandardError(k)));
            }
        }

        return [.. sources];
    }
}
