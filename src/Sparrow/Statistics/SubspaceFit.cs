using System.Numerics;

namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// Sources fitted to a <see cref="SignalSpace"/> U, allowing each steering vector a random error of variance ε² at each sensor.
/// With U = (A + E)T + noise, the part of U outside the span of A has the column covariance ε²TᴴT + W⁻¹, where W holds the
/// precisions. Whitened by that, the columns are a few snapshots in unit noise, which the ordinary likelihood fits. This is
/// weighted subspace fitting with the weights of M. Viberg and A. L. Swindlehurst (1994), and with ε² found from the misfit.
/// </summary>
internal sealed class SubspaceFit
{
    /// <summary>The log-odds against steering errors. An exact array gains that much about once in a hundred data sets.</summary>
    private const double Rarity = 2.5;

    /// <summary>
    /// Errors too small to prove can still double a variance, so from this evidence on they widen the error bars.
    /// </summary>
    private const double Suspicion = 0.5;

    /// <summary>
    /// The mean of the exponential prior on ε². Errors of 1.3 dB and 9° are this large; much larger ones are rare.
    /// </summary>
    private const double UsualVariance = 0.04;

    /// <summary>Student's distribution has no variance at 2 degrees of freedom, so it is given no fewer than this.</summary>
    private const double FewestDegrees = 2.8;

    /// <summary>ε² is sought from this down, by this factor at a time, until its share of a column's variance is this.</summary>
    private const double LargestVariance = 4, VarianceStep = 1.15, LeastShare = 0.05;

    /// <summary>The first search assumes this ε², so that no strong source's error hides a weak source.</summary>
    private const double FirstVariance = 0.003;

    /// <summary>Weights and locations depend on each other, but so weakly that this many turns settle both.</summary>
    private const int Turns = 2;

    private readonly SignalSpace space;

    /// <summary>U W^½ turned so that its columns are independent, and the factor of ε² in each one's variance 1 + ε²γ.</summary>
    private readonly ComplexMatrix columns;
    private readonly double[] sensitivities;

    /// <summary>The log-likelihood that steering errors gain.</summary>
    private readonly double evidence;

    private SubspaceFit(SignalSpace space, Likelihood weighted)
    {
        this.space = space;
        Locations = weighted.Locations;
        var turn = Eigenpairs.Of(weighted.Signals.OuterGram());
        double errorGain = (space.Model.Noise as ShapedNoise)?.ErrorGain ?? 1;
        sensitivities = Array.ConvertAll(turn.Values, value => Math.Max(value, 0) * errorGain);
        columns = weighted.Model.Data.Factor.Times(turn.Vectors);
        double[] misfits = Array.ConvertAll(weighted.Residual().Times(turn.Vectors).ColumnNorms(), norm => norm * norm);

        double exact = Reals.Sum(misfits), lowest = exact;
        for (double variance = LargestVariance; variance * sensitivities[0] > LeastShare; variance /= VarianceStep)
        {
            double cost = variance / UsualVariance;
            for (int i = 0; i < misfits.Length; i++)
            {
                double spread = 1 + (variance * sensitivities[i]);
                cost += (Freedom / space.Rank * Math.Log(spread)) + (misfits[i] / spread);
            }

            (lowest, Variance) = cost < lowest ? (cost, variance) : (lowest, Variance);
        }

        evidence = exact - lowest;
        Misfit = Math.Min(lowest + Rarity, exact);
    }

    public Location[] Locations { get; }

    /// <summary>The likeliest ε², even where the evidence for it is slight.</summary>
    public double Variance { get; }

    /// <summary>Whether steering errors explain the misfit clearly better than noise alone.</summary>
    public bool HasErrors => evidence > Rarity;

    /// <summary>The log-likelihood lost to free vectors, with the price of steering errors if there are any.</summary>
    public double Misfit { get; }

    private Manifold Manifold => space.Model.Manifold;

    /// <summary>The complex dimensions of the misfit. Each real coordinate of a location takes up half of one.</summary>
    private double Freedom => FreedomOf(space, Locations.Length);

    public static double FreedomOf(SignalSpace space, int count) =>
        (space.Rank * (space.Model.Data.Sensors - count)) - (count * space.Model.Manifold.Dimension / 2.0);

    /// <summary>The fit at these locations, unmoved. Null if their steering vectors are dependent.</summary>
    public static SubspaceFit? At(SignalSpace space, Location[] locations) =>
        Likelihood.At(AsSnapshots(space, Weighted(space, 0), 1), locations) is { } weighted ? new(space, weighted) : null;

    /// <summary>The best fit of this many sources. The search also tries the locations given, which come largest first.</summary>
    public static SubspaceFit? Search(SignalSpace space, int count, Location[] hints)
    {
        var search = new SourceSearch(AsSnapshots(space, Weighted(space, FirstVariance), space.Rank), count, count);
        search.Consider(hints);
        var fit = search.Best.Count == count ? At(space, search.Best.Locations) : null;
        for (int turn = 0; turn < Turns && fit?.Whitened(fit.Variance) is { } start; turn++)
        {
            fit = At(space, FisherScoring.Maximise(start, FisherScoring.Rough / (turn + 1) / (turn + 1)).Locations);
        }

        return fit;
    }

