using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Sparrow.Tests.Rivals;

/// <summary>The signal model in plain MathNet, sharing nothing with the library.</summary>
internal static class Textbook
{
    public static readonly double[] Uniform = [0, 1, 2, 3, 4, 5], Gapped = [0, 1, 4, 7, 9];
    public static readonly double[] Irregular = [0, 0.7, 2.13, 2.9, 4.41, 6.3];

    public static Matrix<Complex> Steering(IReadOnlyList<double> positions, IReadOnlyList<double> frequencies) =>
        Matrix<Complex>.Build.Dense(positions.Count, frequencies.Count, (m, k) =>
            Complex.FromPolarCoordinates(1, -Math.PI * frequencies[k] * (positions[m] - positions[0])));

    public static double[] Grid(int size) => [.. Enumerable.Range(0, size).Select(k => -1 + (2.0 * k / size))];

    public static Matrix<Complex> Identity(int order) => Matrix<Complex>.Build.DenseIdentity(order);

    public static Matrix<Complex> Diagonal(IEnumerable<double> values) =>
        Matrix<Complex>.Build.DiagonalOfDiagonalArray([.. values.Select(value => new Complex(value, 0))]);

    public static Matrix<Complex> Covariance(Matrix<Complex> y) => y.ConjugateTransposeAndMultiply(y) / y.ColumnCount;

    public static Matrix<Complex> SourceCovariance(Scene scene) =>
        Matrix<Complex>.Build.Dense(scene.Frequencies.Count, scene.Frequencies.Count, (i, j) =>
            Math.Sqrt((scene.Powers?[i] ?? 1) * (scene.Powers?[j] ?? 1)) * (i == j ? 1 : scene.Correlation));

    /// <summary>The covariance of infinitely many snapshots.</summary>
    public static Matrix<Complex> Covariance(Scene scene)
    {
        var a = Steering(scene.Positions, scene.Frequencies);
        return (a * SourceCovariance(scene) * a.ConjugateTranspose()) + (scene.NoisePower * Identity(a.RowCount));
    }

    public static void AssertFrequencies(IEnumerable<double> expected, DirectionEstimate estimate, double tolerance) =>
        Assert.Equal(
            expected.Order(), estimate.Sources.Select(s => s.Frequency).Order(), (a, b) => Math.Abs(a - b) <= tolerance);
}
