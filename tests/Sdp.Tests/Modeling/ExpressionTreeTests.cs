using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp.Tests.Dense;
using SparrowSdp.Sdp.Tests.Support;
using static SparrowSdp.Sdp.Tests.Support.Naive;

namespace SparrowSdp.Sdp.Tests.Modeling;

/// <summary>Random trees of every linear operation against MathNet, with the variables fixed at random values.</summary>
public class ExpressionTreeTests
{
    [KernelProperty(400)]
    public void ValuesAgreeWithMathNet(int seed)
    {
        var trees = new Trees(seed);
        var tree = trees.Any();
        var x = trees.FixVariables();

        AssertClose(tree.At(x), trees.Model.Solve().Value(tree.Expression), 1e-10);
    }

    [KernelProperty(200)]
    public void EqualitiesAndObjectivesCompileToTheSameValues(int seed)
    {
        var trees = new Trees(seed);
        var (tree, model) = (trees.Any(), trees.Model);
        var (x, copy) = (trees.FixVariables(), model.Complex(tree.Rows, tree.Columns));
        model.Equal(copy, tree.Expression);
        model.Maximize(tree.Expression.Sum().Imaginary());
        trees.ChangeParameters();

        var solution = AssertOptimum(tree.At(x).Enumerate().Sum(entry => entry.Imaginary), model);

        AssertClose(tree.At(x), solution.Value(copy), 1e-7);
    }

    [KernelProperty(200)]
    public void LmisCompileToTheSameValues(int seed)
    {
        var trees = new Trees(seed);
        var half = trees.Square();
        var (tree, x) = (half + half.H, trees.FixVariables());
        trees.Model.Minimize(Expression.MaxEigenvalue(tree.Expression));
        trees.ChangeParameters();

        AssertOptimum(Eigenvalues(tree.At(x))[^1], trees.Model);
    }

    private sealed class Trees(int seed)
    {
        private readonly Random random = new(seed);
        private readonly TwinModel model = new();
        private readonly List<Action> changes = [];

        public Model Model => model.Model;

        public Twin Any() => Tree(Size(), Size(), 4);

        public Twin Square()
        {
            int order = Size();
            return Tree(order, order, 4);
        }

        public void ChangeParameters() => changes.ForEach(change => change());

        public double[] FixVariables()
        {
            double[] x = [.. Enumerable.Range(0, model.Count).Select(_ => random.Signed())];
            model.Variables.ForEach(variable => Model.Equal(variable.Twin.Expression, variable.Twin.At(x)));
            return x;
        }

        private static Matrix<Complex> Unit(int order, int row, int column) =>
            Build.Dense(order, order, (i, j) => (i, j) == (row, column) ? 1 : 0);

        /// <summary>The sum of a term over the unit matrices, or unit rows, of the middle factor.</summary>
        private static Matrix<Complex> OverFactor(int[] sizes, Func<Matrix<Complex>, Matrix<Complex>> term, bool rowsOnly) => (
            from i in Enumerable.Range(0, sizes[1])
            from j in Enumerable.Range(0, rowsOnly ? 1 : sizes[1])
            let unit = rowsOnly ? Unit(sizes[1], 0, i).SubMatrix(0, 1, 0, sizes[1]) : Unit(sizes[1], i, j)
            select term(Build.DenseIdentity(sizes[0]).KroneckerProduct(unit).KroneckerProduct(Build.DenseIdentity(sizes[2]))))
            .Aggregate((a, b) => a + b);

        private int Size() => random.Next(1, 5);

        private int Divisor(int n) => random.Pick([.. Enumerable.Range(1, n).Where(d => n % d == 0)]);

