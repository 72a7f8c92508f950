namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// Lets the faults of a real array compete with "one more source". Accounts of the data differ in the noise, the signal's rank,
/// the count, and the errors of the steering vectors. Each is scored by its negative log-likelihood plus the price of what it
/// fitted, and so is the fit of an ideal array. The lowest score wins.
/// </summary>
internal sealed class ModelContest
{
    /// <summary>A step of a noise fit costs M⁴, and an eigenvector of a higher rank is not worth its cost.</summary>
    private const int MostSensorsForNoise = 64, MostColumns = 128;

    /// <summary>Each rank takes fits of its own, and fields of noise are told from sources only while those are few.</summary>
    private const int HighestRankForNoise = 12;

    /// <summary>The power expected of a coherent source, such as an echo, as a share of the signal that it is part of.</summary>
    private const double EchoShare = 0.05;

    /// <summary>The log-odds against a coherent source, a curved wavefront, and a recording of correlated noise alone.</summary>
    private const double EchoRarity = 4, CurvatureRarity = 5, SilenceRarity = 8;

    /// <summary>
    /// The log-odds against a common family of noise and a rare one. Noise that is fitted takes weak and close sources with it,
    /// so it must earn about as much as a source.
    /// </summary>
    private const double CommonNoise = 7, RareNoise = 11;

    /// <summary>
    /// M − 1 sources mimic any noise that is alike all along the array, so if one of them is weak such noise is let off this
    /// much. Unequal noise, which mimics a source as readily, is let off half.
    /// </summary>
    private const double Saturation = 8;

    /// <summary>
    /// The errors of coupling and of a near source are smooth, and coherent sources fit them better than random errors would
    /// allow. So on an array with errors each coherent source pays this much more.
    /// </summary>
    private const double EchoAmongErrors = 8;

    /// <summary>Sources with this many times the data's power cancel, and on an imperfect array they mimic its errors.</summary>
    private const double MostPower = 2;

    /// <summary>This many coherent sources in a row may fail to improve the score, since they hide each other.</summary>
    private const int Patience = 3;

    /// <summary>A search for K sources costs about K³. All together may cost this many of the ideal array's.</summary>
    private const double SearchesAfforded = 4;

    /// <summary>A source with this many times the noise along its steering vector is no ripple in the noise.</summary>
    private const double ClearSource = 10;

    /// <summary>Echoes hardly ever make the sensors' powers differ by less than this share of the variance expected.</summary>
    private const double Evenness = 0.02;

    /// <summary>Scores within this of the best, odds of 20 to 1, leave the matter open.</summary>
    private const double Margin = 3;

    private readonly SourceModel model;
    private readonly Likelihood ideal;
    private readonly int fewest, idealCount;
    private readonly Eigenpairs spectrum;
    private readonly Location[] hints;
    private readonly List<(int Count, double Score)> entries = [];
    private readonly bool isSaturated;
    private double lowest, workLeft;

    /// <param name="ideal">The best fit of an ideal array in white noise.</param>
    /// <param name="uncorrelated">A fit of uncorrelated sources that takes its place, if there is one.</param>
    /// <param name="fewest">The number of sources that the caller knows of, or zero.</param>
    public ModelContest(Likelihood ideal, IndependentSources? uncorrelated, int fewest)
    {
        (this.ideal, this.fewest, model) = (ideal, fewest, ideal.Model);
        spectrum = model.Spectrum;
        hints = Reals.Pick(ideal.Locations, Reals.DescendingOrder(ideal.Contributions()));

        // The ideal fit's sources beyond the signal's rank are coherent, and pay what they would in any other account.
        int rank = 0;
        while (rank < Math.Min(ideal.Count, HighestRank) && !(White(rank).Cost + model.Penalty(rank) < ideal.Score))
        {
            rank++;
        }

        var space = White(rank);
        bool hasEchoes = rank > 0 && rank < ideal.Count && space.Cost + model.Penalty(rank) < ideal.Score;
        double score = hasEchoes ? Math.Max(ideal.Score, ideal.Cost + Price(space, ideal.Count)) : ideal.Score;
        IdealRank = hasEchoes ? rank : ideal.Count;
        idealCount = uncorrelated?.Sources.Count ?? ideal.Count;
        lowest = Math.Min(FinalFit.Cancels(ideal) ? double.PositiveInfinity : score, WithFreeCorrelations(uncorrelated));
        isSaturated = idealCount == Sensors - 1 && idealCount >= ModelCheck.ManySources
            && (idealCount > ideal.Count || ideal.Contributions().Min() < ClearSource * ideal.NoisePower);
        workLeft = SearchesAfforded * Math.Pow(Math.Max(Math.Max(ideal.Count, fewest), HighestRankForNoise), 3);

        entries.Add((idealCount, lowest));
        IdealMayBeUncalibrated = hasEchoes && MayBeUncalibrated(space, score);
        IdealFit = IdealRank == rank && rank > 0 && space.IsSignal && SubspaceFit.FreedomOf(space, ideal.Count) > 0
            ? SubspaceFit.At(space, ideal.Locations)
            : null;

        // Clear, independent sources that leave nothing unexplained are the usual case, and no other account can beat them.
        if (hasEchoes || idealCount != ideal.Count || IdealFit is { HasErrors: true } || !IsPlain())
        {
            Run();
        }
    }

