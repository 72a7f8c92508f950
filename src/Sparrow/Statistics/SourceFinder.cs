using SparrowSdp.Sparrow.Decomposition;

namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// The statistics round the convex program. Before it, a search for sources gives the noise power; after it, the search goes on
/// from the optimum's atoms and gives the sources, unless the data do not fit its model.
/// </summary>
internal sealed class SourceFinder
{
    /// <summary>
    /// In beamwidths. Atoms within the first are one start for a fit. Those within the second are one source where no fit follows
    /// to tell them apart.
    /// </summary>
    private const double SameStart = 0.05, SameSource = 1 / 3.0;

    /// <summary>A restart takes this share of the noise power for its λ, because unfitted sources have inflated it.</summary>
    private const double RestartNoise = 0.25;

    /// <summary>A restart keeps at most this many atoms for each sensor, which is more than sparse arrays resolve.</summary>
    private const int RestartAtoms = 3;

    private readonly SourceModel model;
    private readonly int? wanted;
    private readonly SourceSearch search, unasked;
    private readonly ModelCheck check;

    /// <summary>The fit of uncorrelated sources, if the search went astray and that fit takes its place.</summary>
    private readonly IndependentSources? independent;

    /// <summary>Whether no fit explains the data.</summary>
    private readonly bool misfits;

    public SourceFinder(SourceModel model, int? wanted)
    {
        this.model = model;
        this.wanted = wanted;
        check = new ModelCheck(model);

        // The model is judged with as many sources as it likes: asking for fewer than there are is no fault of the data's.
        search = unasked = new SourceSearch(model, null, check.SignalRank());
        if (check.Rejects(search.Best) || search.Best.Count >= Math.Max(model.MostSources - 1, ModelCheck.ManySources)
            || wanted > model.MostSources)
        {
            Uncorrelated = independent = RestartFromAtoms();
        }

        misfits = independent is null && check.Rejects(search.Best);
        NoisePower = independent?.Sources.Floor ?? Math.Max(search.NoisePower, misfits ? check.DiffuseNoise() : 0);
        Count = misfits ? Math.Min(search.Best.Count, check.Dominant()) : search.Best.Count;
        if (wanted is { } count && count != search.Best.Count && count <= model.MostSources && !misfits && independent is null)
        {
            search = new SourceSearch(model, count, count);
            NoisePower = Math.Min(NoisePower, search.NoisePower);
        }
    }

    public double NoisePower { get; }

    /// <summary>The number of sources, for the methods that must be told it.</summary>
    public int Count { get; }

    public SourceModel Model => model;

    /// <summary>The best fit with as many sources as it likes.</summary>
    public Likelihood Unasked => unasked.Best;

    /// <summary>Whether <see cref="Unasked"/> fails to explain the data.</summary>
    public bool IsRejected => check.Rejects(Unasked);

    /// <summary>The fit of uncorrelated sources, if <see cref="Refine"/> gave its sources.</summary>
    public IndependentSources? Uncorrelated { get; private set; }

    private Manifold Manifold => model.Manifold;

    private IndependentLikelihood Independence => field ??= new IndependentLikelihood(model);

    /// <summary>The sources, strongest first, from the optimum's atoms.</summary>
    public Source[] Refine(AtomSet atoms, List<Warning> warnings)
    {
        var sources = independent?.ToSources() ?? Choose(atoms.Clustered(Manifold, SameStart * Manifold.Beamwidth), warnings);
        if (!misfits && Saturate(sources.Length))
        {
            warnings.Add(Warnings.Saturated);
        }

        return sources;
    }

    /// <summary>Whether so many sources, found unasked, could mimic any noise field, as M − 1 can on a filled array.</summary>
    public bool Saturate(int sources) =>
        wanted is null && sources >= Math.Max((Manifold.Lattice?.Length ?? Manifold.Sensors) - 1, ModelCheck.ManySources);

    /// <summary>
    /// Whether an account with imperfections may stand. It must explain the data, and not by filling a diffuse field with weak
    /// sources.
    /// </summary>
    public bool Accepts(Explanation account)
    {
        int rank = account.Space.Rank, m = Manifold.Sensors;
        return !check.Rejects(account.Space.Cost, (rank * ((2 * m) - rank)) + 1 + (account.Family?.Parameters(m) ?? 0))
            && !(misfits && rank >= ModelCheck.ManySources && rank > check.Dominant() + 1);
    }

