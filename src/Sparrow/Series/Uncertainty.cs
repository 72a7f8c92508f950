namespace SparrowSdp.Sparrow.Series;

/// <summary>
/// The standard errors of a fit's lines, from the Fisher information. Real lines often stand on a skirt of noise that is too
/// narrow for the noise model, so each line's errors grow with the level of the innovations round it, where that is too high.
/// </summary>
internal sealed class Uncertainty
{
    /// <summary>The level is the mean over this many bins each way.</summary>
    private const int Reach = 10;

    /// <summary>The mean of twenty exponential variables passes this once in a thousand times.</summary>
    private const double Raised = 1.85;

    private readonly LineFit fit;
    private readonly SymmetricMatrix inverse;

    public Uncertainty(LineFit fit)
    {
        this.fit = fit;
        inverse = fit.Count > 0 ? fit.Linearised.Inverse() : new(0);
        var sampling = fit.Model.Sampling;
        var innovations = fit.Innovations;
        double Height(double frequency)
        {
            fit.Model.Shape(new(frequency), fit.Model.Scratch);
            var sum = ComplexMatrix.Dot(fit.Model.Scratch, 0, innovations, 0);
            return sum.SquaredMagnitude() / sampling.Count / fit.NoisePower;
        }

        double Level(Pole pole) =>
            Enumerable.Range(-Reach, (2 * Reach) + 1).Average(i => Height(pole.Frequency + (i * sampling.Bin)));
        Levels = Array.ConvertAll(
            fit.Poles, pole => sampling.Bin * Reach < 1 && Level(pole) is > Raised and var level ? level : 1);
    }

    /// <summary>For each line, the noise round it over the model's; 1 unless it is clearly higher.</summary>
    public double[] Levels { get; }

    /// <summary>A line at its own mirror image has no free frequency. It may be a quarter of a bin away, and not show.</summary>
    public double OfFrequency(int k) => fit.Model.IsOwnMirror(fit.Poles[k])
        ? fit.Model.Sampling.Bin / 4
        : Deviation(k, inverse[Change(k) + 1, Change(k) + 1]) / Math.PI;

    public double OfDamping(int k) => Deviation(k, inverse[Change(k), Change(k)]);

    /// <summary>The standard error of the distance between two lines' frequencies.</summary>
    public double OfDistance(int i, int j)
    {
        int a = Change(i) + 1, b = Change(j) + 1;
        return Deviation(Levels[i] > Levels[j] ? i : j, inverse[a, a] + inverse[b, b] - (2 * inverse[a, b])) / Math.PI;
    }

    /// <summary>The standard error of the size of a line's coefficient, over that size.</summary>
    public double OfAmplitude(int k)
    {
        var (y, x) = Math.SinCos(fit.Coefficients[k].Phase);
        int a = 2 * k, b = a + 1;
        return Deviation(k, (x * x * inverse[a, a]) + (2 * x * y * inverse[a, b]) + (y * y * inverse[b, b]))
            / fit.Coefficients[k].Magnitude;
    }

    /// <summary>The unknown that is the real part of the change of a line's s = jπν − damping.</summary>
    private int Change(int k) => 2 * (fit.Coefficients.Length + k);

    /// <summary>Each real number of a sample has the variance σ²/parts.</summary>
    private double Deviation(int k, double entry) =>
        Math.Sqrt(Math.Max(entry, 0) * Levels[k] * fit.NoisePower / fit.Model.Sampling.Parts);
}