    /// <summary>The best account; null if the ideal array's is.</summary>
    public Explanation? Winner { get; private set; }

    /// <summary>The rank of the signal in the ideal fit.</summary>
    public int IdealRank { get; }

    /// <summary>
    /// Whether the ideal fit has coherent sources that receivers of wholly unknown gains would explain as well.
    /// </summary>
    public bool IdealMayBeUncalibrated { get; }

    /// <summary>How the ideal fit's sources meet the signal space, where that can be told.</summary>
    public SubspaceFit? IdealFit { get; }

    /// <summary>Another number of sources that explains the data nearly as well as the winner's, if there is one.</summary>
    /// <remarks>What noise is let off beside M − 1 sources decides the answer, but is no evidence against them.</remarks>
    public int? RivalCount => entries
        .Where(entry => entry.Count != (Winner?.Count ?? idealCount)
            && entry.Score < lowest + Margin + (isSaturated && Winner?.Family is not null ? Saturation : 0))
        .OrderBy(entry => entry.Score).Select(entry => (int?)entry.Count).FirstOrDefault();

    private int Sensors => model.Data.Sensors;

    /// <summary>With fewer, R's small eigenvalues say little about the noise.</summary>
    private bool HasSnapshotsEnough => model.Data.SnapshotCount >= 2 * Sensors;

    /// <summary>Free vectors must leave the noise a sensor, and half the snapshots.</summary>
    private int HighestRank => Math.Min(Math.Min(model.MostSources, model.Data.SnapshotCount / 2), spectrum.Values.Length);

    /// <summary>In one or two snapshots an error of the array is just more noise.</summary>
    public static bool Applies(Measurements data) => data.SnapshotCount > 2 && data.Factor.Columns <= MostColumns;

    /// <summary>
    /// The score of uncorrelated sources beside accounts whose sources may be correlated. Those have at least one source fewer
    /// if they are to matter, and each pair of them gains about 1 from its free correlation.
    /// </summary>
    private double WithFreeCorrelations(IndependentSources? fit)
    {
        int count = fit?.Sources.Count <= model.MostSources ? Math.Clamp(fit.Sources.Count - 1, 0, ideal.Count) : 0;
        double handicap = model.Penalty(count) - (count * model.Penalty(1)) - (count * (count - 1) / 2);
        return (fit?.Score ?? double.PositiveInfinity) + handicap;
    }

    /// <summary>
    /// Vectors that are wholly free may score as well as the coherent sources. Or the sensors may all get the same power, which
    /// wrong phases and swapped cables leave so, while echoes with the share s of the power give it a relative variance of 2s.
    /// </summary>
    private bool MayBeUncalibrated(SignalSpace space, double score)
    {
        double free = SubspaceFit.FreedomOf(space, space.Rank) * space.Precisions.Average(w => Math.Log(1 + (w / Sensors)));
        double[] powers = ideal.CovarianceFactor().RowPowers(), heard = space.Basis.RowPowers();
        double share = powers.OrderDescending().Skip(space.Rank).Sum() / powers.Sum();
        double variance = heard.Average(power => Math.Pow((power * Sensors / space.Rank) - 1, 2));
        return space.Cost + model.Penalty(space.Rank) + free < score + Margin || variance < Evenness * 2 * share;
    }

