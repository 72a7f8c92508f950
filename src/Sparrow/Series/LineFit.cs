using System.Numerics;

namespace SparrowSdp.Sparrow.Series;

/// <summary>The likelihood of given lines, a trend of given degree and a given noise, at the best amplitudes and σ².</summary>
internal sealed class LineFit
{
    /// <summary>A Gauss-Newton step that promises less log-likelihood a line is not taken, in a search and after it.</summary>
    public const double Rough = 0.05, Fine = 1e-4;

    /// <summary>Steps converge quadratically on a clear line. More than this many are spent only on lines that are not.</summary>
    private const int MostSteps = 12;

    /// <summary>In bins. A longer move would take a line off its peak, where the step's model says nothing.</summary>
    private const double LongestMove = 0.3;

    /// <summary>Lines within so many bins move together. They are refined alone if they are at most one in so many.</summary>
    private const double Coupled = 3, FewMoving = 3;

    /// <summary>Levenberg and Marquardt's damping for a step, each tried when the one before has failed.</summary>
    private static readonly double[] Dampings = [0, 1e-6, 1e-4, 1e-2, 1];

    private readonly NormalEquations equations;

    private LineFit(SeriesModel model, ComplexMatrix series, SeriesNoise noise, Pole[] poles, NormalEquations equations,
        Complex[] coefficients, double energy)
    {
        Model = model;
        Series = series;
        Noise = noise;
        Poles = poles;
        Coefficients = coefficients;
        this.equations = equations;
        Energy = energy;
        Cost = model.Cost(noise, Energy);
    }

    public SeriesModel Model { get; }

    /// <summary>The data that were fitted.</summary>
    public ComplexMatrix Series { get; }

    public SeriesNoise Noise { get; }

    public Pole[] Poles { get; }

    public int Count => Poles.Length;

    /// <summary>The lines' amplitudes at the model's centre, and then the weights of the trend's polynomials.</summary>
    public Complex[] Coefficients { get; }

    /// <summary>The number of the trend's terms, which is one more than its degree.</summary>
    public int Terms => Coefficients.Length - Count;

    /// <summary>Most fits are trials that never need it. It is formed on first use, in the model's scratch.</summary>
    public ComplexMatrix Residual => field ??= Plus(Series, -1, Reals.Range(Count), withTrend: true);

    /// <summary>The residual, whitened.</summary>
    public ComplexMatrix Innovations => field ??= Noise.Whiten(Residual);

    /// <summary>The squared norm of the innovations.</summary>
    public double Energy { get; }

    /// <summary>Whether the noise is coloured or the trend is curved, so that either can imitate a slow line.</summary>
    public bool HasSlowBackground => !Noise.IsWhite || Terms > 2;

    /// <summary>Whether the background is only a constant and the noise that the caller stated.</summary>
    public bool HasPlainBackground => Terms <= 1 && Noise == Model.Stated;

    /// <summary>Whether nothing is left to explain.</summary>
    public bool IsExact => Model.IsRounding(Residual);

    /// <summary>The negative log-likelihood, up to a constant.</summary>
    public double Cost { get; }

    public int Parameters => (Count * (Model.IsDamped ? 4 : 3)) + (Terms * Model.Sampling.Parts) + Noise.Parameters;

    /// <summary>σ², without the bias of having fitted some of the noise.</summary>
    public double NoisePower => Math.Max(Energy / Series.Rows / Model.Freedom(Parameters), Model.LeastPower(Noise));

    /// <summary>
    /// The cost with all prices added: the lower the better. A parameter gains more from noise the fewer degrees of freedom are
    /// left, so each price is divided by the share that is left after it, and after σ².
    /// </summary>
    public double Score
    {
        get
        {
            int trend = Terms * Model.Sampling.Parts, background = trend + Noise.Parameters, each = Model.IsDamped ? 4 : 3;
            double lines = Count > 0 ? Reals.Range(Count).Average(Price) : 0;
            return Cost
                + Reals.Range(background).Sum(i => (i < trend ? Model.TermPrice : Model.PriceIn(Noise)) / Model.Freedom(i + 2))
                + Reals.Range(Count).Sum(k => lines / Model.Freedom(background + (each * (k + 1)) + 1));
        }
    }

    /// <summary>The equations of a Gauss-Newton step from here.</summary>
    public NormalEquations Linearised => field ??= new(new(Model, Noise, Poles, Terms, Innovations, Coefficients));

    /// <summary>Null if the columns are dependent to within rounding.</summary>
    public static LineFit? At(SeriesModel model, ComplexMatrix series, SeriesNoise noise, Pole[] poles, int terms)
    {
        var left = model.SecondScratch;
        noise.Whiten(series, left, 0);
        var design = new Design(model, noise, poles, terms, left);
        var equations = new NormalEquations(design);
        return equations.Solve() is var (coefficients, _) && Array.TrueForAll(coefficients, Complex.IsFinite)
            ? new(model, series, noise, poles, equations, coefficients, design.EnergyLeft(coefficients))
            : null;
    }

