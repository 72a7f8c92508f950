using SparrowSdp.Sparrow.Decomposition;
using SparrowSdp.Sparrow.Statistics;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>
/// The way from the optimum's atoms to the sources that a real array saw, with the model that explains its data.
/// </summary>
/// <param name="Sources">Strongest first.</param>
/// <param name="Model">What was fitted besides them.</param>
/// <param name="NoisePower">That model's mean noise power, in the caller's unit.</param>
internal sealed record Refinement(Source[] Sources, ArrayModel Model, double NoisePower)
{
    /// <summary>
    /// Ghosts take some of the correlation with them, so it is measured again without them, up to this many times.
    /// </summary>
    private const int CorrelationRounds = 3;

    /// <summary>Below this worth, its own estimate is so rough that ghosts get in several times in a hundred.</summary>
    private const int FewSnapshots = 8;

    /// <param name="finder">The search in the data as they came, which set λ.</param>
    /// <param name="atoms">The optimum's atoms.</param>
    /// <param name="wanted">The number of sources, if it is known.</param>
    /// <param name="warnings">Receives what is in doubt.</param>
    public static Refinement Of(SourceFinder finder, AtomSet atoms, int? wanted, List<Warning> warnings)
    {
        var raw = finder.Model;
        finder = WithEffectiveSnapshots(finder, wanted);
        bool isExplained = !finder.IsRejected && 2 * finder.Unasked.Count <= raw.Data.Sensors;
        var (clean, model) = Recording.Clean(raw.Data, finder.Model.Data.SnapshotCount, isExplained, warnings, raw.Cancellation);
        if (clean != raw.Data)
        {
            // A noise power that was given stays what it is in the caller's unit.
            double given = raw.LeastNoise > SourceModel.RoundingNoise ? raw.LeastNoise : 0;
            double least = Math.Max(given * Math.Pow(raw.Data.Scale / clean.Scale, 2), SourceModel.RoundingNoise);
            finder = WithEffectiveSnapshots(new(new(clean, NoiseModel.White, least, raw.Cancellation), wanted), wanted);
            double noise = Math.Max(finder.NoisePower, Problem.QuietestNoise);
            atoms = GridlessOptimum.Solve(Problem.For(clean, noise, new(), raw.Cancellation)).Atoms;
        }

        var data = finder.Model.Data;
        model = model with { EffectiveSnapshots = data.SnapshotCount, CorrelatedSnapshots = data != clean };
        if (model is { CorrelatedSnapshots: true, EffectiveSnapshots: < FewSnapshots })
        {
            warnings.Add(ArrayWarnings.FewIndependent(model.EffectiveSnapshots));
        }

        var answer = Choose(finder, atoms, model, wanted, warnings);
        foreach (var (image, source) in clean.HasSnapshots ? MirrorImages.Find(clean, answer.Sources, data.SnapshotCount) : [])
        {
            warnings.Add(ArrayWarnings.Mirror(image, source, isLeftOut: wanted is null));
            answer = wanted is null ? answer with { Sources = [.. answer.Sources.Except([image])] } : answer;
        }

        ArrayWarnings.OfEndfire(data.Manifold, answer.Sources, warnings);
        return answer;
    }

    /// <summary>The same search, or a new one that counts correlated snapshots for what they are worth.</summary>
    private static SourceFinder WithEffectiveSnapshots(SourceFinder finder, int? wanted)
    {
        var (model, data) = (finder.Model, finder.Model.Data);
        for (int round = 0, sources = int.MaxValue; round < CorrelationRounds && finder.Unasked.Count < sources; round++)
        {
            sources = finder.Unasked.Count;
            int worth = SerialCorrelation.EffectiveSnapshots(model, sources, finder.IsRejected);
            if (worth >= finder.Model.Data.SnapshotCount)
            {
                break;
            }

            var fewer = new Measurements(data.Manifold, data.Factor, worth, data.Scale, data.Rows);
            finder = new(new(fewer, NoiseModel.White, model.LeastNoise, model.Cancellation), wanted);
        }

        return finder;
    }

    /// <summary>The ideal array's sources, unless an account with imperfections explains the data better.</summary>
    private static Refinement Choose(SourceFinder finder, AtomSet atoms, ArrayModel model, int? wanted, List<Warning> warnings)
    {
        var data = finder.Model.Data;
        double InCallersUnit(double noise) => Math.Max(noise, Problem.QuietestNoise) * data.Scale * data.Scale;
        List<Warning> ofIdeal = [];
        var sources = finder.Refine(atoms, ofIdeal);
        var contest = ModelContest.Applies(data) && !data.Factor.IsZero() && !(wanted > finder.Model.MostSources)
            ? new ModelContest(finder.Unasked, finder.Uncorrelated, wanted ?? 0)
            : null;
        if (contest?.Winner is not { } winner || !finder.Accepts(winner))
        {
            warnings.AddRange(ofIdeal);
            if (contest is { Winner: null } && sources.Length > contest.IdealRank && contest.IdealMayBeUncalibrated)
            {
                warnings.Add(ArrayWarnings.Coherent);
            }
            else if (wanted is null && contest is { Winner: null, RivalCount: { } fewer }
                && sources.Length > Math.Max(fewer, contest.IdealRank))
            {
                warnings.Add(ArrayWarnings.Undecided(sources.Length, fewer));
            }

            return new(contest?.IdealFit?.Widen(sources) ?? sources, model, InCallersUnit(finder.NoisePower));
        }

        if (winner.Count > winner.Space.Rank && winner.SteeringError > 0)
        {
            warnings.Add(ArrayWarnings.Coherent);
        }
        else if (winner.HasLargeErrors)
        {
            warnings.Add(ArrayWarnings.LargeErrors(winner.SteeringError));
        }
        else if (wanted is null && contest.RivalCount is { } other)
        {
            warnings.Add(ArrayWarnings.Undecided(winner.Count, other));
        }

        if (finder.Saturate(winner.Count))
        {
            warnings.Add(Warnings.Saturated);
        }

        if (winner.IsCurved)
        {
            warnings.Add(ArrayWarnings.Curved);
        }

        model = model with
        {
            UnequalNoise = winner.Family is { IsUnequal: true },
            CorrelatedNoise = winner.Family is { CorrelationParameters: > 0 },
            SteeringError = winner.SteeringError,
            CurvedWavefront = winner.IsCurved,
        };
        return new([.. winner.ToSources().Take(wanted ?? winner.Count)], model, InCallersUnit(winner.Space.NoisePower));
    }
}
