namespace SparrowSdp.Sparrow.Studies;

/// <summary>The errors of one method at one point, and their statistics. Sums run in the order of the trials.</summary>
internal sealed class ErrorSample
{
    /// <summary>Estimates on a grid can meet the limit of resolution exactly. Rounding must not decide such a tie.</summary>
    private const double TieMargin = 1e-9;

    /// <summary>The number of sources, and of the coordinates of each one's error.</summary>
    private readonly int sources, width = 1;

    /// <summary>The least distance between two sources.</summary>
    private readonly double closest;

    /// <summary>The errors on a line.</summary>
    /// <param name="array">The array, which decides whether frequencies wrap around.</param>
    /// <param name="frequencies">The true frequencies.</param>
    /// <param name="estimates">Each trial's estimates, in any order within the trial.</param>
    public ErrorSample(Manifold array, IEnumerable<double> frequencies, IEnumerable<double[]> estimates)
    {
        double[] truth = Sorted(array, frequencies);
        sources = truth.Length;
        closest = truth.Select((mu, l) => array.Distance(mu, truth[(l + 1) % sources])).Min();
        Errors = [.. estimates.Select(found => Pair(array, truth, Sorted(array, found)))];
    }

    /// <summary>The errors off a line, from the directions as the array sees them.</summary>
    public ErrorSample(SpaceVector[] truth, IEnumerable<SpaceVector[]> estimates)
    {
        (sources, width) = (truth.Length, 3);
        closest = truth.SelectMany((u, l) => truth.Take(l).Select(other => (u - other).Length)).DefaultIfEmpty().Min();
        Errors = [.. estimates.Select(found => Pair(truth, found))];
    }

    /// <summary>
    /// For each trial, estimate less truth. On a line the sources are in ascending order. Off it each has x, y and z in turn.
    /// </summary>
    public IReadOnlyList<double[]> Errors { get; }

    public double Rmse => Math.Sqrt(width * Mean(errors => errors.Average(e => e * e)));

    public double Bias => Math.Sqrt(width * MeanErrors().Average(mean => mean * mean));

    public double Deviation
    {
        get
        {
            var means = MeanErrors();
            return Math.Sqrt(width * Mean(errors => errors.Select((e, l) => (e - means[l]) * (e - means[l])).Average()));
        }
    }

    /// <summary>
    /// For two sources this is the paper's criterion, Σ|μₗ − μ̂ₗ| ≤ |μ₁ − μ₂|. One source has nothing to resolve.
    /// </summary>
    public double Resolved => sources < 2 ? double.NaN : Mean(errors =>
        errors.Chunk(width).Average(error => Math.Sqrt(error.Sum(e => e * e))) <= closest / 2 * (1 + TieMargin) ? 1 : 0);

    private static double[] Sorted(Manifold array, IEnumerable<double> frequencies) =>
        [.. frequencies.Select(mu => array.Confine(mu).X).Order()];

    // The pairing of least squared distance keeps the order on a line, and the cyclic order on a circle.
    private static double[] Pair(Manifold array, double[] truth, double[] sorted) =>
        Enumerable.Range(0, array.Wraps ? sorted.Length : 1)
            .Select(shift => truth.Select((mu, l) => array.Difference(sorted[(l + shift) % sorted.Length], mu).X).ToArray())
            .MinBy(errors => errors.Sum(e => e * e))!;

    private static double[] Pair(SpaceVector[] truth, SpaceVector[] found) =>
    [
        .. Assignment.Cheapest(truth.Length, (k, l) => (found[k] - truth[l]).Dot(found[k] - truth[l]))
            .Select((k, l) => found[k] - truth[l]).SelectMany(error => (double[])[error.X, error.Y, error.Z]),
    ];

    private double[] MeanErrors() => [.. Enumerable.Range(0, sources * width).Select(l => Mean(errors => errors[l]))];

    private double Mean(Func<double[], double> ofTrial) => Errors.Count == 0 ? double.NaN : Errors.Average(ofTrial);
}
