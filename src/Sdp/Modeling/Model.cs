using SparrowSdp.Sdp.Modeling;

namespace SparrowSdp.Sdp;

/// <summary>
/// A convex problem written as its formulas. Each method checks what it is given, and throws <see cref="ArgumentException"/> with
/// the reason, leaving the model as it was. One model serves one thread at a time; different models share nothing. With no
/// objective, a solve finds a feasible point.
/// </summary>
public sealed class Model
{
    private readonly Numbering numbering = new();
    private readonly List<Constraint> constraints = [];
    private readonly Dictionary<Constraint, CompiledConstraint> compiled = [];
    private Objective? objective;

    // The constraints that the user has added. Messages count these, and not those that come with a declaration.
    private int added;

    /// <summary>Works out expressions at the present values of their parameters, to check them as they are given.</summary>
    internal Resolver Resolver { get; } = new();

    /// <summary>A real scalar, column or matrix variable.</summary>
    public Expression Real(int rows = 1, int columns = 1) => Declare(Shapes.Real(rows, columns));

    /// <summary>A complex scalar, column or matrix variable.</summary>
    public Expression Complex(int rows = 1, int columns = 1) => Declare(Shapes.Full(rows, columns, complex: true));

    /// <summary>A real symmetric matrix variable.</summary>
    public Expression Symmetric(int order) => Declare(Shapes.Hermitian(order, complex: false));

    /// <summary>A complex Hermitian matrix variable.</summary>
    public Expression Hermitian(int order) => Declare(Shapes.Hermitian(order, complex: true));

    /// <summary>A Hermitian Toeplitz matrix variable.</summary>
    public Expression HermitianToeplitz(int order) => Declare(Shapes.HermitianToeplitz(order, complex: true));

    /// <summary>
    /// A Hermitian matrix variable that is Toeplitz in its blocks, each of which is Toeplitz. Row i + blockOrder·j belongs to the
    /// point (i, j) of a rectangular lattice, and an entry depends only on the step from its column's point to its row's.
    /// </summary>
    public Expression TwoLevelToeplitz(int blockOrder, int blocks) => Declare(Shapes.TwoLevelToeplitz(blockOrder, blocks));

    /// <summary>A real symmetric Toeplitz matrix variable.</summary>
    public Expression SymmetricToeplitz(int order) => Declare(Shapes.HermitianToeplitz(order, complex: false));

    /// <summary>A real Toeplitz matrix variable, with an unknown for each diagonal.</summary>
    public Expression Toeplitz(int rows, int columns) => Declare(Shapes.Toeplitz(rows, columns));

    /// <summary>
    /// A real scalar, column or matrix variable with no negative entry. The rules of composition know its sign.
    /// </summary>
    public Expression Nonnegative(int rows = 1, int columns = 1)
    {
        var variable = Expression.Declare(Shapes.Real(rows, columns), this, numbering, Sign.Nonnegative);
        constraints.Add(Constraint.Nonnegative(variable).Declared("nonnegative"));
        return variable;
    }

    /// <summary>A real symmetric positive semidefinite matrix variable.</summary>
    public Expression SymmetricPsd(int order) => Semidefinite(Symmetric(order));

    /// <summary>A complex Hermitian positive semidefinite matrix variable.</summary>
    public Expression HermitianPsd(int order) => Semidefinite(Hermitian(order));

    /// <summary>Requires a Hermitian matrix to be positive semidefinite.</summary>
    public Constraint Psd(Expression matrix) => Psd(matrix, name: null);

    /// <summary>As <see cref="Psd(Expression)"/>, with a name for messages.</summary>
    public Constraint Psd(Expression matrix, string? name) => Add(name, () => Constraint.Psd(Expression.NotNull(matrix)));

    /// <summary>Requires left = right, real and imaginary parts alike. A scalar side is compared with every entry.</summary>
    public Constraint Equal(Expression left, Expression right) => Equal(left, right, name: null);

    /// <summary>As <see cref="Equal(Expression, Expression)"/>, with a name for messages.</summary>
    public Constraint Equal(Expression left, Expression right, string? name) =>
        Add(name, () => Constraint.Zero(Difference(left, right)));

    /// <summary>Requires left ≥ right for each entry of real expressions. A scalar side is compared with every entry.</summary>
    /// <remarks>An entry whose bound is infinite, or ±<see cref="double.MaxValue"/>, is free, and its dual is zero.</remarks>
    public Constraint AtLeast(Expression left, Expression right) => AtLeast(left, right, name: null);

    /// <summary>As <see cref="AtLeast(Expression, Expression)"/>, with a name for messages.</summary>
    public Constraint AtLeast(Expression left, Expression right, string? name) =>
        Add(name, () => Constraint.Nonnegative(Difference(left, right)));

