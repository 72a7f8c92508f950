using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp.Modeling;

namespace SparrowSdp.Sdp;

/// <content>
/// The convex and concave functions. Each is a new variable t, with constraints that hold t on the safe side of the function.
/// That is exact where the model pushes t towards the function, and every other use is refused.
/// </content>
public partial class Expression
{
    /// <summary>The sum of the squared moduli of all entries. Convex.</summary>
    public static Expression SumOfSquares(Expression x) => Convex(nameof(SumOfSquares), x, v => Math.Pow(v.FrobeniusNorm(), 2), t =>
    {
        // ‖x‖² ≤ t is ‖(t/c − c, 2x)‖ ≤ t/c + c for any c > 0, and best conditioned with c near ‖x‖.
        var c = x.AsColumn().SizeAtOrigin();
        return [Constraint.SecondOrder(t / c + c, Block([t / c - c], [2 * x.AsColumn()]))];
    });

    /// <summary>The p-norm of a row or a column, for p = 1, 2 or infinity; of a scalar, its modulus. Convex.</summary>
    public static Expression Norm(Expression x, double p = 2)
    {
        int n = NotNull(x).RequireVector(nameof(Norm), "Choose FrobeniusNorm, SpectralNorm or NuclearNorm.");
        return p switch
        {
            1 => Convex(nameof(Norm), x, v => v.Enumerate().Sum(Complex.Abs), t =>
            {
                var moduli = Helper(Shapes.Real(n, 1));
                return [Constraint.Moduli(moduli, x.AsColumn()), Constraint.Nonnegative(t - moduli.Sum())];
            }),
            2 => FrobeniusNorm(x),
            double.PositiveInfinity => Convex(nameof(Norm), x, v => v.Enumerate().Max(Complex.Abs), t =>
                [Constraint.Moduli(t.SpreadLike(x.AsColumn()), x.AsColumn())]),
            _ => throw new ArgumentOutOfRangeException(nameof(p), p, "The norms offered are p = 1, 2 and infinity."),
        };
    }

    /// <summary>The Euclidean norm of all entries. Convex.</summary>
    public static Expression FrobeniusNorm(Expression x) =>
        Convex(nameof(Norm), x, v => v.FrobeniusNorm(), t => [Constraint.SecondOrder(t, x)]);

    /// <summary>The largest singular value. Convex.</summary>
    public static Expression SpectralNorm(Expression x) => Convex(nameof(SpectralNorm), x, v => Dilated(v)[^1], t =>
        [Constraint.Psd(Block([t * Identity(x.Rows), x], [x.H, t * Identity(x.Columns)]))]);

    /// <summary>The sum of the singular values. Convex.</summary>
    public static Expression NuclearNorm(Expression x) => Convex(nameof(NuclearNorm), x, v => Dilated(v).Sum(Math.Abs) / 2, t =>
    {
        // Real data need only real blocks, but a parameter may turn complex later.
        bool isReal = x.value?.Terms.All(term => term.Expand().All(cell => cell.Value.Imaginary == 0)) == true;
        Expression u = Helper(Shapes.Hermitian(x.Rows, !isReal)), v = Helper(Shapes.Hermitian(x.Columns, !isReal));
        return [Constraint.Psd(Block([u, x], [x.H, v])), Constraint.Nonnegative(2 * t - u.Trace() - v.Trace())];
    });

    /// <summary>The largest eigenvalue of a Hermitian matrix. Convex.</summary>
    public static Expression MaxEigenvalue(Expression x) =>
        Convex(nameof(MaxEigenvalue), RequireHermitian(x, nameof(MaxEigenvalue)), v => Eigensystem.Of(v).Values[^1], t =>
            [Constraint.Psd(t * Identity(x.Rows) - x)]);

    /// <summary>The smallest eigenvalue of a Hermitian matrix. Concave.</summary>
    public static Expression MinEigenvalue(Expression x) =>
        Define(nameof(MinEigenvalue), isConvex: false, RequireHermitian(x, nameof(MinEigenvalue)), v => Eigensystem.Of(v).Values[0], t =>
            [Constraint.Psd(x - t * Identity(x.Rows))]);

    internal Expression RequireAffine(string user) => FunctionName is null
        ? this
        : throw new ArgumentException($"{user} needs an affine expression, and {FunctionName} is not affine: that would not be convex.");

    private static Expression Convex(string name, Expression x, Func<Matrix<Complex>, double> evaluate, Func<Expression, Constraint[]> bounds) =>
        Define(name, isConvex: true, x, evaluate, bounds);

    private static Expression Define(
        string name, bool isConvex, Expression x, Func<Matrix<Complex>, double> evaluate, Func<Expression, Constraint[]> bounds)
    {
        if (!NotNull(x).RequireAffine(name).HasVariables)
        {
            return x.Apply(1, 1, constant => Affine.Of(null, CellSet.Of([evaluate(constant.ToMatrix(constant.ConstantPart()))], 1), 1, 1));
        }

        var variable = new Variable(1, owner: null);
        var t = Shapes.Real(1, 1).Of(variable);
        variable.Function = new Function(name, isConvex, x, evaluate, bounds(new Expression(t, hasVariables: true)));
        return new Expression(t, hasVariables: true, name);
    }

    private static Expression Helper(Shape shape) => new(shape.Of(new Variable(shape.Unknowns, owner: null)), hasVariables: true);

    private static Expression RequireHermitian(Expression x, string user)
    {
        new HermitianRows(NotNull(x).RequireSquare(user).Resolve(parameter => parameter.Current), new Numbering(model: null)).Require(user);
        return x;
    }

    /// <summary>The eigenvalues of [0 X; Xᴴ 0]: the singular values with both signs, and zeros.</summary>
    private static IReadOnlyList<double> Dilated(Matrix<Complex> x)
    {
        var dilation = Matrix<Complex>.Build.Dense(x.RowCount + x.ColumnCount, x.RowCount + x.ColumnCount);
        dilation.SetSubMatrix(0, x.RowCount, x);
        dilation.SetSubMatrix(x.RowCount, 0, x.ConjugateTranspose());
        return Eigensystem.Of(dilation).Values;
    }

    /// <summary>The norm of the constant part, or 1 if that is zero: a constant.</summary>
    private Expression SizeAtOrigin() => new(1, 1, x =>
    {
        double size = Math.Sqrt(x[0].ConstantPart().Sum(entry => entry.Real * entry.Real + entry.Imaginary * entry.Imaginary));
        return Affine.Of(null, CellSet.Of([size > 0 ? size : 1], 1), 1, 1);
    }, this)
    { HasVariables = false };
}
