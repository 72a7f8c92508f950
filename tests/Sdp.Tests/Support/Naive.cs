using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Sdp.Tests.Support;

/// <summary>Plain linear algebra on MathNet, which shares no code with the solver.</summary>
internal static class Naive
{
    public static readonly Complex I = Complex.ImaginaryOne;

    public static MatrixBuilder<Complex> Build => Matrix<Complex>.Build;

    public static Matrix<Complex> Rows(params Complex[][] rows) => Build.DenseOfRowArrays(rows);

    public static Matrix<Complex> Column(params Complex[] entries) => Build.DenseOfColumnArrays(entries);

    public static Matrix<Complex> Scalar(Complex value) => Column(value);

    /// <summary>Re tr(AᴴB).</summary>
    public static double Inner(Matrix<Complex> a, Matrix<Complex> b) =>
        a.ToColumnMajorArray().Zip(b.ToColumnMajorArray(), (x, y) => x.Real * y.Real + x.Imaginary * y.Imaginary).Sum();

    public static double Largest(Matrix<Complex> a) => a.Enumerate().Max(Complex.Abs);

    public static Matrix<Complex> RealPart(Matrix<Complex> a) => a.Map(entry => new Complex(entry.Real, 0));

    public static Matrix<Complex> HermitianPart(Matrix<Complex> a) => (a + a.H) / 2;

    public static Matrix<Complex> Reshape(Matrix<Complex> a, int rows, int columns) =>
        Build.Dense(rows, columns, a.ToColumnMajorArray());

    /// <summary>The eigenvalues of a Hermitian matrix, ascending.</summary>
    public static double[] Eigenvalues(Matrix<Complex> a) =>
        [.. HermitianPart(a).Evd(Symmetricity.Hermitian).EigenValues.Select(value => value.Real).Order()];

    public static double[] SingularValues(Matrix<Complex> a) => [.. a.Svd(computeVectors: false).S.Select(value => value.Real)];

    public static void AssertClose(Matrix<Complex> expected, Matrix<Complex> actual, double tolerance)
    {
        Assert.Equal((expected.RowCount, expected.ColumnCount), (actual.RowCount, actual.ColumnCount));
        if (!(Largest(expected - actual) <= tolerance * (1 + Largest(expected))))
        {
            Assert.Fail($"Expected {expected}but found {actual}");
        }
    }

    /// <summary>Solves a model that must have this optimum.</summary>
    public static Solution AssertOptimum(double expected, Model model)
    {
        var solution = model.Solve();
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Equal(expected, solution.Objective, 1e-7 * (1 + Math.Abs(expected)));
        return solution;
    }

    extension(Random random)
    {
        public bool Chance(double probability) => random.NextDouble() < probability;

        public double Signed() => 2 * random.NextDouble() - 1;

        /// <summary>A number between 10^−decades and 10^decades.</summary>
        public double Magnitude(double decades) => Math.Pow(10, decades * random.Signed());

        public T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

        public Matrix<Complex> Matrix(int rows, int columns, bool complex = true, double density = 1) => Build.Dense(
            rows, columns, (_, _) => random.Chance(density) ? new Complex(random.Signed(), complex ? random.Signed() : 0) : 0);

        public Matrix<Complex> Hermitian(int order, bool complex = true) => HermitianPart(random.Matrix(order, order, complex));
    }
}
