using MathNet.Numerics.LinearAlgebra;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Sdp.Tests.Verification;

/// <summary>What a solution says about itself is true, and says where to look when it is in doubt.</summary>
public class VerdictTests
{
    private static readonly SolverOptions OneStep = new() { MaxIterations = 1 };

    private readonly Model model = new();

    [Fact]
    public void CostsThatDifferByRoundingAreNoProofOfUnboundedness()
    {
        var program = SdpaFile.Parse("""
            3
            1
            -3
            0.0 5.551115123125783e-17 1.0
            0 1 1 1 -1
            0 1 2 2 -1
            0 1 3 3 -1
            1 1 1 1 1
            1 1 2 2 -1
            2 1 1 1 -1
            2 1 2 2 1
            3 1 3 3 1
            """);

        var solution = program.Solve();

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Equal(-1, solution.PrimalObjective, 1e-7);
    }

    [Theory]
    [InlineData(0.1 + 0.2 - 0.3, SolveStatus.Optimal)]
    [InlineData(1e-3, SolveStatus.PrimalInfeasible)]
    public void EquationsContradictEachOtherOnlyBeyondRounding(double difference, SolveStatus expected)
    {
        var x = model.Real(2);
        model.Equal(x[0] - x[1], 0);
        model.Equal(x[1] - x[0], difference);
        model.AtLeast(x, 1);
        model.Minimize(x.Sum());

        Assert.Equal(expected, model.Solve().Status);
    }

    [Fact]
    public void AContradictionInSmallUnitsIsStillOne()
    {
        var x = model.Real(2);
        model.Equal(1e-20 * x[0], 1e-20);
        model.Equal(1e-20 * x[0], 2e-20);
        model.AtLeast(x, 1);
        model.Minimize(x.Sum());

        Assert.Equal(SolveStatus.PrimalInfeasible, model.Solve().Status);
    }

    [Fact]
    public void TheThirdDimacsErrorSumsTheNormsOfTheBlocks()
    {
        const int Blocks = 25;
        var program = new ConicProgram(1, Enumerable.Repeat(new Cone(ConeKind.Symmetric, 2), Blocks));
        program.SetCost(0, 1);
        for (int k = 0; k < Blocks; k++)
        {
            program.AddCoefficient(k, 0, 0, 0, 1);
            program.AddCoefficient(k, 0, 1, 1, 1);
            program.AddCoefficient(k, 0, 0, 1, 0.5);
            program.AddConstant(k, 0, 1, k + 1.0);
        }

        var solution = program.Solve(OneStep);

        double x = solution.Variables[0];
        double sum = Enumerable.Range(0, Blocks).Sum(k =>
            (solution.Slack(k).Real() - CreateMatrix.Dense(2, 2, (i, j) => i == j ? x : 0.5 * x + k + 1)).FrobeniusNorm());
        Assert.InRange(sum, 1e-3, double.MaxValue);
        Assert.Equal(1, solution.DimacsErrors[2] / (sum / (1 + Blocks)), 1e-9);
    }

    [Fact]
    public void ViolationsAreInEachConstraintsOwnUnit()
    {
        var x = model.Real(2);
        var equality = model.Equal(1e3 * x.Sum(), 7e3);
        var square = model.AtMost(SumOfSquares(x - 9), 1);
        var cone = model.SecondOrderCone(1, x + 9);
        var lmi = model.Psd(Block([x[0], 20], [20, x[1]]));
        var loose = model.AtMost(x, new[] { 1e3, double.PositiveInfinity });

        var solution = model.Solve(new SolverOptions { MaxIterations = 0 });

        var at = solution.RealValue(x).Column(0);
        Assert.Equal(Math.Abs(1e3 * at.Sum() - 7e3), solution.Violation(equality), 1e-9);
        Assert.Equal(Math.Pow((at - 9).L2Norm(), 2) - 1, solution.Violation(square), 1e-9);
        Assert.Equal((at + 9).L2Norm() - 1, solution.Violation(cone), 1e-9);
        Assert.Equal(double.Hypot((at[0] - at[1]) / 2, 20) - at.Sum() / 2, solution.Violation(lmi), 1e-9);
        Assert.Equal(0, solution.Violation(loose));
        Assert.Throws<ArgumentException>(() => solution.Violation(model.AtLeast(x, 0)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-10)]
    public void TheMessageNamesTheConstraintsThatConflict(double unit)
    {
        var x = model.Real(3);
        var budget = model.AtMost(unit * Norm(x[..2]), unit, "budget");
        model.AtLeast(x[2], 5, "bystander");
        model.AtLeast(x[0] + x[1], 3);
        model.Minimize(x[2]);

        var solution = model.Solve();

        Assert.Equal(
            "No point meets the constraints. The proof uses constraint 'budget', constraint 2 (an inequality).",
                solution.Message);
        Assert.Contains("'budget'", Assert.Throws<InvalidOperationException>(() => solution.Violation(budget)).Message);
    }

    [Fact]
    public void TheMessageOfAnUnfinishedSolveNamesTheWorstConstraint()
    {
        var x = model.Real(2);
        model.AtMost(x, 1e3, "limit");
        model.AtLeast(x[0] + 2 * x[1], 900, "demand");
        model.Minimize(SumOfSquares(x));

        string message = model.Solve(new SolverOptions { MaxIterations = 0 }).Message;

        Assert.Contains("in doubt", message);
        Assert.Contains("constraint 'demand' is broken most", message);
        Assert.Equal("The solution is optimal to the tolerance.", model.Solve().Message);
    }

    [Fact]
    public void FunctionsNestedThousandsDeepAreEvaluated()
    {
        var x = model.Real();
        model.Equal(x, 3);
        var largest = x;
        for (int i = 0; i < 20_000; i++)
        {
            largest = Max(largest, x + i % 7);
        }

        Assert.Equal(9, model.Solve().ScalarValue(largest), 1e-7);
    }
}
