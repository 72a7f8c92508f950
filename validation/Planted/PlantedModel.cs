using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp;
using static SparrowSdp.Sdp.Expression;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace SparrowSdp.Validation.Planted;

/// <summary>
/// A random model with a known answer, written in a <see cref="Disguise"/>. A point y* and a multiplier for each constraint are
/// drawn first, and the cost is then what makes them optimal. All numbers are near 1 in the model's own units, so an answer can
/// be judged there by absolute errors, with none of the solver's code.
/// </summary>
internal sealed class PlantedModel
{
    /// <summary>The error of a right answer, over the solver's tolerance for it: data near 1 still have terms near 100.</summary>
    private const double Margin = 100;

    private readonly bool hasAllCones;
    private readonly Random random;
    private readonly Disguise disguise;
    private readonly Model model = new();
    private readonly Vector best;
    private readonly Expression y, relief;
    private readonly double objectiveFactor, optimum;
    private readonly Func<Vector, double> objective;

    // How far each constraint is broken at a solution, in the model's own units.
    private readonly List<Func<Solution, Vector, double>> violations = [];

    // The gradient that the objective needs at y*, and the part of the objective that holds matrix variables.
    private Vector gradient;
    private Expression matrixCost = 0;

    public PlantedModel(int seed, double decades, double farthest, bool hasAllCones = false)
    {
        this.hasAllCones = hasAllCones;
        random = new Random(seed);
        disguise = new Disguise(new Random(random.Next()), decades, farthest);
        Expected = random.Next(10) switch
        {
            0 or 1 => SolveStatus.PrimalInfeasible,
            2 => SolveStatus.DualInfeasible,
            _ => SolveStatus.Optimal,
        };
        int n = random.Next(1, 9);
        best = Vector.Build.Dense(n, _ => random.Next(4) == 0 ? 0 : Signed());
        gradient = Vector.Build.Dense(n);
        y = Block([.. Enumerable.Range(0, n).Select(_ => new[] { disguise.Of(model.Real()) })]);

        // An unbounded model has one more variable, which loosens every inequality and earns a reward.
        relief = Expected == SolveStatus.DualInfeasible ? disguise.Of(model.Real()) : 0;
        Action[] kinds = [AddBounds, AddInequalities, AddEquality, AddCone, AddBall, AddLmi, AddMatrixVariable];
        for (int count = random.Next(1, 7); count > 0; count--)
        {
            kinds[random.Next(kinds.Length)]();
        }

        AddBox();
        (var body, objective) = DrawObjective();
        optimum = objective(best);
        objectiveFactor = disguise.Factor();
        Aim(body + matrixCost - relief);
    }

    /// <summary>The right status.</summary>
    public SolveStatus Expected { get; }

    public Solution Solve(SolverOptions options) => model.Solve(options);

    /// <summary>What is false in an answer, or null if it is right or admits failure.</summary>
    public string? Falsehood(Solution solution, double tolerance)
    {
        if (solution.Status is SolveStatus.PrimalInfeasible or SolveStatus.DualInfeasible)
        {
            return solution.Status == Expected ? null : $"a false certificate: {solution.Status}";
        }

        if (solution.Status is not (SolveStatus.Optimal or SolveStatus.AlmostOptimal))
        {
            return null;
        }

        var point = solution.RealValue(y).Column(0);
        double allowed = Margin * tolerance * (solution.Status == SolveStatus.Optimal ? 1 : 100);
        double violation = violations.Max(at => at(solution, point));
        double miss = Math.Max(
            Math.Abs(solution.Objective / objectiveFactor - optimum),
            Math.Abs(objective(point) + solution.ScalarValue(matrixCost) - optimum)) / (1 + Math.Abs(optimum));
        return Expected != SolveStatus.Optimal ? $"{solution.Status}, though it is {Expected}"
            : !(violation <= allowed) ? $"{solution.Status} with a constraint broken by {violation:0.0e0}"
            : !(miss <= allowed) ? $"{solution.Status} with an objective off by {miss:0.0e0}"
            : null;
    }

    private double Signed() => 2 * random.NextDouble() - 1;

    private double Positive() => 0.2 + random.NextDouble();

    private bool Coin() => random.Next(2) == 0;

