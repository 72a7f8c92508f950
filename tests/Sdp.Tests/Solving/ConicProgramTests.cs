using static SparrowSdp.Sdp.Tests.Support.Naive;

namespace SparrowSdp.Sdp.Tests.Solving;

public class ConicProgramTests
{
    private readonly ConicProgram program = new(1, new Cone(ConeKind.Hermitian, 2), new Cone(ConeKind.Nonnegative, 1));

    [Fact]
    public void EntriesAddUpOnEitherSideOfTheDiagonalAndAfterASolve()
    {
        // Minimise x subject to [x b; b̄ x] ⪰ 0, which gives |b|.
        program.SetCost(0, 1);
        program.AddCoefficient(0, 0, 0, 0, 1);
        program.AddCoefficient(0, 0, 1, 1, 1);
        program.AddConstant(0, 0, 1, 3);
        var first = program.Solve();
        program.AddConstant(0, 1, 0, -4 * I);

        var second = program.Solve();

        Assert.Equal(3, first.Variables[0], 1e-7);
        AssertClose(Rows([5, 3 + 4 * I], [3 - 4 * I, 5]), second.Slack(0), 1e-7);
        AssertClose(Rows([5, -3 - 4 * I], [-3 + 4 * I, 5]) / 10, second.Dual(0), 1e-7);
    }

    [Fact]
    public void BadDataAreRefused() => Assert.All<Action>(
        [
            () => program.SetCost(1, 1), () => program.SetCost(0, double.NaN), () => program.AddConstant(2, 0, 1),
            () => program.AddConstant(1, 1, 1), () => program.AddConstant(0, 0, 1), () => program.AddConstant(1, 0, 0, 1),
            () => program.AddCoefficient(0, 0, 1, 1, I), () => _ = new ConicProgram(1, new Cone(ConeKind.Symmetric, 0)),
        ],
        action => Assert.ThrowsAny<ArgumentException>(action));

    [Theory]
    [InlineData(0, 0, SolveStatus.Optimal)]
    [InlineData(1, 0, SolveStatus.DualInfeasible)]
    [InlineData(0, -1, SolveStatus.PrimalInfeasible)]
    public void AProgramWithNoCoefficientsGetsTheRightStatus(double cost, double constant, SolveStatus expected)
    {
        program.SetCost(0, cost);
        program.AddConstant(1, 0, constant);

        Assert.Equal(expected, program.Solve().Status);
    }
}
