using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Numerics;
using SparrowSdp.Sparrow.Series;
using SparrowSdp.Sparrow.Simulation;

namespace SparrowSdp.Sparrow.Tests.Spectra;

/// <summary>Fits that never form their columns, beside least squares on columns that are written out.</summary>
public class StripTests
{
    private const int Terms = 2;

    private static readonly Pole[] Poles = [new(0.2), new(0.2009), new(0.003), new(0.71)];

    [Theory]
    [InlineData(true, 0)]
    [InlineData(true, 3)]
    [InlineData(false, 0)]
    [InlineData(false, 3)]
    public void TheFitAndItsStepAreThoseOfLeastSquares(bool isReal, int order)
    {
        double[] times = [.. Enumerable.Range(5, 2000).Where(t => t is not (700 or 703 or (> 1300 and < 1350)))];
        var model = new SeriesModel(new(times, null, isEven: true, isReal), Band.Everything, false, 1e-13, default);
        Complex[] reflections = [new(0.8, isReal ? 0 : 0.3), -0.5, new(0.2, isReal ? 0 : -0.4)];
        var noise = new Autoregression(model.Sampling, reflections[..order]);
        var random = new RandomStream(1, 0);
        Complex Seen(Complex value) => isReal ? value.Real : value;
        Complex Wave(int k, int m) => Pole.Turn(Poles[k].Frequency * model.Lags[m]);
        var series = new ComplexMatrix(times.Length, 1, (m, _) => Seen(Wave(0, m) + (2 * Wave(3, m)) + random.Gaussian()));

        var fit = LineFit.At(model, series, noise, Poles, Terms)!;

        // Each real unknown has a column, with the real parts of the whitened samples above the imaginary ones.
        MathNet.Numerics.LinearAlgebra.Vector<double> Whitened(Func<int, Complex> column) =>
            CreateVector.DenseOfArray(noise.Whiten(new(times.Length, 1, (m, _) => Seen(column(m)))).Column(0).ToArray());
        Complex[] units = [1, Complex.ImaginaryOne];
        var linear = Poles.SelectMany((_, k) => units.Select(unit => Whitened(m => unit * Wave(k, m))))
            .Concat(Enumerable.Range(0, Terms)
                .SelectMany(n => units.Take(model.Sampling.Parts).Select(unit => Whitened(m => unit * model.Polynomials[m, n]))))
            .ToList();
        var moves = Poles.Select((_, k) => Whitened(m => new Complex(0, model.Lags[m]) * fit.Coefficients[k] * Wave(k, m)));
        var target = Whitened(m => series[m, 0]);
        var design = Matrix<double>.Build.DenseOfColumnVectors(linear);
        var weights = design.QR().Solve(target);
        var left = target - (design * weights);
        var step = Matrix<double>.Build.DenseOfColumnVectors(linear.Concat(moves)).QR().Solve(left);

        Assert.InRange(model.Strips!.LooseRows.Length, 1, times.Length / 4);
        Assert.Equal(1, fit.Energy / (left * left), 1e-11);
        Assert.Equal(weights.Take(2 * Poles.Length), fit.Coefficients[..^Terms].SelectMany(c => new[] { c.Real, c.Imaginary }),
            (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(
            step.TakeLast(Poles.Length), fit.Linearised.Solve()!.Value.Coefficients[^Poles.Length..].Select(c => c.Imaginary),
            (a, b) => Math.Abs(a - b) < 1e-7 * Math.Abs(a));
    }
}