    /// <summary>A map from y, dense or sparse, with no empty row.</summary>
    private Matrix<double> Map(int rows)
    {
        double density = Coin() ? 1 : 0.3;
        int[] sure = [.. Enumerable.Range(0, rows).Select(_ => random.Next(best.Count))];
        return Matrix<double>.Build.Dense(rows, best.Count, (i, j) =>
            j == sure[i] || random.NextDouble() < density ? (Coin() ? 1 : -1) * Positive() : 0);
    }

    private void AtLeast(Expression left, Expression right)
    {
        double factor = disguise.Factor();
        model.AtLeast(factor * (left + relief), factor * right);
    }

    /// <summary>aᵀy ≥ b, either active with a positive multiplier or with room to spare.</summary>
    private void AddRow(Vector a, bool isActive, double room)
    {
        double b = a * best - (isActive ? 0 : room);
        AtLeast(a.ToRowMatrix() * y, b);
        violations.Add((_, point) => b - a * point);
        gradient += isActive ? Positive() * a : 0 * a;
    }

    private Vector Unit(int index) => Vector.Build.Dense(best.Count, j => j == index ? 1 : 0);

    private void AddBounds()
    {
        for (int j = 0; j < best.Count; j++)
        {
            AddRow(Unit(j), isActive: best[j] == 0, room: Math.Abs(best[j]));
        }
    }

    /// <summary>Half of the models have generous limits too, as engineers add for safety.</summary>
    private void AddBox()
    {
        double room = Math.Pow(10, 6 * random.NextDouble());
        for (int j = Coin() ? 0 : best.Count; j < best.Count; j++)
        {
            AddRow(-Unit(j), isActive: false, room);
            AddRow(Unit(j), isActive: false, room);
        }
    }

    private void AddInequalities()
    {
        foreach (var a in Map(random.Next(1, 5)).EnumerateRows())
        {
            AddRow(a, isActive: random.Next(3) == 0, Positive());
        }
    }

    private void AddEquality()
    {
        var a = Map(1).Row(0);
        double factor = disguise.Factor();
        model.Equal(factor * (a.ToRowMatrix() * y), factor * (a * best));
        violations.Add((_, point) => Math.Abs(a * (point - best)));
        gradient += Signed() * a;
    }

    /// <summary>A y − b, with b such that its value at y* has a norm near 1.</summary>
    private (Matrix<double> A, Vector B, Vector Value) Residual()
    {
        var a = Map(random.Next(1, 5));
        var value = Positive() * Vector.Build.Dense(a.RowCount, _ => Signed()).Normalize(2);
        return (a, a * best - value, value);
    }

    /// <summary>‖Ay − b‖ ≤ fᵀy + g.</summary>
    private void AddCone()
    {
        var (a, b, value) = Residual();
        var f = Map(1).Row(0) / 4;
        bool isActive = Coin();
        double g = value.L2Norm() - f * best + (isActive ? 0 : Positive()), factor = disguise.Factor();
        model.SecondOrderCone(factor * (f.ToRowMatrix() * y + g + relief), factor * (a * y - b));
        violations.Add((_, point) => (a * point - b).L2Norm() - f * point - g);
        gradient += (isActive ? Positive() : 0) * (f - value * a / value.L2Norm());
    }

    /// <summary>
    /// A norm, a sum of squares or a curved function of Ay − b, with a factor inside it too, and its slope at y*.
    /// </summary>
    private (Expression Body, Func<Vector, double> Value, Vector Slope) DrawFunction()
    {
        var (a, b, value) = Residual();
        double unit = Math.Sqrt(disguise.Factor());
        if (hasAllCones && random.Next(4) > 0)
        {
            var (curved, positive) = (CurvedFunction.Draw(random), value.Map(_ => Positive()));
            b = a * best - positive;
            return (curved.Body(a * y - b, unit), point => curved.Value(a * point - b), curved.Slope(positive) * a);
        }

        var inside = unit * (a * y - b);
        return random.Next(4) switch
        {
            0 => (Norm(inside) / unit, point => (a * point - b).L2Norm(), value * a / value.L2Norm()),
            1 => (Norm(inside, 1) / unit, point => (a * point - b).L1Norm(), value.PointwiseSign() * a),
            _ => (SumOfSquares(inside) / (unit * unit), point => Math.Pow((a * point - b).L2Norm(), 2), 2 * value * a),
        };
    }