    private SignalSpace White(int rank) => new(model, spectrum, rank);

    private bool IsPlain() => 2 * ideal.Count <= Sensors
        && Array.TrueForAll(ideal.Contributions(), power => power > ClearSource * ideal.NoisePower)
        && (!HasSnapshotsEnough || IsExplained(ideal.Cost, (Sensors * Sensors) - ideal.Parameters));

    /// <summary>Whether what a fit loses to R itself, half a χ², is within two deviations of its mean.</summary>
    private bool IsExplained(double cost, double degrees) =>
        cost - model.Cost(spectrum.Values.Sum(value => Math.Log(Math.Max(value, SourceModel.RoundingNoise)) + 1))
            < (Math.Max(degrees, 1) / 2 * (1 + (Sensors / (2 * model.Weight)))) + Math.Sqrt(2 * Math.Max(degrees, 1));

    /// <summary>Tries white noise, and then, rank by rank, each family of noise until one explains the data.</summary>
    private void Run()
    {
        int highest = Math.Min(Math.Max(ideal.Count + 1, fewest), HighestRank);
        List<SignalSpace> white = [.. Enumerable.Range(1, highest).Select(White)];

        // White noise goes first only if it suits the data. Otherwise a winner among the others spares most of its fits.
        var plain = white.Find(space => Explains(space, null));
        bool isPlain = plain is not null && 2 * plain.Rank <= Sensors
            && spectrum.Values[plain.Rank - 1] > ClearSource * plain.NoisePower;
        if (isPlain)
        {
            Enter(new(plain!, null, null, plain!.Cost));
            white.Remove(plain);
        }

        if (Sensors <= MostSensorsForNoise && HasSnapshotsEnough && !(isPlain && Winner is { HasLargeErrors: false }))
        {
            EnterNoise();
        }

        double Expected(SignalSpace space) => space.Cost + model.Penalty(space.Rank) + (2 * model.LeastMisfit(space.Rank));
        foreach (var space in white.OrderBy(Expected))
        {
            Enter(new(space, null, null, space.Cost));
        }
    }

    private int Degrees(int rank, NoiseFamily? family) =>
        ((Sensors - rank) * (Sensors - rank)) - (family?.Parameters(Sensors) ?? 0) - (family is { IsUnequal: true } ? 0 : 1);

    private bool Explains(SignalSpace space, NoiseFamily? family) =>
        HasSnapshotsEnough && IsExplained(space.Cost, Degrees(space.Rank, family));

    private void EnterNoise()
    {
        // A noise power that was given may be a little above the mean of unequal ones. So the shapes are fitted under a lower
        // limit, and pay what the true limit costs white noise.
        var places = SensorPlaces.InSpacings(model.Manifold);
        var loose = new SourceModel(model.Data, NoiseModel.White, model.LeastNoise / 2, model.Cancellation);
        double WhiteCost(int rank, double least) => model.Cost(SignalSpace.FreeFit(spectrum.Values, rank, Sensors, least).Cost);
        for (int rank = 0; rank <= Math.Min(Math.Min(HighestRank, HighestRankForNoise), Math.Max(idealCount, fewest)); rank++)
        {
            // Noise far below the least that is allowed has no shape to find.
            if (Reals.Sum(spectrum.Values.AsSpan(rank)) < (Sensors - rank) * loose.LeastNoise)
            {
                return;
            }

            bool IsSettled() => Winner is { HasLargeErrors: false, Family: { } best, Space: var space }
                && space.Rank >= fewest && Explains(space, best);
            bool IsWorthTrying(NoiseFamily family) => Degrees(rank, family) >= 0 && (family.IsCommon || !IsSettled());
            foreach (var family in NoiseFamily.All.Where(IsWorthTrying))
            {
                double odds = Rarity(family, rank) + WhiteCost(rank, model.LeastNoise) - WhiteCost(rank, loose.LeastNoise);
                double needed = lowest + Margin - odds - model.Penalty(rank) - model.LeastMisfit(rank);
                if (new NoiseFit(loose, family, places, rank, needed) is var fit && fit.Score < needed)
                {
                    Enter(Start(fit.Model(), rank, family, fit.Price + odds));
                }
            }

            if (IsSettled())
            {
                return;
            }
        }
    }