    /// <summary>
    /// The sources' standard errors, steering errors included. The part of an error that moves a source leaves no misfit, so it
    /// is taken to be as large as the parts that do.
    /// </summary>
    public Location[] StandardErrors()
    {
        var fit = Whitened(evidence > Suspicion ? Variance : 0)!;
        var final = FinalFit.At(fit);
        double[] biases = CouplingBias.Of(fit);
        double[] widening = evidence > Suspicion ? Widening(fit) : Array.ConvertAll(biases, _ => 1.0);
        return Array.ConvertAll(Reals.Range(Locations.Length), k => Location.Of(Manifold.Dimension, axis =>
        {
            int i = (axis * Locations.Length) + k;
            double variance = Math.Pow(final.StandardError(k, axis), 2) / fit.UnbiasedNoisePower;
            double bias = Math.Min(Math.Abs(biases[i]), Manifold.Limit);
            return Math.Sqrt(Math.Max(variance * widening[i], variance + (bias * bias)));
        }));
    }

    /// <summary>
    /// Another fit's sources, near these, with their standard errors widened by any suspicion of steering errors.
    /// </summary>
    public Source[] Widen(Source[] sources)
    {
        if (sources.Length != Locations.Length || Whitened(0) is not { } exact)
        {
            return sources;
        }

        var (errors, plain) = (StandardErrors(), FinalFit.At(exact));
        return Array.ConvertAll(sources, source =>
        {
            int k = Reals.Range(Locations.Length).MinBy(i => Manifold.Distance(Locations[i], source.Location));
            double Factor(int axis) => errors[k][axis] * Math.Sqrt(exact.UnbiasedNoisePower) / plain.StandardError(k, axis);
            return source.Errors is not { } own ? source : Source.At(
                Manifold, source.Location, source.Power, Location.Of(Manifold.Dimension, i => own[i] * Math.Max(Factor(i), 1)));
        });
    }

    /// <summary>U with each column divided by its deviation, for steering vectors that are orthogonal.</summary>
    private static ComplexMatrix Weighted(SignalSpace space, double variance) => space.Basis.Copy()
        .ScaleColumns(i => 1 / Math.Sqrt((1 / space.Precisions[i]) + (variance / space.Model.Data.Sensors)));

    /// <summary>Columns with errors of unit variance as the factor of so many snapshots.</summary>
    private static SourceModel AsSnapshots(SignalSpace space, ComplexMatrix columns, int snapshots) => new(
        new(space.Model.Manifold, columns.Scale(1 / Math.Sqrt(snapshots)), snapshots, 1, []),
        space.Model.Noise, 1, space.Model.Cancellation);

    private Likelihood? Whitened(double variance) => Likelihood.At(
        AsSnapshots(space, columns.Copy().ScaleColumns(i => 1 / Math.Sqrt(1 + (variance * sensitivities[i]))), space.Rank),
        Locations);

    /// <summary>
    /// By how much each coordinate's variance exceeds that under errors alike everywhere. Coupling spoils the outer sensors,
    /// which count most for a direction, and cables spoil only phases. So the misfit is also measured at the sensors as each
    /// source weighs them (H. White, 1980), and in phase alone.
    /// </summary>
    private double[] Widening(Likelihood fit)
    {
        ComplexMatrix basis = fit.Basis(), residual = fit.Residual(), fitted = fit.Steering.TimesAdjoint(fit.Signals);
        var slopes = space.Model.Noise.Whiten(Manifold.Derivatives(Locations, Manifold.Steering(Locations), 1, 1));
        slopes = slopes.Copy().AddProduct(-1, basis, basis.AdjointTimes(slopes));
        double[] misfits = residual.RowPowers(), leverages = basis.RowPowers(), signals = fitted.RowPowers();
        double inPhase = 0, unit = Freedom / space.Rank / (Manifold.Sensors - Locations.Length);
        for (int m = 0; m < misfits.Length; m++)
        {
            Complex along = 0;
            for (int i = 0; i < residual.Columns; i++)
            {
                along += residual[m, i] * Complex.Conjugate(fitted[m, i]);
            }

            inPhase += signals[m] > 0 ? ((along.Imaginary * along.Imaginary) - (along.Real * along.Real)) / signals[m] : 0;
            misfits[m] /= unit * Math.Max(1 - leverages[m], LeastShare);
        }

        double phases = (residual.SquaredNorm() + inPhase) * space.Rank / Freedom;
        double share = 1 - (1 / (1 + (Variance * sensitivities[0])));
        return Array.ConvertAll(Reals.Range(slopes.Columns), k =>
        {
            double sum = Enumerable.Range(0, misfits.Length).Sum(m => slopes[m, k].SquaredMagnitude() * misfits[m]);
            double weighed = Math.Max(sum / slopes.SquaredNorm(k), 1);

            // ε² is an estimate, so errors follow Student's distribution, whose 95% point is about 2√(1 + 3/(ν − 1)). Errors that
            // all sources share leave it fewer degrees of freedom than one column has, and fewer still if they gather.
            double degrees = Math.Max(2.0 * (Manifold.Sensors - Locations.Length - 1) / (weighed * weighed), FewestDegrees);
            return Math.Max(weighed, phases) * (1 + (share * 3 / (degrees - 1)));
        });
    }
}
