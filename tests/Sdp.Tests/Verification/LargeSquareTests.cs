namespace SparrowSdp.Sdp.Tests.Verification;

public class LargeSquareTests
{
    /// <summary>
    /// Minimises t ≥ ½‖x‖² over a sum of the x, with the cone (t + 1, t − 1, √2 x)/√2. Near t = 10¹⁰ its two rows cannot be
    /// stored to the tolerance, so the status has to say so, and further rounds would be wasted.
    /// </summary>
    [Theory]
    [InlineData(3e2, SolveStatus.Optimal)]
    [InlineData(7e3, SolveStatus.Optimal)]
    [InlineData(3e5, SolveStatus.AlmostOptimal)]
    public void ALargeSquareIsSolvedInOneRound(double sum, SolveStatus expected)
    {
        const int N = 7;
        double root = Math.Sqrt(0.5);
        var program = new ConicProgram(N + 1, new(ConeKind.Nonnegative, 1), new(ConeKind.SecondOrder, N + 2));
        program.SetCost(N, 1);
        program.AddConstant(0, 0, -sum);
        foreach (var (row, constant) in new[] { (0, root), (1, -root) })
        {
            program.AddConstant(1, row, constant);
            program.AddCoefficient(1, N, row, root);
        }

        for (int j = 0; j < N; j++)
        {
            program.AddCoefficient(0, j, 0, 1);
            program.AddCoefficient(1, j, j + 2, 1);
        }

        var solution = program.Solve();

        Assert.Equal(expected, solution.Status);
        Assert.Equal(1, solution.PrimalObjective / (sum * sum / (2 * N)), 1e-7);
        Assert.InRange(solution.Iterations, 1, 20);
    }
}
