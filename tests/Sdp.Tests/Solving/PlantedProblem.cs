using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp.Tests.Support;
using static SparrowSdp.Sdp.Tests.Support.Naive;

namespace SparrowSdp.Sdp.Tests.Solving;

/// <summary>What is planted in a problem.</summary>
public enum Plant
{
    /// <summary>A strictly feasible primal and dual point, so an optimum exists.</summary>
    Interior,

    /// <summary>A strictly complementary optimum, so its value is known. There may be no interior.</summary>
    Optimum,

    /// <summary>A certificate of infeasibility, and a feasible dual point.</summary>
    Infeasible,

    /// <summary>A direction of endless descent, and a feasible point.</summary>
    Unbounded,
}

/// <summary>A random problem whose constants and costs are chosen so that the answer is known.</summary>
internal sealed class PlantedProblem
{
    private readonly Random random;
    private readonly Traits traits;
    private readonly Plant plant;
    private readonly TwinModel model;
    private readonly List<Slot> slots;
    private readonly List<double> scales;
    private readonly List<Constraint> constraints = [];

    // The planted optimum, and the size that an objective of such data has.
    private readonly double optimum, unit;

    public PlantedProblem(int seed, Plant plant, Traits traits)
    {
        (random, this.plant, this.traits) = (new Random(seed), plant, traits);
        var structure = new RandomStructure(random, traits);
        (model, slots, scales) = (structure.Model, structure.Slots, structure.Scales);
        var pairs = slots.ConvertAll(slot => Pair(slot, complementary: plant == Plant.Optimum));
        var x = PointFor(pairs.ConvertAll(pair => pair.S));
        var cost = Adjoint(pairs.ConvertAll(pair => pair.Z));
        List<Matrix<Complex>> constants = [.. slots.Zip(pairs, (slot, pair) => Difference(pair.S, slot.Linear.At(x)))];
        if (plant == Plant.Infeasible)
        {
            AddContradiction(constants);
        }
        else if (plant == Plant.Unbounded)
        {
            cost = AddDescent(cost);
        }

        var (ofConstants, ofCost) = (Scale(Traits.ScaledData, 6), Scale(Traits.ScaledData, 6));
        (unit, optimum) = (ofConstants * ofCost, ofConstants * ofCost * x.Zip(cost, (a, b) => a * b).Sum());
        Data = new DenseProgram(
            [.. cost.Select(c => ofCost * c)], [.. slots.Zip(constants, (s, h) => Impose(s, ofConstants * h))]);
        model.Model.Minimize(model.Functional(Data.Cost).Expression);
    }

    public DenseProgram Data { get; }

    public Model Model => model.Model;

    public Answer SolveModel(SolverOptions? options = null)
    {
        var solution = Model.Solve(options);
        return new Answer(solution.Status, solution.Objective,
            solution.Status == SolveStatus.PrimalInfeasible ? [] : model.Read(solution),
            solution.Status == SolveStatus.DualInfeasible ? [] : [.. constraints.Select(solution.Dual)]);
    }

    /// <summary>What is wrong with an answer, or null.</summary>
    public string? Fault(Answer answer)
    {
        var expected = plant switch
        {
            Plant.Infeasible => SolveStatus.PrimalInfeasible,
            Plant.Unbounded => SolveStatus.DualInfeasible,
            _ => SolveStatus.Optimal,
        };
        double miss = plant == Plant.Optimum ? Math.Abs(answer.Objective - optimum) / (unit + Math.Abs(optimum)) : 0;
        return answer.Status != expected ? $"{answer.Status}"
            : Data.Fault(answer) ?? (miss <= 1e-6 ? null : $"planted optimum missed: {miss:0.0e0}");
    }

    /// <summary>a − b, exactly zero where a variable fills its cone.</summary>
    private static Matrix<Complex> Difference(Matrix<Complex> a, Matrix<Complex> b) =>
        (a - b).Map(entry => entry.Magnitude < 1e-14 ? 0 : entry);

    private double Scale(Traits trait, double decades) => traits.HasFlag(trait) ? random.Magnitude(decades) : 1;

    private double[] PointFor(List<Matrix<Complex>> slacks)
    {
        double[] x = [.. scales.Select(scale => random.Signed() / scale)];
        foreach (var (slot, slack) in slots.Zip(slacks))
        {
            if (slot.Owner is var (variable, scale))
            {
                variable.Store(slack.SubMatrix(0, variable.Twin.Rows, 0, variable.Twin.Columns) / scale, x);
            }
        }

        return x;
    }

