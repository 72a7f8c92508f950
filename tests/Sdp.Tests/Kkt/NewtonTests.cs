using System.Numerics;
using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Kkt;
using SparrowSdp.Sdp.Kkt.Dense;
using SparrowSdp.Sdp.Presolve;
using SparrowSdp.Sdp.Solving;

namespace SparrowSdp.Sdp.Tests.Kkt;

public sealed class NewtonTests
{
    private static Limits NoLimits => new(new SolverOptions(), CancellationToken.None);

    [Property(Replay = "11,13", MaxTest = 3)]
    public void StructuredAndPlainNewtonStepsAgree(int seed)
    {
        foreach (var pattern in Enum.GetValues<Pattern>())
        {
            var models = new StructuredModels(seed);
            using var workspace = new Workspace(1);
            var program = Presolve(models, pattern, 3, workspace);
            Assert.Contains(program.Blocks, block => block.Data.Cone.IsMatrix && block.Split > 0);

            var embedding = new Embedding(program, workspace);
            Point point = InteriorPoint(embedding, models), predictor = embedding.NewPoint(), direction = embedding.NewPoint();
            var residuals = new Residuals(embedding, new NaturalSizes(program));
            var newton = new NewtonSystem(embedding, new DenseSolver(embedding), residuals, point);
            residuals.Update(point);
            Assert.True(newton.TryFactor(holdsTau: false));
            var plain = new PlainNewton(program, Read(embedding, point));
            var expected = plain.Direction(0, Read(embedding, predictor));

            newton.Predict(predictor);
            AssertClose(expected.Flatten(), Read(embedding, predictor).Flatten());
            newton.Correct(0.3, 0.7, predictor, direction);
            AssertClose(plain.Direction(0.3, expected).Flatten(), Read(embedding, direction).Flatten());
        }
    }

    [Property(Replay = "31,37", MaxTest = 20)]
    public void AWholeStepThatHoldsTauRemovesTheResiduals(Pattern pattern, int seed)
    {
        var models = new StructuredModels(seed);
        using var workspace = new Workspace(1);
        var embedding = new Embedding(Presolve(models, pattern, 4, workspace), workspace);
        Point point = InteriorPoint(embedding, models), predictor = embedding.NewPoint(), direction = embedding.NewPoint();
        var residuals = new Residuals(embedding, new NaturalSizes(embedding.Program));
        var newton = new NewtonSystem(embedding, new DenseSolver(embedding), residuals, point);
        residuals.Update(point);
        double before = residuals.Primal.Plain + residuals.Dual.Plain;

        Assert.True(newton.TryFactor(holdsTau: true));
        newton.Predict(predictor);
        newton.Correct(sigma: 0.3, eta: 1, predictor, direction);
        point.Add(1, direction);
        residuals.Update(point);

        Assert.Equal(0, direction.Tau);
        Assert.InRange((residuals.Primal.Plain + residuals.Dual.Plain) / before, 0, 1e-9);
    }

    [Theory]
    [InlineData(Pattern.Toeplitz)]
    [InlineData(Pattern.MissingSensors)]
    public void AFeasibleStartIsOnTheCentralPath(Pattern pattern)
    {
        using var workspace = new Workspace(1);
        var program = Presolve(new StructuredModels(1), pattern, 6, workspace);
        var (embedding, sizes) = (new Embedding(program, workspace), new NaturalSizes(program));
        var (start, residuals) = (embedding.Start(sizes), new Residuals(embedding, sizes));
        residuals.Update(start);

        Assert.InRange(Vectors.MaxAbs(residuals.Affine.Span), 0, 1e-12);
        var point = Read(embedding, start);
        foreach (var (k, (block, split)) in program.Blocks.Index().Where(pair => pair.Item.Data.Cone.IsMatrix))
        {
            var product = PlainNewton.Join(point.Affines[k], point.Complements[k], split)
                * PlainNewton.Join(point.Complements[k], point.Affines[k], split);
            Assert.InRange((product / sizes.Mu - Matrix<Complex>.Build.DenseIdentity(block.Cone.Size)).FrobeniusNorm(), 0, 1e-10);
        }
    }

