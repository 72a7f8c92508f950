using System.Numerics;
using SparrowSdp.Sparrow.Arrays;
using SparrowSdp.Sparrow.Numerics;
using SparrowSdp.Sparrow.Pipeline;
using SparrowSdp.Sparrow.Refinement;
using SparrowSdp.Sparrow.Solvers;
using static System.FormattableString;

namespace SparrowSdp.Sparrow.Spectra;

/// <summary>
/// A time series is one snapshot of an array with a sensor at each sample's index. A line at f cycles a sample is then a source
/// at ν = −2f.
/// </summary>
internal sealed class LineEstimator
{
    private const int FewestSamples = 4;

    private readonly SpectrumOptions options;
    private readonly SensorArray array;
    private readonly Complex[] values;
    private readonly double meanTime;
    private readonly bool isReal;

    public LineEstimator(IReadOnlyList<Complex> samples, SpectrumOptions options)
    {
        Require.Positive(options.SampleRate, "The sample rate");
        Require.Positive(options.NoisePower ?? 1, "The noise power");
        Require.InRange(samples.Count, FewestSamples, Limits.Sensors, "The number of samples");
        int[] present = [.. Enumerable.Range(0, samples.Count)
            .Where(t => !double.IsNaN(samples[t].Real) && !double.IsNaN(samples[t].Imaginary))];
        Require.InRange(present.Length, FewestSamples, Limits.Sensors, "The number of samples that are not missing");
        if (Array.FindIndex(present, t => !(samples[t].Magnitude < Limits.LargestSample)) is >= 0 and var bad)
        {
            throw Require.Refusal($"Sample {present[bad] + 1} is infinite or larger than {Limits.LargestSample}.");
        }

        (this.options, meanTime) = (options, present.Average());
        array = new SensorArray([.. present.Select(t => (double)t)]);
        values = [.. present.Select(t => samples[t])];
        isReal = Array.TrueForAll(values, value => value.Imaginary == 0);
    }

    public SpectrumEstimate Run(CancellationToken cancellation)
    {
        Complex mean = values[0] + (values.Aggregate(Complex.Zero, (sum, value) => sum + (value - values[0])) / values.Length);
        var data = Centred(mean, scale: null);
        double? given = options.NoisePower is { } power ? Problem.CheckNoise(power / data.Scale / data.Scale) : null;

        // Beside a large offset, the samples' own rounding is the noise.
        double rounding = Math.Max(SourceModel.RoundingNoise, Math.Pow(1e-15 * mean.Magnitude / data.Scale, 2));
        var model = new SourceModel(data, Math.Max(given ?? 0, rounding), cancellation) { HasOffset = true, IsMirrored = isReal };
        Require.InRange(options.LineCount ?? 1, 1, model.MostSources, "For this series, the number of lines");
        var search = new SourceSearch(model, options.LineCount, reach: 0);

        var centred = Centred(mean + Amplitude(search.Best, search.Best.Steering.Columns - 1), data.Scale);
        double noise = given ?? Math.Max(search.NoisePower, Problem.QuietestNoise);
        var problem = Problem.For(centred, noise, new DirectionOptions(), cancellation);
        var atoms = AtomSolver.Solve(problem).Largest();
        search.Consider([.. atoms.Frequencies.Where(frequency => model.Confine(frequency) == frequency)]);
        var answer = Answer.Of(search.Best);
        answer = options.LineCount is null || answer.HasCollapsed ? answer.JoinSplits() : answer;

        SpectralLine[] lines =
            [.. Enumerable.Range(0, answer.Fit.Count).Select(k => Line(answer, k)).OrderByDescending(line => line.Amplitude)];
        var optimum = (atoms with { Frequencies = Reals.Times(atoms.Frequencies, -options.SampleRate / 2) })
            .ToOptimum(atoms.Certificate!, data.Scale);
        mean += Amplitude(answer.Fit, answer.Fit.Steering.Columns - 1);
        var warnings = Warn(search, answer.Fit, optimum);
        return new(problem, options.SampleRate, isReal, isReal ? mean.Real : mean, lines, optimum, warnings);
    }

    private static Complex Amplitude(Likelihood fit, int column) =>
        Complex.Conjugate(fit.Signals[0, column]) * fit.Model.Data.Scale;

    /// <summary>The series less an offset, divided by a scale; by default its root mean square.</summary>
    private Measurements Centred(Complex offset, double? scale)
    {
        var y = new ComplexMatrix(values.Length, 1);
        for (int m = 0; m < values.Length; m++)
        {
            y[m, 0] = values[m] - (isReal ? offset.Real : offset);
        }

        double size = Math.Sqrt(y.SquaredNorm() / values.Length);
        if (scale is null && size < 1 / Limits.LargestSample && !y.IsZero())
        {
            throw Require.Refusal($"The samples vary by less than {1 / Limits.LargestSample}. Change their unit.");
        }

        scale ??= size > 0 ? size : Math.Max(offset.Magnitude, 1);
        y.Scale(1 / scale.Value);
        return Measurements.FromSnapshots(array, y, scale.Value, []);
    }

    private SpectralLine Line(Answer answer, int k)
    {
        // The steering vectors' phase is zero at the mean time, and a line's is wanted at time zero.
        var (nu, hertz) = (answer.Fit.Frequencies[k], options.SampleRate / 2);
        Complex amplitude = Amplitude(answer.Fit, k);
        if (isReal && array.Limit - nu < array.Beamwidth / 10)
        {
            // At the Nyquist frequency a line is its own mirror image, and only the part that the samples alternate with shows.
            double start = Math.PI * array.Limit * (meanTime - array.Positions.Average());
            Complex turn = Complex.FromPolarCoordinates(1, Math.PI * array.Limit * array.Positions.Average());
            Complex line = 2 * (amplitude * turn).Real * Complex.FromPolarCoordinates(1, -start);
            return new(array.Limit * hertz, line.Magnitude, line.Phase, answer.StandardError(k) * hertz);
        }

        amplitude *= Complex.FromPolarCoordinates(1, Math.PI * nu * meanTime);
        return isReal
            ? new(nu * hertz, 2 * amplitude.Magnitude, -amplitude.Phase, answer.StandardError(k) * hertz)
            : new(-nu * hertz, amplitude.Magnitude, amplitude.Phase, answer.StandardError(k) * hertz);
    }

    private List<Warning> Warn(SourceSearch search, Likelihood fit, Optimum optimum)
    {
        var warnings = new List<Warning>();
        Warnings.OfOptimum(optimum, refined: true, warnings);
        Warnings.OfCount(fit.Count, options.LineCount, "lines", warnings);
        if (search.IsCutOff)
        {
            warnings.Add(Warnings.CutOff("lines"));
        }

        if (Array.Exists(fit.Frequencies, frequency => Math.Abs(frequency) < array.Beamwidth / 2))
        {
            warnings.Add(Warnings.Drift);
        }

        if (array.Step > 1)
        {
            warnings.Add(new(WarningKind.Ambiguous, Invariant($"The samples present are all multiples of {array.Step} apart, ")
                + Invariant($"so frequencies that differ by {options.SampleRate / array.Step:G6} fit equally well.")));
        }

        return warnings;
    }
}
