using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp.Tests.Support;
using static SparrowSdp.Sdp.Tests.Support.Naive;

namespace SparrowSdp.Sdp.Tests.Solving;

/// <summary>H + Σ xᵢF[i] lies in a cone. An equality may be a complex matrix.</summary>
internal sealed record DenseBlock(ConeKind Kind, Matrix<Complex> H, Matrix<Complex>[] F)
{
    public bool IsMatrix => Kind is ConeKind.Symmetric or ConeKind.Hermitian;

    /// <summary>How far a value lies outside the cone.</summary>
    public double Violation(Matrix<Complex> value) => Kind switch
    {
        ConeKind.Zero => Largest(value),
        ConeKind.Nonnegative => value.Enumerate().Max(entry => Math.Abs(entry.Imaginary) - entry.Real),
        ConeKind.SecondOrder => Math.Sqrt(value.Enumerate().Skip(1).Sum(entry => entry.Real * entry.Real)) - value[0, 0].Real,
        _ => Largest(value - value.H) - Eigenvalues(value)[0],
    };
}

/// <summary>What a solver claims. The variables or the multipliers are empty where a certificate has none.</summary>
internal sealed record Answer(SolveStatus Status, double Objective, double[] X, Matrix<Complex>[] Z);

/// <summary>Minimise cᵀx over some blocks, with every matrix written out, and the naive check of an answer to that.</summary>
internal sealed record DenseProgram(double[] Cost, DenseBlock[] Blocks)
{
    // Twice the solver's default: a violation here is bounded by its residual and its cone error together.
    private const double Tolerance = 2e-8;

    /// <summary>The first condition that an answer fails, or null.</summary>
    public string? Fault(Answer answer) => (answer.Status switch
    {
        SolveStatus.PrimalInfeasible => Infeasibility(answer.Z),
        SolveStatus.DualInfeasible => Unboundedness(answer.X),
        _ => Optimality(answer),
    }).Where(test => !(test.Error <= Tolerance)).Select(test => $"{test.Name}: {test.Error:0.0e0}").FirstOrDefault();

    public Answer Solve(SolverOptions? options = null)
    {
        var solution = ToConicProgram().Solve(options);
        return new Answer(solution.Status, solution.PrimalObjective, [.. solution.Variables], [.. Blocks.Select((block, k) =>
        {
            var z = solution.Dual(k);
            return block.Kind != ConeKind.Zero ? z : Build.Dense(
                block.H.RowCount, block.H.ColumnCount, [.. z.Enumerate().Chunk(2).Select(pair => pair[0] + I * pair[1])]);
        })]);
    }

    public ConicProgram ToConicProgram()
    {
        var program = new ConicProgram(Cost.Length, Blocks.Select(block => new Cone(block.Kind, Entries(block, block.H).Max(
            entry => entry.Row + 1))));
        for (int i = 0; i < Cost.Length; i++)
        {
            program.SetCost(i, Cost[i]);
        }

        foreach (var (k, block) in Blocks.Index())
        {
            foreach (var (i, matrix) in block.F.Append(block.H).Index())
            {
                foreach (var (row, column, value) in Entries(block, matrix))
                {
                    Action add = (block.IsMatrix, i < Cost.Length) switch
                    {
                        (true, true) => () => program.AddCoefficient(k, i, row, column, value),
                        (true, false) => () => program.AddConstant(k, row, column, value),
                        (false, true) => () => program.AddCoefficient(k, i, row, value.Real),
                        (false, false) => () => program.AddConstant(k, row, value.Real),
                    };
                    add();
                }
            }
        }

        return program;
    }

    /// <summary>An equality has two rows an entry, so real data leave empty rows and Hermitian data dependent ones.</summary>
    private static IEnumerable<(int Row, int Column, Complex Value)> Entries(DenseBlock block, Matrix<Complex> matrix) =>
        block.IsMatrix ? HermitianPart(matrix).EnumerateIndexed().Where(entry => entry.Item1 >= entry.Item2)
        : block.Kind != ConeKind.Zero ? matrix.EnumerateIndexed()
        : matrix.ToColumnMajorArray().SelectMany(entry => new Complex[] { entry.Real, entry.Imaginary })
            .Select((value, row) => (row, 0, value));

    private static double Norm(IEnumerable<double> values) => Math.Sqrt(values.Sum(value => value * value));

    private IEnumerable<(string Name, double Error)> Optimality(Answer answer)
    {
        double ofConstant = 1 + Blocks.Max(block => Largest(block.H)), ofCost = 1 + Cost.Max(Math.Abs);
        double primal = Objective(answer.X), dual = DualObjective(answer.Z), ofObjectives = 1 + Math.Abs(primal) + Math.Abs(dual);
        yield return ("primal violation", PrimalViolation(answer.X, 1) / ofConstant);
        yield return ("dual violation", DualViolation(answer.Z) / ofCost);
        yield return ("dual residual", Norm(Adjoint(answer.Z).Zip(Cost, (a, c) => a - c)) / ofCost);
        yield return ("gap", Math.Abs(primal - dual) / ofObjectives);
        yield return ("reported objective", Math.Abs(primal - answer.Objective) / ofObjectives);
    }

    // A certificate has no scale of its own, so its residual may stand at the rounding error of its largest term.
    private IEnumerable<(string Name, double Error)> Infeasibility(Matrix<Complex>[] z)
    {
        double size = 1 + 1e-6 * Blocks.Zip(z, (block, y) => block.F.Max(f => Largest(f.PointwiseMultiply(y)))).Max();
        yield return ("normalisation", Math.Abs(DualObjective(z) - 1));
        yield return ("dual violation", DualViolation(z) / size);
        yield return ("dual residual", Norm(Adjoint(z)) / size);
    }

    private IEnumerable<(string Name, double Error)> Unboundedness(double[] x)
    {
        double size = 1 + 1e-6 * Blocks.Max(block => block.F.Zip(x, (f, value) => Largest(f) * Math.Abs(value)).Max());
        yield return ("normalisation", Math.Abs(Objective(x) + 1));
        yield return ("primal violation", PrimalViolation(x, 0) / size);
    }

    private double Objective(double[] x) => Cost.Zip(x, (c, value) => c * value).Sum();

    private double DualObjective(Matrix<Complex>[] z) => -Blocks.Zip(z, (block, y) => Inner(block.H, y)).Sum();

    private double PrimalViolation(double[] x, double tau) =>
        Blocks.Max(block => block.Violation(tau * block.H + TwinModel.Combine(block.F, x)));

    private double DualViolation(Matrix<Complex>[] z) =>
        Blocks.Zip(z, (block, y) => block.Kind == ConeKind.Zero ? 0 : block.Violation(y)).Max();

    private IEnumerable<double> Adjoint(Matrix<Complex>[] z) =>
        Cost.Select((_, i) => Blocks.Zip(z, (block, y) => Inner(block.F[i], y)).Sum());
}
