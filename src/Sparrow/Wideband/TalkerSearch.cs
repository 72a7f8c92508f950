using SparrowSdp.Sparrow.Statistics;

namespace SparrowSdp.Sparrow.Wideband;

/// <summary>
/// Finds sources that take turns, as talkers do: a loud time-frequency cell nearly always has just one (Ö. Yılmaz and S. Rickard,
/// 2004). Each clear peak of the <see cref="CellVote"/> is a source, and is then fitted alone to the cells that it owns. So
/// there may be more sources than sensors, and closer ones than a covariance resolves.
/// </summary>
internal sealed class TalkerSearch
{
    /// <summary>
    /// A source explains a cell if it takes at most this much less of its power than the cell's best direction.
    /// </summary>
    private const double Explained = 0.06;

    /// <summary>The votes of noise gather like a source's about once in e⁵ times.</summary>
    private const double Rarity = 5;

    /// <summary>The best of all directions fits unrelated samples less well than this many deviations above the mean.</summary>
    private const double CoherentDeviations = 6;

    /// <summary>A peak with less than this share of the first one's votes is more often an echo than a source.</summary>
    private const double LeastShare = 0.1;

    /// <summary>Between two sources the votes fall to this share of the lower peak. Otherwise they are one, and wide.</summary>
    private const double Valley = 0.8;

    /// <summary>
    /// The least share of a bin's power that counts as noise in a source's fit. Echoes and errors of the array make that much, so
    /// a bin that seems cleaner gets no more say.
    /// </summary>
    private const double LeastNoise = 0.02;

    /// <summary>Peaks are tried until this many have failed, or this many sources are found unasked.</summary>
    private const int Patience = 3, MostSources = 12;

    /// <summary>The cells and the sources depend on each other, and settle in this many turns.</summary>
    private const int Turns = 2;

    private readonly BandData band;
    private readonly LoudCells[] cells;
    private readonly CellVote vote;
    private readonly CancellationToken cancellation;

    /// <summary>The votes before any were withdrawn.</summary>
    private readonly double[] allVotes;

    public TalkerSearch(BandData band, int? wanted, CancellationToken cancellation)
    {
        (this.band, this.cancellation) = (band, cancellation);
        cells = LoudCells.Of(band);
        vote = new(band, cells, cancellation);
        allVotes = [.. vote.Votes];
        Peaks = Find(wanted);
        var highest = vote.Mesh.Locations[Reals.IndexOfLargest(allVotes)];
        IsVague = Peaks.Length == 0 && IsCoherent(highest);
        Peaks = IsVague ? [highest] : Peaks;
    }

    /// <summary>The sources' directions on the vote's mesh, the most voted first.</summary>
    public Location[] Peaks { get; }

    /// <summary>Whether the cells are no noise and yet agree on no direction. The likeliest is then the one peak.</summary>
    public bool IsVague { get; }

    /// <summary>The sources, each fitted to its own cells.</summary>
    public BandSource[] Refine()
    {
        BandSource[] sources = [];
        var locations = Peaks;
        for (int turn = 0; turn < Turns; turn++)
        {
            int[][] owners = Array.ConvertAll(Reals.Range(cells.Length), f => Owners(f, locations));
            sources = [.. locations.Select((start, k) => Fit(start, owners, k)).OfType<BandSource>()];
            locations = Array.ConvertAll(sources, source => source.Location);
        }

        return sources;
    }

    private Location[] Find(int? wanted)
    {
        List<Location> found = [];
        var left = Array.ConvertAll(cells, bin => Reals.Range(bin.Weights.Length));
        for (int failed = 0; found.Count < (wanted ?? MostSources) && failed < Patience;)
        {
            int top = Reals.IndexOfLargest(vote.Votes);
            if (!(vote.Votes[top] > (wanted is null ? LeastShare : SourceModel.RoundingNoise) * allVotes.Max()))
            {
                break;
            }

            var location = vote.Mesh.Locations[top];
            bool isSource = (wanted is not null || StandsOut(top)) && found.TrueForAll(other => IsParted(top, other));
            failed += isSource ? 0 : 1;
            found.AddRange(isSource ? [location] : []);

            double[][] shortfalls = Array.ConvertAll(Reals.Range(cells.Length), f => vote.Shortfalls(f, location));
            int[][] Where(bool explained) =>
                [.. left.Select((bin, f) => Array.FindAll(bin, n => shortfalls[f][n] <= Explained == explained))];
            vote.Withdraw(Where(explained: true));
            left = Where(explained: false);
        }

        return [.. found];
    }

