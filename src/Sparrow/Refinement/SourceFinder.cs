using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;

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
    private readonly bool misfits;

    public SourceFinder(SourceModel model, int? wanted)
    {
        (this.model, this.wanted, adequacy) = (model, wanted, new Adequacy(model));

        // The model is judged with as many sources as it likes: asking for fewer than there are is no fault of the data's.
        search = new SourceSearch(model, null);
        misfits = adequacy.Rejects(search.Best);
        NoisePower = Math.Max(search.NoisePower, misfits ? adequacy.MedianEigenvalue : 0);
        Count = misfits ? Math.Min(search.Best.Count, adequacy.Dominant) : search.Best.Count;
        if (wanted is { } count && count != search.Best.Count && count <= model.MostSources && !misfits)
        {
            search = new SourceSearch(model, count);
            NoisePower = Math.Min(NoisePower, search.NoisePower);
        }
    }

    public double NoisePower { get; }

    /// <summary>The number of sources, for the methods that must be told it.</summary>
    public int Count { get; }

    /// <summary>The sources, strongest first, from the optimum's atoms, largest first.</summary>
    public Source[] Refine(Fit atoms, List<Warning> warnings)
    {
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

    private Source[] Unrefined(Fit atoms) => atoms.Squared().Largest(wanted ?? int.MaxValue).ToSources(model.Data.Scale);

    private Source[] Sources(Answer answer)
    {
        var sources = new List<Source>();
        foreach (int k in Reals.Order(Reals.Times(answer.Powers, -1)))
        {
            if (answer.Powers[k] > 0)
            {
                sources.Add(new(answer.Fit.Frequencies[k], answer.Powers[k] * model.Data.Scale * model.Data.Scale, answer.StandardError(k)));
            }
        }

        return [.. sources];
    }
}