    /// <summary>Refinement would hide a wrong system from the test of the steps, so the system is checked by itself.</summary>
    [Property(Replay = "17,19", MaxTest = 30)]
    public void TheFactorAloneSolvesTheReducedSystem(Pattern pattern, int seed)
    {
        var models = new StructuredModels(seed);
        using var workspace = new Workspace(1);
        var embedding = new Embedding(Presolve(models, pattern, 3 + Math.Abs(seed % 9), workspace), workspace);
        Point point = InteriorPoint(embedding, models), direction = embedding.NewPoint();
        Assert.All(embedding.Cones, cone => Assert.True(cone.TryLinearize(point)));
        var system = new DenseSolver(embedding);
        Assert.True(system.TryFactor());

        double[] rightHandSide = [.. Enumerable.Range(0, embedding.Order).Select(_ => models.Positive())];
        rightHandSide.CopyTo(direction.Unknowns.Span);
        system.Solve(direction);
        var reached = new double[embedding.Order];
        embedding.AddEquations(direction, reached);
        AssertClose(rightHandSide, [.. reached.Select(entry => -entry)], 1e-7);
    }

    [Theory]
    [InlineData(Pattern.Toeplitz, true)]
    [InlineData(Pattern.MissingSensors, true)]
    [InlineData(Pattern.AtomicNorm, true)]
    [InlineData(Pattern.RankOne, false)]
    public void ToeplitzTermsAreFoundInTheModel(Pattern pattern, bool expected)
    {
        using var workspace = new Workspace(1);
        var program = Presolve(new StructuredModels(1), pattern, 12, workspace);
        var blocks = new Embedding(program, workspace).Blocks.OfType<MatrixBlock>();
        Assert.All(blocks, block => Assert.Equal(expected, new SchurAssembler(
            block.PlainTerms, block.Data.Cone, block.Coefficients.Basis, block.Toeplitz, workspace).UsesToeplitz));
    }

    [Property(Replay = "23,29", MaxTest = 30)]
    public void EliminationChangesNoOptimum(Pattern pattern, int seed)
    {
        var models = new StructuredModels(seed);
        var data = models.Build(pattern, 3 + Math.Abs(seed % 4)).ToConicProgram().ToData();
        ConicSolution plain = Solver.Solve(data, NoLimits, EliminationPlan.None),
            structured = Solver.Solve(data, NoLimits, models.Eliminate);
        Assert.Equal((SolveStatus.Optimal, SolveStatus.Optimal), (plain.Status, structured.Status));
        Assert.True(structured.SystemOrder < plain.SystemOrder);
        Assert.Equal(plain.PrimalObjective, structured.PrimalObjective, 1e-7 * (1 + Math.Abs(plain.PrimalObjective)));
    }

    private static MixedProgram Presolve(StructuredModels models, Pattern pattern, int size, Workspace workspace)
    {
        var data = models.Build(pattern, size).ToConicProgram().ToData();
        return new Presolver(data, new Allowance(1e-8, 1), models.Eliminate, workspace).Program;
    }

    private static void AssertClose(double[] expected, double[] actual, double tolerance = 1e-8) =>
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max() / expected.Max(Math.Abs), 0, tolerance);

    /// <summary>A point inside the cones, far from feasible and from the central path.</summary>
    private static Point InteriorPoint(Embedding embedding, StructuredModels models)
    {
        var point = embedding.NewPoint();
        (point.Tau, point.Kappa) = (models.Positive(), models.Positive());
        foreach (ref double unknown in point.Unknowns.Span)
        {
            unknown = models.Positive() - 0.6;
        }

        foreach (var cone in embedding.Cones)
        {
            int n = cone.Cone.Size;
            Matrix<Complex> Inside() => cone.Cone.IsMatrix ? models.PositiveDefinite(n, cone.Cone.IsComplex)
                : Matrix<Complex>.Build.DenseDiagonal(n, n, i => models.Positive() + (i == 0 ? n : 0));
            Matrix<Complex> s = Inside(), z = cone.Cone.IsQuadratic ? -s : Inside();
            Write(PlainNewton.Join(z, s, cone.Split), cone, point.Affine);
            Write(PlainNewton.Join(s, z, cone.Split), cone, point.Complement);
        }

        return point;
    }

    private static void Write(Matrix<Complex> matrix, BarrierCone cone, Flat target)
    {
        var view = cone.View(target);
        foreach (var (row, column, entry) in matrix.EnumerateIndexed().Where(entry =>
            cone.Cone.IsMatrix || entry.Item1 == entry.Item2))
        {
            view[row, column] = entry;
        }
    }

    private static PlainPoint Read(Embedding embedding, Point point)
    {
        Matrix<Complex>[] All(Flat flat) => [.. embedding.Cones.Select(cone => Matrix<Complex>.Build.Dense(
            cone.Cone.Size, cone.Cone.IsMatrix ? cone.Cone.Size : 1, (row, column) => cone.View(flat)[row, column]))];
        return new PlainPoint(point.Unknowns.Span.ToArray(), point.Tau, point.Kappa, All(point.Affine), All(point.Complement));
    }
}
