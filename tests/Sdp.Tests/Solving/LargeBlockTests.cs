using System.Numerics;
using SparrowSdp.Sdp.Cones;

namespace SparrowSdp.Sdp.Tests.Solving;

/// <summary>Blocks large enough for estimated step lengths, sparse products and a second thread.</summary>
public sealed class LargeBlockTests
{
    private const int Order = FactoredMatrix.SmallestOrder + 1;

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void ACycleHasItsKnownOptimumOnAnyNumberOfThreads(bool complex, bool isBalanced)
    {
        var program = Cycle(complex, isBalanced);
        var allocated = new List<long>(200);

        var alone = program.Solve(new() { Threads = 1, Progress = _ => allocated.Add(GC.GetAllocatedBytesForCurrentThread()) });
        var shared = program.Solve(new() { Threads = 2 });

        double expected = Order * (isBalanced ? Math.Cos(2 * Math.PI / Order) : Math.Cos(Math.PI / Order));
        Assert.Equal(SolveStatus.Optimal, alone.Status);
        Assert.Equal(expected, alone.PrimalObjective, 1e-7 * expected);
        Assert.Equal(alone.Variables, shared.Variables);
        Assert.Equal(allocated[2], allocated[5]);
    }

    /// <summary>
    /// The dual of placing unit vectors round an odd cycle: neighbours as opposed as can be, or as alike as can be with a sum of
    /// zero. By symmetry the optimum is the order times an eigenvalue of the cycle. Phases on the vertices do not change it.
    /// </summary>
    private static ConicProgram Cycle(bool complex, bool isBalanced)
    {
        var cone = new Cone(complex ? ConeKind.Hermitian : ConeKind.Symmetric, Order);
        var program = new ConicProgram(Order + (isBalanced ? 1 : 0), cone);
        for (int i = 0, j = Order - 1; i < Order; j = i++)
        {
            var phase = complex ? Complex.FromPolarCoordinates(1, i * i - j * j) : 1;
            program.SetCost(i, 1);
            program.AddCoefficient(0, i, i, i, 1);
            program.AddConstant(0, i, j, (isBalanced ? -0.5 : 0.5) * phase);
            for (int row = 0; row <= i && isBalanced; row++)
            {
                program.AddCoefficient(0, Order, row, i, 1);
            }
        }

        return program;
    }
}