    private Source[] Choose(AtomSet atoms, List<Warning> warnings)
    {
        if (misfits || wanted > model.MostSources)
        {
            warnings.Add(misfits ? Warnings.Misfit : Warnings.TooManyToRefine(model.MostSources));
            atoms = atoms.Clustered(Manifold, SameSource * Manifold.Beamwidth);

            // λ takes λ/M off each magnitude. An atom that keeps less than half as much has barely crossed the threshold.
            double faint = Math.Sqrt(NoisePower * Math.Log(Manifold.Sensors) / Manifold.Sensors) / 2;
            return Unrefined(atoms, wanted ?? Math.Max(atoms.Above(faint).Count, 1));
        }

        search.Consider(atoms.Locations);
        var final = FinalFit.Of(search.Best);
        var split = wanted is null || final.HasCollapsed ? final.JoinSplits() : final;
        var joined = split.JoinCancelling();

        // Free correlations let a close pair collapse. Uncorrelated sources then have only to beat what is left of it.
        Uncorrelated = FitUncorrelated(final, atoms, joined.Likelihood.Score);
        if (Uncorrelated is not null)
        {
            return Uncorrelated.ToSources();
        }

        if (wanted is { } count && joined != final && atoms.Count >= count)
        {
            warnings.Add(Warnings.Unresolved);
            return Unrefined(atoms, count);
        }

        if (search.IsCutOff)
        {
            warnings.Add(Warnings.CutOff("sources"));
        }

        if (joined != split)
        {
            warnings.Add(ArrayWarnings.Cancelling);
        }

        return joined.Sources.ToSources(model.Data, joined.StandardErrors);
    }

    /// <summary>The largest atoms as sources. Close atoms can cancel too, so none gets more than the data's power.</summary>
    private Source[] Unrefined(AtomSet atoms, int count) => Array.ConvertAll(
        atoms.ToUnrefinedSources(model.Data, count),
        source => source with { Power = Math.Min(source.Power, model.Data.Scale * model.Data.Scale) });

    /// <summary>
    /// With nearly as many sources as sensors, or more, adding one at a time goes astray. This restarts from the atoms of an
    /// optimum with a low λ, and returns a fit of uncorrelated sources if that explains the data better.
    /// </summary>
    private IndependentSources? RestartFromAtoms()
    {
        if (Manifold.Sensors > IndependentSources.MostSensors)
        {
            return null;
        }

        double noise = Math.Max(RestartNoise * search.Best.NoisePower, model.LeastNoise);
        var atoms = GridlessOptimum.Solve(Problem.For(model.Data, noise, new(), model.Cancellation)).Atoms.Largest();
        search.Consider(atoms.Locations);
        var start = atoms.Squared().Largest(RestartAtoms * Manifold.Sensors) with { Floor = search.Best.NoisePower };
        var fit = IndependentSources.Search(Independence, start, wanted);
        if (fit is null || wanted > model.MostSources)
        {
            return fit;
        }

        bool better = check.Rejects(search.Best) || fit.Score < search.Best.Score;
        return better && check.HasSnapshotsEnough && !check.Rejects(fit.Cost, fit.Parameters) ? fit : null;
    }

    /// <summary>A fit of two or more uncorrelated sources, if it beats the score of the one with free correlations.</summary>
    private IndependentSources? FitUncorrelated(FinalFit final, AtomSet atoms, double score)
    {
        // In one snapshot all sources are coherent. With little noise the fits agree, and Q is too ill-conditioned to compare.
        var free = final.Likelihood;
        if (Manifold.Sensors > IndependentSources.MostSensors || model.Weight < 2 || free.NoisePower < ModelCheck.CleanNoise)
        {
            return null;
        }

        var start = atoms.Squared().Largest(wanted ?? free.Count + 1) with { Floor = free.NoisePower };
        var fit = start.Count > 1 ? IndependentSources.Search(Independence, start, wanted) : null;
        bool IsFound(Location source) =>
            Array.Exists(fit.Sources.Locations, other => Manifold.Distance(source, other) < SameStart * Manifold.Beamwidth);
        if (free.Count > 1 && !final.HasCollapsed
            && !(fit?.Sources.Count == free.Count && Array.TrueForAll(free.Locations, IsFound)))
        {
            fit = IndependentSources.Better(fit, IndependentSources.Search(Independence, final.Sources.Above(0), wanted));
        }

        return fit?.Sources.Count >= Math.Max(wanted ?? 0, 2) && fit.Score < score ? fit : null;
    }
}