    private void AddBall()
    {
        var (body, value, slope) = DrawFunction();
        bool isActive = Coin();
        double limit = value(best) + (isActive ? 0 : Positive());
        AtLeast(limit, body);
        violations.Add((_, point) => value(point) - limit);
        gradient -= (isActive ? Positive() : 0) * slope;
    }

    private Matrix<Complex> Hermitian(int order, bool complex)
    {
        var half = Matrix<Complex>.Build.Dense(order, order, (_, _) => new Complex(Signed(), complex ? Signed() : 0));
        return (half + half.H) / 2;
    }

    /// <summary>Two semidefinite matrices whose product is zero and whose sum is definite.</summary>
    private (Matrix<Complex> Slack, Matrix<Complex> Multiplier) ComplementaryPair(int order, bool complex)
    {
        var q = Hermitian(order, complex).GramSchmidt().Q;
        int rank = random.Next(1, order + 1);
        Matrix<Complex> Part(bool leading) =>
            q * Matrix<Complex>.Build.DenseDiagonal(order, order, i => i < rank == leading ? Positive() : 0) * q.H;
        return (Part(leading: true), Part(leading: false));
    }

    private void Psd(Expression matrix)
    {
        // Half of the LMIs have a unit for each row as well.
        double factor = disguise.Factor();
        bool byRow = Coin();
        var units = Vector.Build.Dense(matrix.Rows, _ => byRow ? Math.Sqrt(disguise.Factor()) : 1);
        model.Psd((matrix + relief * Identity(matrix.Rows)).PointwiseMultiply(factor * units.OuterProduct(units)));
        violations.Add((solution, _) => -solution.Value(matrix).Evd(Symmetricity.Hermitian).EigenValues.Min(value => value.Real));
    }

    private void AddLmi()
    {
        int order = random.Next(2, 5);
        bool complex = Coin();
        var (slack, multiplier) = ComplementaryPair(order, complex);
        Expression matrix = (slack + slack.H) / 2;
        foreach (var (j, weight) in Map(1).Row(0).EnumerateIndexed().Where(entry => entry.Item2 != 0))
        {
            var coefficient = weight * Hermitian(order, complex);
            matrix += (y[j] - best[j]) * coefficient;
            gradient[j] += (coefficient * multiplier).Trace().Real;
        }

        Psd(matrix);
    }

    /// <summary>X ⪰ 0, tied to y by tr(AX) + aᵀy = b. Its part of the objective is zero at the optimum.</summary>
    private void AddMatrixVariable()
    {
        int order = random.Next(2, 5);
        bool complex = Coin();
        var x = disguise.Of(complex ? model.Hermitian(order) : model.Symmetric(order));
        var (value, cost) = ComplementaryPair(order, complex);
        Psd(x);
        var (a, coefficient) = (Map(1).Row(0), Hermitian(order, complex));
        double weight = Signed(), factor = disguise.Factor();
        var mismatch = (coefficient * (x - value)).Trace().Real() + a.ToRowMatrix() * (y - best);
        model.Equal(factor * mismatch, 0);
        violations.Add((solution, _) => Math.Abs(solution.ScalarValue(mismatch)));
        gradient += weight * a;
        matrixCost += ((cost + weight * coefficient) * (x - value)).Trace().Real();
    }

    private (Expression Body, Func<Vector, double> Value) DrawObjective()
    {
        var (body, value, slope) = Coin() ? DrawFunction() : (0, _ => 0, 0 * gradient);
        var cost = gradient - slope;
        return (cost.ToRowMatrix() * y + body, point => cost * point + value(point));
    }

    /// <summary>Sets the objective, perhaps through a bound on it. An infeasible model asks for more than the optimum.</summary>
    private void Aim(Expression body)
    {
        if (Expected == SolveStatus.PrimalInfeasible)
        {
            AtLeast(optimum - Positive(), body);
        }

        if (random.Next(4) == 0)
        {
            var bound = disguise.Of(model.Real());
            AtLeast(bound, body);
            body = bound;
        }

        model.Minimize(objectiveFactor * body);
    }
}
