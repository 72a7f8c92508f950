using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp.Modeling;

namespace SparrowSdp.Sdp;

/// <summary>
/// An immutable real or complex matrix that is affine in a model's variables, apart from the convex and concave functions in it.
/// A scalar is 1×1 and a vector is one column. Numbers and MathNet matrices convert to constants, which are copies.
/// </summary>
public partial class Expression
{
    // An expression with no parameter in it is worked out at once. Any other keeps its recipe, and is worked out for each solve.
    private readonly Affine? value;
    private readonly Expression[] operands = [];
    private readonly Func<Affine[], Affine>? recipe;

    internal Expression(Affine value, bool hasVariables, string? function = null) =>
        (this.value, Rows, Columns, HasVariables, FunctionName) = (value, value.Rows, value.Columns, hasVariables, function);

    private protected Expression(int rows, int columns) => (Rows, Columns) = (rows, columns);

    private Expression(int rows, int columns, Func<Affine[], Affine> recipe, params Expression[] operands)
        : this(rows, columns)
    {
        bool deferred = false;
        foreach (var operand in operands)
        {
            (deferred, HasVariables) = (deferred | operand.HasParameters, HasVariables | operand.HasVariables);
            FunctionName ??= operand.FunctionName;
        }

        if (deferred)
        {
            (this.recipe, this.operands) = (recipe, operands);
        }
        else
        {
            value = recipe(Array.ConvertAll(operands, operand => operand.value!));
        }
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    internal bool HasVariables { get; private init; }

    internal bool HasParameters => value is null;

    /// <summary>The name of a convex or concave function in it, or null if it is affine.</summary>
    internal string? FunctionName { get; }

    internal bool IsScalar => Rows == 1 && Columns == 1;

    internal string Size => $"{Rows}×{Columns}";

    /// <summary>A real constant.</summary>
    public static implicit operator Expression(double value) => Constant([value], 1, 1);

    /// <summary>A complex constant.</summary>
    public static implicit operator Expression(Complex value) => Constant([value], 1, 1);

    /// <summary>A constant matrix.</summary>
    public static implicit operator Expression(Matrix<Complex> value) => Constant(value, entry => entry);

    /// <summary>A constant matrix.</summary>
    public static implicit operator Expression(Matrix<double> value) => Constant(value, entry => entry);

    /// <summary>A constant column.</summary>
    public static implicit operator Expression(MathNet.Numerics.LinearAlgebra.Vector<Complex> value) => NotNull(value).ToColumnMatrix();

    /// <summary>A constant column.</summary>
    public static implicit operator Expression(MathNet.Numerics.LinearAlgebra.Vector<double> value) => NotNull(value).ToColumnMatrix();

    /// <summary>The sum of two expressions of one shape.</summary>
    public static Expression operator +(Expression left, Expression right)
    {
        RequireSameShape(left, right, "add or subtract");
        return new(left.Rows, left.Columns, x => Affine.Sum(x[0], x[1]), left, right);
    }

    /// <summary>The difference of two expressions of one shape.</summary>
    public static Expression operator -(Expression left, Expression right) => left + -right;

    /// <summary>The negative.</summary>
    public static Expression operator -(Expression operand) => NotNull(operand).Apply(operand.Rows, operand.Columns, x => x.Scale(-1));

    /// <summary>The matrix product, or a multiple if one side is a scalar. One side must be free of variables.</summary>
    public static Expression operator *(Expression left, Expression right)
    {
        bool leftIsConstant = ConstantSideIsLeft(left, right);
        if (!left.IsScalar && !right.IsScalar && left.Columns != right.Rows)
        {
            throw new ArgumentException($"Cannot multiply {left.Size} by {right.Size}: the inner sizes differ.");
        }

        return new((left.IsScalar ? right : left).Rows, (right.IsScalar ? left : right).Columns,
            x => ConstantProduct.Multiply(x[0], x[1], leftIsConstant), left, right);
    }

    /// <summary>The quotient by a constant scalar.</summary>
    public static Expression operator /(Expression left, Expression right) => !NotNull(right).IsScalar || right.HasVariables
        ? throw new ArgumentException("A divisor must be a scalar that is free of variables.")
        : new(NotNull(left).Rows, left.Columns, x => x[0].Scale(Reciprocal(x[1].ConstantPart()[0])), left, right);

    internal static T NotNull<T>(T value) => value ?? throw new ArgumentNullException(nameof(value));

    /// <summary>The expression with a value in the place of each parameter. Long chains are walked without recursion.</summary>
    internal Affine Resolve(Func<Parameter, Affine> valueOf)
    {
        if (value is not null)
        {
            return value;
        }

        Dictionary<Expression, Affine> done = [];
        var waiting = new Stack<(Expression Node, bool IsReady)>([(this, false)]);
        while (waiting.TryPop(out var next))
        {
            var node = next.Node;
            if (next.IsReady)
            {
                done[node] = node.recipe!(Array.ConvertAll(node.operands, operand => done[operand]));
            }
            else if (node.recipe is null)
            {
                done[node] = node.value ?? valueOf((Parameter)node);
            }
            else if (!done.ContainsKey(node))
            {
                waiting.Push((node, true));
                Array.ForEach(node.operands, operand => waiting.Push((operand, false)));
            }
        }

        return done[this];
    }

    internal Expression Apply(int rows, int columns, Func<Affine, Affine> change) => new(rows, columns, x => change(x[0]), this);

    private static Complex Reciprocal(Complex divisor) =>
        Complex.IsFinite(1 / divisor) ? 1 / divisor : throw new ArgumentException("Cannot divide by zero.");

    private static void RequireSameShape(Expression left, Expression right, string verb)
    {
        if (NotNull(left).Rows != NotNull(right).Rows || left.Columns != right.Columns)
        {
            string hint = left.IsScalar || right.IsScalar ? " For a multiple of the identity, write s * Identity(n)." : "";
            throw new ArgumentException($"Cannot {verb} {left.Size} and {right.Size}: the shapes differ.{hint}");
        }
    }

    private static bool ConstantSideIsLeft(Expression left, Expression right) => NotNull(left).HasVariables && NotNull(right).HasVariables
        ? throw new ArgumentException("Both factors hold variables, so the product is not affine. For ‖x‖², write SumOfSquares(x).")
        : NotNull(right).HasVariables || (!left.HasVariables && !right.IsScalar);

    private static Expression Constant<T>(Matrix<T> matrix, Converter<T, Complex> convert)
        where T : struct, IEquatable<T>, IFormattable
    {
        if (NotNull(matrix).AsColumnMajorArray() is { } dense)
        {
            return Constant(dense as Complex[] ?? Array.ConvertAll(dense, convert), matrix.RowCount, matrix.ColumnCount);
        }

        var cells = matrix.EnumerateIndexed(MathNet.Numerics.LinearAlgebra.Zeros.AllowSkip)
            .Select(entry => new Cell(0, entry.Item1, entry.Item2, convert(entry.Item3)));
        return Constant(new CellSet([.. cells]), matrix.RowCount, matrix.ColumnCount);
    }

    private static Expression Constant(ReadOnlySpan<Complex> values, int rows, int columns) => Constant(CellSet.Of(values, rows), rows, columns);

    private static Expression Constant(CellSet cells, int rows, int columns)
    {
        Shapes.RequirePositive(rows, columns);
        foreach (var cell in cells.All)
        {
            if (!Complex.IsFinite(cell.Value))
            {
                throw new ArgumentException($"Entry ({cell.Row}, {cell.Column}) of a constant is not finite.");
            }
        }

        return new Expression(Affine.Of(null, cells, rows, columns), hasVariables: false);
    }
}