    private double[] Adjoint(List<Matrix<Complex>> z) => slots
        .Zip(z, (slot, y) => Array.ConvertAll(model.Coefficients(slot.Linear), f => Inner(f, y)))
        .Aggregate((a, b) => [.. a.Zip(b, (p, q) => p + q)]);

    /// <summary>One more inequality, which a positive combination of the other constraints rules out.</summary>
    private void AddContradiction(List<Matrix<Complex>> constants)
    {
        var z = slots.ConvertAll(slot => Pair(slot, complementary: false).Z);
        constants.Add(Scalar(-constants.Zip(z, Inner).Sum() - 1));
        slots.Add(new Slot(ConeKind.Nonnegative, -1 * model.Functional(Adjoint(z))));
    }

    /// <summary>One more variable, which completes a random direction to one that keeps every cone and lowers the cost.</summary>
    private double[] AddDescent(double[] cost)
    {
        var slacks = slots.ConvertAll(slot => Pair(slot, complementary: false).S);
        var (direction, t) = (PointFor(slacks), model.Declare(VariableKind.Real, 1, 1).Twin);
        for (int k = 0; k < slots.Count; k++)
        {
            slots[k] = slots[k] with { Linear = slots[k].Linear + t * Difference(slacks[k], slots[k].Linear.At(direction)) };
        }

        return [.. cost, -cost.Zip(direction, (c, d) => c * d).Sum() - 1];
    }

    /// <summary>Scales a constraint in a way that keeps its cone, and adds it to the model.</summary>
    private DenseBlock Impose(Slot slot, Matrix<Complex> constant)
    {
        var (linear, isMatrix) = (slot.Linear, slot.Kind >= ConeKind.Symmetric);
        if (traits.HasFlag(Traits.ScaledRows))
        {
            double first = random.Magnitude(4);
            var d = Build.DenseDiagonal(
                linear.Rows, linear.Rows, _ => slot.Kind == ConeKind.SecondOrder ? first : random.Magnitude(isMatrix ? 2 : 4));
            (linear, constant) = isMatrix ? (d * linear * d, d * constant * d) : (d * linear, d * constant);
        }

        var body = linear.Expression + constant;
        constraints.Add(slot.Kind switch
        {
            ConeKind.Zero => Model.Equal(body, 0),
            ConeKind.Nonnegative => Model.AtLeast(body, 0),
            ConeKind.SecondOrder => Model.SecondOrderCone(body[0], body[1..]),
            _ => Model.Psd(body),
        });
        return new DenseBlock(slot.Kind, constant, model.Coefficients(linear));
    }

    /// <summary>A slack and a multiplier: both inside their cones, or else strictly complementary.</summary>
    private (Matrix<Complex> S, Matrix<Complex> Z) Pair(Slot slot, bool complementary)
    {
        var (n, complex) = (slot.Linear.Rows, traits.HasFlag(Traits.ComplexData));
        if (slot.Kind == ConeKind.Zero)
        {
            return (Build.Dense(n, slot.Linear.Columns), random.Matrix(n, slot.Linear.Columns, complex));
        }

        // Both are combinations of one Jordan frame, with these eigenvalues.
        var frame = Frame(slot);
        double[] s = new double[frame.Length], z = new double[frame.Length];
        for (int i = 0; i < frame.Length; i++)
        {
            bool active = random.Chance(0.5);
            s[i] = complementary && active ? 0 : random.Magnitude(0.5);
            z[i] = complementary && !active ? 0 : random.Magnitude(0.5);
        }

        return (TwinModel.Combine(frame, s), TwinModel.Combine(frame, z));
    }

    private Matrix<Complex>[] Frame(Slot slot)
    {
        int n = slot.Linear.Rows;
        if (slot.Kind == ConeKind.SecondOrder)
        {
            var axis = random.Matrix(n - 1, 1, complex: false).NormalizeColumns(2);
            return [Scalar(1).Stack(axis), Scalar(1).Stack(-axis)];
        }

        // Gram-Schmidt keeps the zeros of a block-diagonal matrix.
        var start = random.Matrix(n, n, slot.Kind == ConeKind.Hermitian)
            .MapIndexed((i, j, v) => (i - j) % slot.Period == 0 ? v : 0);
        return slot.Kind == ConeKind.Nonnegative
            ? [.. Build.DenseIdentity(n).EnumerateColumns().Select(e => e.ToColumnMatrix())]
            : [.. start.GramSchmidt().Q.EnumerateColumns().Select(q => HermitianPart(q.ToColumnMatrix() * q.H))];
    }
}