        private Twin Tree(int rows, int columns, int depth)
        {
            Twin Sub(int r, int c) => Tree(r, c, depth - 1);
            int k = Size(), l = Size(), p = Divisor(rows), q = Divisor(columns);
            bool square = rows == columns;
            return (depth == 0 || rows * columns > 64 ? -1 : random.Next(24)) switch
            {
                0 or 1 => Sub(rows, columns) + Sub(rows, columns),
                2 => Sub(rows, columns).Map(e => -e / (2 - I), m => -m / (2 - I)) + Constant(rows, columns),
                3 or 4 => Constant(rows, k) * Sub(k, columns),
                5 or 6 => Sub(rows, k) * Constant(k, columns),
                7 => random.Chance(0.5) ? Constant(1, 1) * Sub(rows, columns) : Constant(rows, columns) * Sub(1, 1),
                8 => Sub(columns, rows).H,
                9 => Sub(columns, rows).Map(e => e.T, m => m.Transpose()),
                10 => Sub(rows, columns).Map(e => e.Conjugate(), m => m.Conjugate()),
                11 => Sub(rows, columns).Real(),
                12 => Sub(rows, columns).Map(e => e.Imaginary(), m => RealPart(-I * m)),
                13 or 14 => Sub(rows + k, columns + l).Slice(random.Next(k + 1), rows, random.Next(l + 1), columns),
                15 or 16 when rows > 1 && columns > 1 => Twin.Block(
                    [Sub(1, columns - 1), Constant(1, 1)], [Sub(rows - 1, 1), Sub(rows - 1, columns - 1)]),
                17 => Sub(rows / p, columns * p).Reshape(rows, columns),
                18 => Sub(rows, columns).Weighted(random.Matrix(rows, columns)),
                19 => random.Chance(0.5) ? Kronecker(Constant(p, q), Sub(rows / p, columns / q))
                    : Kronecker(Sub(p, q), Constant(rows / p, columns / q)),
                20 or 21 when square && rows == 1 => random.Chance(0.7)
                    ? Sub(k, k).Map(e => e.Trace(), m => Scalar(m.Trace()))
                    : Sub(k, l).Map(e => e.Sum(), m => Scalar(m.RowSums().Sum())),
                20 or 21 or 22 when columns == 1 => Sub(rows, rows).Map(e => e.Diagonal(), m => m.Diagonal().ToColumnMatrix()),
                20 when square => (random.Chance(0.5) ? Sub(rows, 1) : Sub(1, rows)).AsDiagonal(),
                21 when square => PartialTrace(Sub(2 * rows, 2 * rows), [p, 2, rows / p]),
                22 when square => PartialTranspose(Sub(rows, rows), [rows / p, p, 1]),
                _ => Variable(rows, columns),
            };
        }

        private static Twin Kronecker(Twin a, Twin b) =>
            new(Expression.Kronecker(a.Expression, b.Expression), x => a.At(x).KroneckerProduct(b.At(x)));

        private static Twin PartialTrace(Twin x, int[] sizes) =>
            x.Map(e => e.PartialTrace(sizes, 1), m => OverFactor(sizes, bra => bra * m * bra.H, rowsOnly: true));

        private static Twin PartialTranspose(Twin x, int[] sizes) =>
            x.Map(e => e.PartialTranspose(sizes, 1), m => OverFactor(sizes, unit => unit * m * unit, rowsOnly: false));

        private Twin Variable(int rows, int columns)
        {
            var fitting = model.Variables.FindAll(variable => (variable.Twin.Rows, variable.Twin.Columns) == (rows, columns));
            return fitting.Count > 0 && random.Chance(0.5) ? random.Pick(fitting).Twin
                : model.Declare((VariableKind)random.Next(rows == columns ? 5 : 2), rows, columns).Twin;
        }

        private Twin Constant(int rows, int columns)
        {
            var value = random.Matrix(rows, columns, random.Chance(0.7), random.Chance(0.6) ? 1 : 0.3);
            switch (random.Next(6))
            {
                case 0:
                    var parameter = new Parameter(value);
                    changes.Add(() => parameter.Set(value = random.Matrix(rows, columns)));
                    return new Twin(parameter, _ => value);
                case 1:
                    return new Twin(Build.SparseOfMatrix(value), _ => value);
                case 2:
                    return new Twin(value.ToArray(), _ => value);
                case 3:
                    return Constant(rows, 3) * random.Matrix(3, columns) + value;
                default:
                    return value;
            }
        }
    }
}
