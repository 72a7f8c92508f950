namespace SparrowSdp.Sparrow.Statistics;

/// <summary>
/// The member of a <see cref="NoiseFamily"/> that best explains R together with a signal of some rank whose vectors are free, as
/// in factor analysis. No steering vector enters, so errors of the array cannot bend the fit.
/// </summary>
internal sealed class NoiseFit
{
    /// <summary>The variance expected of each parameter: 2.6 dB in a sensor's noise power, or a correlation of a half.</summary>
    private const double PriorVariance = 0.36;

    /// <summary>Scoring ends when a step promises less log-likelihood than this, which decides no comparison.</summary>
    private const double Tolerance = 0.05;

    /// <summary>A fit goes on only while this many more steps like its last could make it good enough.</summary>
    private const double Hope = 8;

    /// <summary>A guard only: scoring needs some five.</summary>
    private const int MostSteps = 25;

    /// <summary>
    /// No parameter moves further in a step, since the cost is far from quadratic. A step is then cut to thirds.
    /// </summary>
    private const double LongestMove = 1, ShortestStep = 0.03;

    /// <summary>The step of the difference that stands for a derivative of the correlations.</summary>
    private const double Difference = 1e-6;

    private readonly SourceModel model;
    private readonly NoiseFamily family;
    private readonly SpaceVector[] places;
    private readonly int rank;
    private double[] parameters;

    /// <summary>A fit that starts from white noise.</summary>
    /// <param name="model">The data, with white noise.</param>
    /// <param name="family">The shapes to choose from.</param>
    /// <param name="places">The sensors' places, in units of the nearest spacing.</param>
    /// <param name="rank">The signal's rank.</param>
    /// <param name="needed">The fit is given up once it is clear that its score will not fall below this.</param>
    public NoiseFit(SourceModel model, NoiseFamily family, SpaceVector[] places, int rank, double needed)
    {
        (this.model, this.family, this.places, this.rank) = (model, family, places, rank);
        using var temporaries = Temporaries.Begin();
        parameters = new double[family.Parameters(places.Length)];
        var here = At(parameters);
        for (int steps = 0; steps < MostSteps && here is not null; steps++)
        {
            model.Cancellation.ThrowIfCancellationRequested();
            here = Step(here, needed);
        }
    }

    /// <summary>
    /// The negative log-likelihood with the price of the parameters, by Laplace's approximation to the evidence.
    /// </summary>
    public double Score { get; private set; } = double.PositiveInfinity;

    /// <summary>The part of the score that is not likelihood.</summary>
    public double Price { get; private set; }

    /// <summary>The data with this noise.</summary>
    public SourceModel Model() =>
        new(model.Data, ShapedNoise.Of(family.Shape(parameters, places))!, model.LeastNoise, model.Cancellation);

    /// <summary>One step of Fisher's scoring. Null if there is no more to gain, or not enough.</summary>
    private Trial? Step(Trial here, double needed)
    {
        var (gradient, information) = Derivatives(here);
        double volume = CholeskyFactor.InPlace(new(gradient.Length, gradient.Length, (i, j) => PriorVariance * information[i, j]))
            ?.LogDeterminant() ?? double.PositiveInfinity;
        Price = Prior(parameters) + (volume / 2);
        double gained = Score - here.Cost - Price;
        Score = here.Cost + Price;
        if (information.Solve(Reals.Times(gradient, -1), 0) is not { } step
            || -Vectors.Dot(gradient, step) / 2 is not (> Tolerance and var promised)
            || Score - (Hope * Math.Min(promised, Math.Abs(gained))) > needed)
        {
            return null;
        }

        double longest = Math.Min(1, LongestMove / Vectors.MaxAbs(step));
        for (double fraction = longest; fraction > ShortestStep * longest; fraction /= 3)
        {
            double[] moved = [.. parameters];
            Vectors.Add(moved, fraction, step);
            if (At(moved) is { } next && next.Cost + Prior(moved) < here.Cost + Prior(parameters))
            {
                parameters = moved;
                return next;
            }
        }

        return null;
    }

    private static double Prior(double[] parameters) => Vectors.Dot(parameters, parameters) / (2 * PriorVariance);

    private Trial? At(double[] values)
    {
        var shape = family.Shape(values, places);
        if (ShapedNoise.Of(shape) is not { } noise)
        {
            return null;
        }

        var spectrum = Eigenpairs.Of(noise.Whiten(model.Factor).OuterGram());
        var (cost, power) = SignalSpace.FreeFit(spectrum.Values, rank, places.Length, model.LeastNoise);
        return new(shape, noise, spectrum, power, model.Weight * (cost + noise.LogDeterminant));
    }

    /// <summary>
    /// With V the noise's eigenvectors times L⁻ᴴ, and Gᵢ = VᴴCᵢV for the derivative Cᵢ of the shape, the gradient is
    /// N tr(Gᵢ(I − Λ/σ²)) and the information N tr(GᵢGⱼ). Each Gᵢ loses its trace, which σ² takes up.
    /// </summary>
    private (double[] Gradient, SymmetricMatrix Information) Derivatives(Trial here)
    {
        using var temporaries = Temporaries.Begin();
        int left = places.Length - rank;
        var v = here.Noise.WhitenAdjoint(here.Spectrum.Vectors.SelectColumns(rank, left));
        ComplexMatrix rows = v.Adjoint(), shapedRows = v.AdjointTimes(here.Shape);
        var slopes = new ComplexMatrix[parameters.Length];
        var gradient = Reals.Times(parameters, 1 / PriorVariance);
        for (int p = 0; p < slopes.Length; p++)
        {
            if (p - family.CorrelationParameters is >= 0 and var sensor)
            {
                // A sensor's level scales its row and its column of C.
                ComplexMatrix row = rows.SelectColumns(sensor, 1), shaped = shapedRows.SelectColumns(sensor, 1);
                slopes[p] = row.TimesAdjoint(shaped).AddProductWithAdjoint(1, shaped, row).Scale(0.5);
            }
            else
            {
                double[] moved = [.. parameters];
                moved[p] += Difference;
                slopes[p] = v.AdjointTimes(family.Shape(moved, places).Add(-1, here.Shape).Times(v)).Scale(1 / Difference);
            }

            slopes[p].AddToDiagonal(-slopes[p].Trace() / left);
            for (int i = 0; i < left; i++)
            {
                gradient[p] -= model.Weight * slopes[p][i, i].Real * here.Spectrum.Values[rank + i] / here.Power;
            }
        }

        return (gradient, new(slopes.Length, (i, j) =>
            (model.Weight * ComplexMatrix.RealDot(slopes[i], slopes[j])) + (i == j ? 1 / PriorVariance : 0)));
    }

    private sealed record Trial(ComplexMatrix Shape, ShapedNoise Noise, Eigenpairs Spectrum, double Power, double Cost);
}
