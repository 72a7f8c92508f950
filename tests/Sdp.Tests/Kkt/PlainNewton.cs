using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Tests.Kkt;

/// <summary>A point or a direction of the embedding, in MathNet's terms. A cone of vectors holds columns.</summary>
internal sealed record PlainPoint(double[] W, double Tau, double Kappa, Matrix<Complex>[] Affines, Matrix<Complex>[] Complements)
{
    public double[] Flatten() => [.. W, Tau, Kappa, .. Affines.Concat(Complements).SelectMany(Reals)];

    public static IEnumerable<double> Reals(Matrix<Complex> matrix) =>
        matrix.Enumerate().SelectMany(z => new[] { z.Real, z.Imaginary });

    /// <summary>A point of the same shape with other numbers.</summary>
    public PlainPoint With(double[] numbers)
    {
        int next = W.Length + 2;
        Matrix<Complex> Read(Matrix<Complex> shape) => Matrix<Complex>.Build.Dense(shape.RowCount, shape.ColumnCount,
            [.. shape.Enumerate().Select(_ => new Complex(numbers[next++], numbers[next++]))]);
        return new(numbers[..W.Length], numbers[W.Length], numbers[W.Length + 1], [.. Affines.Select(Read)],
            [.. Complements.Select(Read)]);
    }
}

/// <summary>
/// The reference Newton solver. It writes every coefficient out as a dense matrix, eliminates nothing, and solves for all of
/// (dw, dτ, dκ, dS, dZ) at once by LU.
/// </summary>
internal sealed class PlainNewton(MixedProgram program, PlainPoint point)
{
    private readonly Dictionary<int, Matrix<Complex>>[] coefficients = [.. program.Blocks.Select(block => WriteOut(block.Data))];

    private double Mu => (point.Affines.Zip(point.Complements, Dot).Sum() + Squares(point) + point.Tau * point.Kappa)
        / (1 + program.Blocks.Select(block => block.Data.Cone).Sum(cone => cone.IsQuadratic ? 0 : cone.IsJoint ? 1 : cone.Size));

    /// <summary>Block 11 of one matrix with the other blocks of another: (S, Z) from (affine, complement), or back.</summary>
    public static Matrix<Complex> Join(Matrix<Complex> corner, Matrix<Complex> rest, int split) =>
        rest.MapIndexed((row, column, entry) => row < split && column < split ? corner[row, column] : entry, Zeros.Include);

    /// <summary>The direction to σ times the residuals and σμ, with the second-order term of a predictor.</summary>
    public PlainPoint Direction(double sigma, PlainPoint predictor)
    {
        int size = point.Flatten().Length;
        double mu = sigma * Mu;
        double[] target =
        [
            .. Linear(point).Select(residual => (sigma - 1) * residual),
            mu - point.Tau * point.Kappa - predictor.Tau * predictor.Kappa,
            .. program.Blocks.SelectMany((block, k) =>
                PlainPoint.Reals(mu * Unit(block.Data.Cone) - Pair(k, point, point) - Pair(k, predictor, predictor))),
        ];
        var jacobian = Matrix<double>.Build.DenseOfColumnArrays(Enumerable.Range(0, size).Select(i =>
        {
            var unit = point.With([.. Enumerable.Range(0, size).Select(j => j == i ? 1.0 : 0)]);
            return (double[])
            [
                .. Linear(unit), point.Tau * unit.Kappa + point.Kappa * unit.Tau,
                .. program.Blocks.SelectMany((_, k) => PlainPoint.Reals(Pair(k, unit, point) + Pair(k, point, unit))),
            ];
        }));
        var step = point.With([.. jacobian.LU().Solve(MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(target))]);
        Matrix<Complex> HermitianPart(Matrix<Complex> a, int k) => program.Blocks[k].Data.Cone.IsMatrix ? (a + a.H) / 2 : a;
        return step with
        {
            Affines = [.. step.Affines.Select(HermitianPart)],
            Complements = [.. step.Complements.Select(HermitianPart)],
        };
    }

    /// <summary>Each variable's coefficient, and the constant, as B E Bᴴ multiplied out.</summary>
    private static Dictionary<int, Matrix<Complex>> WriteOut(ConeBlock block)
    {
        int n = block.Cone.Size, order = n + block.Basis.Length;
        var b = Matrix<Complex>.Build.Dense(n, order, (row, column) =>
            column >= n ? block.Basis[column - n][row] : row == column ? 1 : 0);
        return block.Constant.Concat(block.Terms).GroupBy(entry => entry.Variable).ToDictionary(group => group.Key, group =>
        {
            var e = Matrix<Complex>.Build.Dense(order, order);
            foreach (var entry in group)
            {
                (e[entry.Column, entry.Row], e[entry.Row, entry.Column]) = (Complex.Conjugate(entry.Value), entry.Value);
            }

            return block.Cone.IsMatrix ? b * e * b.H : e.Diagonal().ToColumnMatrix();
        });
    }