    /// <summary>Requires left ≤ right for each entry of real expressions. A scalar side is compared with every entry.</summary>
    /// <remarks>An entry whose bound is infinite, or ±<see cref="double.MaxValue"/>, is free, and its dual is zero.</remarks>
    public Constraint AtMost(Expression left, Expression right) => AtLeast(right, left);

    /// <summary>As <see cref="AtMost(Expression, Expression)"/>, with a name for messages.</summary>
    public Constraint AtMost(Expression left, Expression right, string? name) => AtLeast(right, left, name);

    /// <summary>Requires ‖x‖ ≤ bound, over all entries. The dual is one column: the bound's, then those of x.</summary>
    public Constraint SecondOrderCone(Expression bound, Expression x) => SecondOrderCone(bound, x, name: null);

    /// <summary>As <see cref="SecondOrderCone(Expression, Expression)"/>, with a name for messages.</summary>
    public Constraint SecondOrderCone(Expression bound, Expression x, string? name) =>
        Add(name, () => Constraint.SecondOrder(Expression.NotNull(bound), Expression.NotNull(x)).RequireAffine());

    /// <summary>
    /// Requires y·exp(x/y) ≤ z with y > 0, or its limit x ≤ 0 = y ≤ z, for each entry of real affine expressions. A scalar stands
    /// beside every entry. The dual has a column (x, y, z) for each entry.
    /// </summary>
    public Constraint ExponentialCone(Expression x, Expression y, Expression z, string? name = null) =>
        Add(name, () => Constraint.Exponential(x, y, z).RequireAffine());

    /// <summary>
    /// Requires |z| ≤ x^α·y^(1−α) with x, y ≥ 0, for each entry of real affine expressions and an exponent 0 &lt; α &lt; 1. A
    /// scalar stands beside every entry. The dual has a column (x, y, z) for each entry.
    /// </summary>
    public Constraint PowerCone(Expression x, Expression y, Expression z, double exponent, string? name = null) =>
        Add(name, () => Constraint.Power(x, y, z, exponent).RequireAffine());

    /// <summary>Sets the objective to a real convex scalar, in place of any earlier one.</summary>
    public void Minimize(Expression objective) => Aim(objective, 1);

    /// <summary>Sets the objective to a real concave scalar, in place of any earlier one.</summary>
    public void Maximize(Expression objective) => Aim(objective, -1);

    /// <summary>Solves the model. A cancelled solve returns its best iterate, and does not throw.</summary>
    /// <exception cref="ArgumentException">A parameter's new value breaks a rule, such as convexity.</exception>
    /// <exception cref="ProblemTooLargeException">The solve would pass the memory limit.</exception>
    public Solution Solve(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        new ModelSolver(this, options ?? new SolverOptions(), cancellationToken).Solve();

    /// <summary>
    /// The model as conic data, which <see cref="SdpaFile"/> can write. The objective loses its constant term, and is negated if
    /// it is maximised.
    /// </summary>
    public ConicProgram ToConicProgram() =>
        new((Compile(writeOutForms: false) is { HasForms: false } plain ? plain : Compile(writeOutForms: true)).Data);

    /// <summary>
    /// The model as conic data. If <see cref="RankOneForms"/> are written out, nothing compiled before is of use.
    /// </summary>
    internal Compilation Compile(bool writeOutForms) => writeOutForms
        ? new(objective, constraints, [], numbering.Copy(variable => variable.Forms is null), RankOneForms.WriteOut)
        : new(objective, constraints, compiled, numbering, body => body);

    private static Expression Difference(Expression left, Expression right)
    {
        var (a, b) = Expression.Compared(left, right);
        return a - b;
    }

    private Expression Declare(Shape shape) => Expression.Declare(shape, this, numbering);

    private Expression Semidefinite(Expression variable)
    {
        constraints.Add(Constraint.Psd(variable).Declared("semidefinite"));
        return variable;
    }

    private Constraint Add(string? name, Func<Constraint> create)
    {
        int unknowns = numbering.Count;
        try
        {
            var constraint = create().Listed(added, name);
            constraint.Body.RequireOwner(this);
            Compilation.Compile(constraint, Resolver.Resolve(constraint.Body), compiled, numbering);
            constraints.Add(constraint);
            added++;
            return constraint;
        }
        catch (ArgumentException refusal)
        {
            numbering.Truncate(unknowns);
            if (name is null)
            {
                throw;
            }

            throw Constraint.Refusal(Constraint.Describe(name), refusal);
        }
    }

    private void Aim(Expression body, double sign)
    {
        if (!Expression.NotNull(body).IsScalar)
        {
            throw new ArgumentException($"An objective must be a scalar, and this one is {body.Size}.");
        }

        // This only checks the objective. Its functions get their unknowns in each solve.
        Compilation.Costs(body.RequireOwner(this).Resolve(), sign, new Numbering());
        objective = new Objective(body, sign);
    }
}