    /// <summary>The log-odds against a family of noise, beside a signal of this rank.</summary>
    private double Rarity(NoiseFamily family, int rank) => (family.IsCommon ? CommonNoise : RareNoise) + (rank, family) switch
    {
        (0, { CorrelationParameters: > 0 }) => SilenceRarity,
        (_, { IsCommon: true }) when isSaturated => family.IsUnequal ? -Saturation / 2 : -Saturation,
        _ => 0,
    };

    private static Explanation Start(SourceModel model, int rank, NoiseFamily? family, double price)
    {
        var space = new SignalSpace(model, model.Spectrum, rank);
        return new(space, family, null, space.Cost + price);
    }

    /// <summary>Fits as many sources as the space has vectors, and then coherent ones while they pay.</summary>
    private void Enter(Explanation start)
    {
        // A vector of noise would let a coherent ghost pass for an independent source.
        var space = start.Space;
        if ((!space.IsClear && space.Rank > fewest)
            || !(start.Score + model.Penalty(space.Rank) + model.LeastMisfit(space.Rank) < lowest + Margin))
        {
            return;
        }

        if (space.Rank == 0 && fewest == 0)
        {
            Offer(start);
        }

        int first = Math.Max(space.Rank, fewest), idle = 0;
        int room = start.Family is null ? model.MostSources : model.MostSources - 1;
        int most = Math.Min(start.IsCurved ? first : Math.Max(first, ideal.Count), room);
        double best = double.PositiveInfinity;
        for (int count = first; count <= most && space is { Rank: > 0, IsSignal: true } && idle < Patience; count++, idle++)
        {
            double score = start.Score + Price(space, count);
            if (!(score < Math.Min(lowest, best) + Margin) || SubspaceFit.FreedomOf(space, count) <= 0 || workLeft < 0)
            {
                break;
            }

            workLeft -= Math.Pow(count, 3);
            if (SubspaceFit.Search(space, count, hints) is { } fit
                && Likelihood.At(space.Model, fit.Locations) is { } sources
                && sources.CovarianceFactor().SquaredNorm() < MostPower)
            {
                score += fit.Misfit + (fit.HasErrors ? EchoAmongErrors * (count - first) : 0);
                Offer(start with { Fit = fit, Score = score - model.Discount(fit.Locations) });
                (best, idle) = score < best ? (score, -1) : (best, idle);
                if (count == first && fit is { HasErrors: true, Variance: > Wavefront.LeastVariance }
                    && start is { IsCurved: false, Family: null })
                {
                    EnterCurved(space);
                }
            }
        }
    }

    private void EnterCurved(SignalSpace space)
    {
        if (Sensors - space.Rank >= Wavefront.SpareSensors)
        {
            var flat = new SourceModel(Wavefront.Flattened(space), NoiseModel.White, model.LeastNoise, model.Cancellation);
            double price = CurvatureRarity + (Math.Log(1 + Reals.Sum(space.Precisions)) / 2);
            Enter(Start(flat, space.Rank, null, price) with { IsCurved = true });
        }
    }

    /// <summary>
    /// The thresholds of independent sources, and the price of each coherent one. That has a location and an amplitude in each
    /// vector, and pays the logarithm of their plausible range over their precision.
    /// </summary>
    private double Price(SignalSpace space, int count) => model.Penalty(space.Rank) + ((count - space.Rank) * (
        EchoRarity + space.Precisions.Sum(precision => Math.Log(1 + (EchoShare * precision)))
        + (model.Manifold.Dimension * Math.Log(1 + (EchoShare * Reals.Sum(space.Precisions))) / 2)));

    /// <summary>An account with no imperfection is the ideal fit's, which has the exact likelihood to speak for it.</summary>
    private void Offer(Explanation account)
    {
        // Enough sources with large enough errors explain anything.
        if (account.IsImperfect && !(account.HasLargeErrors && account.Space.Rank >= ModelCheck.ManySources))
        {
            entries.Add((account.Count, account.Score));
            (Winner, lowest) = account.Score < lowest ? (account, account.Score) : (Winner, lowest);
        }
    }
}