    private static double Dot(Matrix<Complex> a, Matrix<Complex> b) =>
        PlainPoint.Reals(a).Zip(PlainPoint.Reals(b), (x, y) => x * y).Sum();

    private static Matrix<Complex> Unit(Cone cone) => cone.IsQuadratic ? Matrix<Complex>.Build.Dense(cone.Size, 1) : cone.IsMatrix
        ? Matrix<Complex>.Build.DenseIdentity(cone.Size)
        : Matrix<Complex>.Build.Dense(cone.Size, 1, (row, _) => row == 0 || cone.Kind == ConeKind.Nonnegative ? 1 : 0);

    /// <summary>The matrix of the Jordan product with a vector of the second-order cone.</summary>
    private static Matrix<Complex> Arrow(Matrix<Complex> v) =>
        Matrix<Complex>.Build.Dense(v.RowCount, v.RowCount, (i, j) => i == j ? v[0, 0] : i == 0 || j == 0 ? v[i + j, 0] : 0);

    private static Matrix<Complex> Quadratic(Matrix<Complex> v) => 2 * Arrow(v) * Arrow(v) - Arrow(Arrow(v) * v);

    private static Matrix<Complex> Power(Matrix<Complex> v, double power)
    {
        double tail = v.RemoveRow(0).FrobeniusNorm(), high = Math.Pow(v[0, 0].Real + tail, power),
            low = Math.Pow(v[0, 0].Real - tail, power);
        return v.MapIndexed((row, _, entry) => row == 0 ? (high + low) / 2 : (high - low) / (2 * tail) * entry, Zeros.Include);
    }

    /// <summary>
    /// The product of Z from <paramref name="a"/> and S from <paramref name="b"/>, as complementarity takes it.
    /// </summary>
    private Matrix<Complex> Pair(int k, PlainPoint a, PlainPoint b)
    {
        var (block, split) = program.Blocks[k];
        if (block.Cone.IsQuadratic)
        {
            // Its condition s + z = 0 is linear, and holds at the point.
            return a.Affines[k] + a.Complements[k];
        }

        if (block.Cone.Kind == ConeKind.SecondOrder)
        {
            // The Nesterov-Todd point, by its definition.
            var root = Quadratic(Power(point.Affines[k], 0.5));
            var scaling = Quadratic(Power(root * Power(root * point.Complements[k], -0.5), 0.5));
            return Arrow(scaling * a.Complements[k]) * scaling.Solve(b.Affines[k]);
        }

        return block.Cone.IsMatrix
            ? Join(a.Affines[k], a.Complements[k], split) * Join(b.Complements[k], b.Affines[k], split)
            : a.Complements[k].PointwiseMultiply(b.Affines[k]);
    }

    /// <summary>The inner product of the point's slack with another, in the quadratic term.</summary>
    private double Squares(PlainPoint p) =>
        program.Blocks.Select((block, k) => block.Data.Cone.IsQuadratic ? Dot(point.Affines[k], p.Affines[k]) : 0).Sum();

    /// <summary>The left-hand sides of the embedding's three equations, linearised at the point.</summary>
    private IEnumerable<double> Linear(PlainPoint p)
    {
        double[] equations = [.. program.Cost.Select(q => -q * p.Tau), program.Cost.Zip(p.W, (q, w) => q * w).Sum() + p.Kappa];
        equations[^1] += (2 * Squares(p) - Squares(point) * p.Tau / point.Tau) / point.Tau;
        foreach (var entry in program.Equalities)
        {
            equations[entry.Variable] += entry.Re * p.W[entry.Row];
            equations[entry.Row] -= entry.Re * p.W[entry.Variable];
        }

        List<double> affines = [];
        for (int k = 0; k < coefficients.Length; k++)
        {
            var image = -p.Affines[k];
            foreach (var (unknown, matrix) in coefficients[k])
            {
                image += (unknown == Entry.Constant ? p.Tau : p.W[unknown]) * matrix;
                equations[unknown == Entry.Constant ? ^1 : unknown] += Dot(matrix, p.Complements[k]);
            }

            affines.AddRange(PlainPoint.Reals(image));
        }

        return affines.Concat(equations);
    }
}