    /// <summary>
    /// Whether a peak has too many votes for chance. They are worth n equal ones where the typical direction has n₀, and a
    /// Poisson count that large has the log-odds n ln(n/n₀) − n + n₀.
    /// </summary>
    private bool StandsOut(int peak)
    {
        double typical = Reals.Sum(vote.Votes) / vote.Mesh.Locations.Length, ratio = vote.Votes[peak] / typical;
        double worth = vote.Votes[peak] * vote.Votes[peak] / vote.Squares[peak] / BandLikelihood.Redundancy;
        return worth * (Math.Log(ratio) - 1 + (1 / ratio)) > Rarity + Math.Log(1 + band.Manifold.Cells);
    }

    /// <summary>
    /// Whether the cells fit a direction better than unrelated samples do. A share of those has the mean 1/M and the variance
    /// (M − 1)/(M²(M + 1)).
    /// </summary>
    private bool IsCoherent(Location location)
    {
        double m = band.Sensors, squares = cells.Sum(bin => Vectors.Dot(bin.Weights, bin.Weights));
        double excess = cells.Sum(bin => Vectors.Dot(bin.Weights, bin.Fits(location)) - (Reals.Sum(bin.Weights) / m));
        double variance = BandLikelihood.Redundancy * squares * (m - 1) / (m * m * (m + 1));
        return excess > CoherentDeviations * Math.Sqrt(variance);
    }

    /// <summary>Whether the votes have a valley on the straight way from a peak to a source.</summary>
    private bool IsParted(int peak, Location source)
    {
        var (manifold, locations) = (band.Manifold, vote.Mesh.Locations);
        var way = manifold.Difference(source, locations[peak]);
        int steps = (int)Math.Ceiling(way.Length / vote.Mesh.Spacing);
        return Enumerable.Range(1, steps).Any(step =>
            allVotes[vote.Mesh.Nearest(manifold.Move(locations[peak], (double)step / steps * way))] < Valley * allVotes[peak]);
    }

    /// <summary>For each cell of a bin, the source that fits it best; or −1 if none explains it.</summary>
    private int[] Owners(int bin, Location[] sources)
    {
        double[][] shortfalls = Array.ConvertAll(sources, source => vote.Shortfalls(bin, source));
        return Array.ConvertAll(Reals.Range(cells[bin].Weights.Length), n =>
            Enumerable.Range(0, sources.Length).Where(k => shortfalls[k][n] <= Explained).DefaultIfEmpty(-1)
                .MinBy(k => k < 0 ? 0 : shortfalls[k][n]));
    }

    /// <summary>Null if the source owns no cell.</summary>
    private BandSource? Fit(Location start, int[][] owners, int source)
    {
        int[][] owned = Array.ConvertAll(owners, bin => Array.FindAll(Reals.Range(bin.Length), n => bin[n] == source));
        int[] bins = Array.FindAll(Reals.Range(owned.Length), f => owned[f].Length > 0);
        var models = Array.ConvertAll(bins, f =>
        {
            // The cells have unit power on average, and count as so many snapshots as equal ones would.
            double[] weights = Reals.Pick(cells[f].Weights, owned[f]);
            double share = Reals.Sum(weights);
            int worth = (int)Math.Round(share * share / Vectors.Dot(weights, weights));
            var y = cells[f].Shapes.Gather(owned[f], n => band.Sensors * Math.Sqrt(cells[f].Weights[n] * weights.Length / share));
            return new SourceModel(
                new(cells[f].Manifold, Measurements.FactorOf(y), worth, 1, []), NoiseModel.White, LeastNoise, cancellation);
        });
        if (bins.Length == 0)
        {
            return null;
        }

        var fit = FisherScoring.Maximise(BandLikelihood.At(models, [start])!, FisherScoring.Rough);
        var fitted = BandSource.Of(fit, isIdeal: false)[0];
        var shares = new double[cells.Length];
        for (int i = 0; i < bins.Length; i++)
        {
            shares[bins[i]] = fitted.Shares[i] * Reals.Sum(Reals.Pick(cells[bins[i]].Weights, owned[bins[i]]));
        }

        return fitted with { Shares = shares };
    }
}