    /// <summary>The same series, noise and degree with other lines.</summary>
    public LineFit? With(Pole[] poles) => At(Model, Series, Noise, poles, Terms);

    /// <summary>The log-likelihood that a line must gain here.</summary>
    public double Price(int k) =>
        Model.Price(Poles, k) + (HasSlowBackground && !Model.IsDamped ? SlowLines.Surcharge(Model, Poles[k]) : 0);

    /// <summary>The log-likelihood that explaining so much more of the innovations' energy would gain.</summary>
    public double Gain(double energy) => Model.Sampling.Parts * energy / (2 * NoisePower);

    /// <summary>What each line gains that the amplitudes of the other lines and of the trend could not make up for.</summary>
    public double[] Gains()
    {
        var inverse = equations.Inverse();
        return Array.ConvertAll(Reals.Range(Count), k =>
        {
            // cᵀV⁻¹c, where V is the coefficient's block of the inverse Gram matrix.
            double x = Coefficients[k].Real, y = Coefficients[k].Imaginary;
            double xx = inverse[2 * k, 2 * k], xy = inverse[2 * k, (2 * k) + 1], yy = inverse[(2 * k) + 1, (2 * k) + 1];
            double energy = yy > 0 ? ((x * x * yy) - (2 * x * y * xy) + (y * y * xx)) / ((xx * yy) - (xy * xy)) : x * x / xx;
            return energy > 0 ? Gain(energy) : 0;
        });
    }

    /// <summary>The residual with some of the lines put back, and perhaps the trend.</summary>
    public ComplexMatrix Restored(ReadOnlySpan<int> lines, bool withTrend = false) => Plus(Residual, 1, lines, withTrend);

    /// <summary>Moves the poles by Gauss-Newton steps until one promises less log-likelihood a line than this.</summary>
    public LineFit Refined(double tolerance, int mostSteps = MostSteps)
    {
        var fit = this;
        for (int step = 0; step < mostSteps && Count > 0 && fit.Step(tolerance * Count) is var (next, moving); step++)
        {
            bool hasStalled = fit.Cost - next.Cost < tolerance * Count;
            fit = next;
            if (hasStalled)
            {
                break;
            }

            // Where a few lines of many are still on the move, they are refined alone, which costs far less.
            if (step + 1 < mostSteps && moving.Length > 0 && FewMoving * moving.Length <= Count
                && At(Model, fit.Restored(moving), Noise, Reals.Pick(fit.Poles, moving), 0)?.Refined(tolerance) is { } part)
            {
                Pole[] poles = [.. fit.Poles];
                Array.ForEach(Reals.Range(moving.Length), i => poles[moving[i]] = part.Poles[i]);
                fit = fit.With(poles) is { } whole && whole.Cost < fit.Cost ? whole : fit;
            }
        }

        return fit;
    }

    /// <summary>The fit after a step, and the lines that moved by over a standard error, with their neighbours.</summary>
    private (LineFit Fit, int[] Moving)? Step(double tolerance)
    {
        foreach (double damping in Dampings)
        {
            if (Linearised.Solve(damping) is not var (step, explained))
            {
                continue;
            }

            if (!(Gain(explained) > tolerance))
            {
                return null;
            }

            int first = Coefficients.Length;
            var next = With(Array.ConvertAll(Reals.Range(Count), k => Moved(Poles[k], step[first + k])));
            if (next?.Cost < Cost)
            {
                var moved = Poles.Where((_, k) => 2 * Gain(Linearised.Energy(first + k, step[first + k])) > 1).ToList();
                return (next, Array.FindAll(Reals.Range(Count),
                    k => moved.Exists(pole => Model.Distance(pole, Poles[k]) < Coupled * Model.Sampling.Bin)));
            }
        }

        return null;
    }

    /// <summary>A pole after a change of s = jπν − damping. Damping widens a line's peak, and so allows a longer move.</summary>
    private Pole Moved(Pole pole, Complex change)
    {
        double longest = LongestMove * ((Math.PI * Model.Sampling.Bin) + (2 * Math.Abs(pole.Damping)));
        change *= Math.Min(longest / change.Magnitude, 1);
        return Model.Confine(new(pole.Frequency + (change.Imaginary / Math.PI), pole.Damping - change.Real));
    }

    private ComplexMatrix Plus(ComplexMatrix series, double factor, ReadOnlySpan<int> lines, bool withTrend)
    {
        ComplexMatrix sum = series.Copy(), shape = Model.Scratch;
        foreach (int k in lines)
        {
            Model.Shape(Poles[k], shape);
            Model.Add(sum, factor * Coefficients[k], shape);
        }

        for (int n = 0; n < Terms && withTrend; n++)
        {
            Model.Add(sum, factor * Coefficients[Count + n], Model.Polynomials, n);
        }

        return sum;
    }
}
