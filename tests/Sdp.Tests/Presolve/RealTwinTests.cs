using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Presolve;
using SparrowSdp.Sdp.Tests.Support;
using static SparrowSdp.Sdp.Expression;
using static SparrowSdp.Sdp.Tests.Support.Naive;

namespace SparrowSdp.Sdp.Tests.Presolve;

/// <summary>The least eigenvalue of a Hermitian matrix, from an LMI in its real twin.</summary>
public class RealTwinTests
{
    private const int Order = 5;

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(false, 1e-3)]
    [InlineData(true, 1e-12)]
    public void OnlyAnExactTwinIsFoldedAndEitherWayTheAnswerIsRight(bool isInterleaved, double flaw)
    {
        var twin = TwinOf(new Random(3).Hermitian(Order), isInterleaved);
        twin[0, 0] += flaw;
        var model = new Model();
        var x = model.Real();
        var cone = model.Psd(twin - x * Identity(2 * Order));
        model.Maximize(x);

        var solution = AssertOptimum(Eigenvalues(twin)[0], model);

        Assert.Equal(flaw == 0, RealTwins.Of(model.ToConicProgram().ToData()) is not null);
        Assert.Equal(1, solution.Dual(cone).Trace().Real, 1e-7);
        Assert.Equal(solution.Objective, Inner(twin, solution.Dual(cone)), 1e-7);
    }

    [Fact]
    public void ARealVariableWithTwinDataIsSolvedAsAHermitianOne()
    {
        var twin = TwinOf(new Random(5).Hermitian(Order), isInterleaved: false);
        var model = new Model();
        var x = model.Symmetric(2 * Order);
        model.Psd(x);
        model.Equal(x.Trace(), 1);
        model.Minimize((twin * x).Trace());

        var solution = AssertOptimum(Eigenvalues(twin)[0], model);

        using var workspace = new Workspace(1);
        var presolved = new Presolver(model.ToConicProgram().ToData(), default, EliminationPlanner.Choose, workspace);
        Assert.Equal(new Cone(ConeKind.Hermitian, Order), Assert.Single(presolved.Program.Blocks).Data.Cone);
        Assert.Equal(1, solution.Value(x).Trace().Real, 1e-7);
    }

    [Fact]
    public void ACertificateComesBackAsATwin()
    {
        var twin = TwinOf(new Random(4).Hermitian(Order), isInterleaved: false);
        double tooLarge = Eigenvalues(twin)[0] + 0.1;
        var model = new Model();
        var x = model.Real();
        var cone = model.Psd(twin - x * Identity(2 * Order));
        model.AtLeast(x, tooLarge);

        var solution = model.Solve();

        var proof = solution.Dual(cone);
        Assert.Equal(SolveStatus.PrimalInfeasible, solution.Status);
        Assert.Equal(-1, Inner(twin, proof) - tooLarge * proof.Trace().Real, 1e-6);
        Assert.InRange(Eigenvalues(proof)[0], -1e-8, double.MaxValue);
    }

    private static Matrix<Complex> TwinOf(Matrix<Complex> a, bool isInterleaved)
    {
        Matrix<Complex> one = Build.DenseIdentity(2), turn = Rows([0, -1], [1, 0]), re = RealPart(a), im = RealPart(-I * a);
        return isInterleaved
            ? re.KroneckerProduct(one) + im.KroneckerProduct(turn)
            : one.KroneckerProduct(re) + turn.KroneckerProduct(im);
    }
}
