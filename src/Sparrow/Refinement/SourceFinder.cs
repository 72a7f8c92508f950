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
        if (adequacy.Rejects(search.Best) || search.Best.Count >= Math.Max(model.MostSources - 1, 3) || wanted > model.MostSources)
        {
            independent = TryHarder();
        }

        misfits = independent is null && adequacy.Rejects(search.Best);
        NoisePower = independent?.Fit.Floor ?? Math.Max(search.NoisePower, misfits ? adequacy.DiffuseNoise : 0);
        Count = misfits ? Math.Min(search.Best.Count, adequacy.Dominant) : search.Best.Count;
        if (wanted is { } count && count != search.Best.Count && count <= model.MostSources && !misfits && independent is null)
        {
            search = new SourceSearch(model, count, count);
            NoisePower = Math.Min(NoisePower, search.NoisePower);
        }
    }

    public double NoisePower { get; }

    /// <summary>The number of sources, for the methods that must be told it.</summary>
    public int Count { get; }

    /// <summary>The sources, strongest first, from the optimum's atoms, largest first.</summary>
    public Source[] Refine(Fit atoms, List<Warning> warnings)
    {
        if (independent is not null)
        {
            return independent.Sources();
        }

        atoms = atoms.Clustered(model.Array, model.Array.Beamwidth / 20).Largest();
        if (misfits || wanted > model.MostSources)
        {
            warnings.Add(misfits ? Warnings.Misfit : Warnings.TooManyToRefine(model.MostSources));
            return Unrefined(atoms.Clustered(model.Array, model.Array.Beamwidth / 3));
        }

        search.Consider(atoms.Frequencies);
        var answer = Answer.Of(search.Best);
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
    /// With nearly as many sources as sensors, or more, adding one at a time goes astray. This restarts from the atoms of an optimum
    /// with a low λ, and returns a fit of uncorrelated sources if that explains the data better.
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
        var fit = IndependentSources.Search(model, start, wanted);
        if (fit is null || wanted > model.MostSources)
        {
            return fit;
        }

        double saving = Math.Log(model.Weight) / 2 * (search.Best.Parameters - fit.Parameters);
        bool better = adequacy.Rejects(search.Best) || (fit.Fit.Count >= search.Best.Count && fit.Cost < search.Best.Cost + saving);
        return better && model.Weight >= 2 * model.Array.Count && !adequacy.Rejects(fit.Cost, fit.Parameters) ? fit : null;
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
