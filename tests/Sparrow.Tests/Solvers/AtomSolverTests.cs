using FsCheck;
using FsCheck.Xunit;
using SparrowSdp.Numerics;
using SparrowSdp.Sparrow.Decomposition;
using SparrowSdp.Sparrow.Manifolds;
using SparrowSdp.Sparrow.Simulation;
using SparrowSdp.Sparrow.Solvers;
using SparrowSdp.Sparrow.Tests.Rivals;
using static SparrowSdp.Sparrow.Tests.Samples;

namespace SparrowSdp.Sparrow.Tests.Solvers;

[Properties(Replay = "(1,3)", MaxTest = 40, QuietOnSuccess = true)]
public class AtomSolverTests
{
    [Property]
    public void TheBoundOnThePolynomialIsNeverBelowItAndIsTightNearOne(DoNotSize<int> seed)
    {
        var random = new RandomStream(seed.Item, 0);
        int m = (int)Math.Exp(random.Uniform(1, 4.6)), kind = seed.Item & 3;
        double[] positions = [.. Uniform(m, kind == 0 ? 0.6 : 1).Select(x => kind == 1 ? x + random.Uniform(-0.4, 0.4) : x)];
        var (array, w) = (new LinearArray(positions), ComplexMatrix.From(Gaussian(m, 2, seed.Item)));

        // The maximum by brute force: a dense grid, then a far denser one round its best point.
        Location[] grid = [.. Textbook.Grid(200 * m), 1];
        double best = grid[Reals.IndexOfLargest(array.Response(w, grid, 1))].X;
        double top = array.Response(w, [.. Textbook.Grid(4000).Select(x => array.Confine(best + (x / 100 / m)))], 1).Max();

        foreach (double height in new[] { 1 + 1e-7, 1.01, 50 })
        {
            double bound = array.Scan(w.Times(Math.Sqrt(height / top))).FindViolations().Bound;
            Assert.InRange(bound, height * (1 - 1e-13), height < 2 ? 1 + (1.1 * (height - 1)) : 3 * height);
        }
    }

    [Property]
    public void TheGapBoundsTheDistanceFromTheOptimumAtAnyAtoms(DoNotSize<int> seed)
    {
        var (scene, random) = (RandomScene(seed.Item), new RandomStream(seed.Item, 1));
        var problem = Pose(scene.Simulate(seed.Item), scene.Unrefined(Method.Atoms));
        var (best, error) = (GridlessOptimum.Solve(problem), Math.Pow(10, random.Uniform(-6, -1)));
        var moved = new AtomSet(
            [.. best.Atoms.Frequencies.Select(nu => nu + (error * random.Uniform(-1, 1))), 0.1],
            [.. best.Atoms.Magnitudes, error], best.Atoms.Floor);
        var certificate = Candidate.At(problem, moved)!.Certify();
        Assert.InRange(1 - (best.Certificate!.Objective / certificate.Objective), -1e-12, certificate.Gap + 1e-12);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.3)]
    public void ALongArrayIsCertified(double jitter)
    {
        var scene = Scene([.. Uniform(1500).Select(x => x + (jitter * Math.Sin(x * x)))], 10, 4, -0.7, -0.1, 0.3, 0.303, 0.9);
        var estimate = scene.Estimate();
        Assert.Equal(Method.Atoms, estimate.Method);
        Assert.InRange(estimate.Optimum!.Gap, 0, 1e-9);
        Textbook.AssertFrequencies(scene.Frequencies, estimate, 2e-5);
    }

    [Theory]
    [InlineData(8, 60)]
    [InlineData(16, 50)]
    [InlineData(32, 70)]
    public void CloseSourcesInCleanDataAreCertifiedThoughTheOptimumHasFullRank(int sensors, double snr)
    {
        var scene = Scene(Uniform(sensors), snr, 50, 0.3, 0.3 + (0.5 / sensors));
        var (atoms, program) = (scene.Estimate(0, scene.Unrefined(Method.Atoms)).Optimum!,
            scene.Estimate(0, scene.Unrefined(Method.Gridless)).Optimum!);
        Assert.InRange(Math.Max(atoms.Gap, program.Gap), 0, 1e-9);
        Assert.All(Enumerable.Range(0, 6).Select(seed => scene.Estimate(seed, scene.Unrefined(Method.Atoms)).Optimum!),
            one => Assert.True(one.Floor > 0 && one.Atoms.Count < sensors));
        AssertRelative(program.Floor, atoms.Floor, 1e-5);
    }

    /// <summary>
    /// Very clean data give narrow, curved valleys; coherent sources on a short array push atoms to endfire too.
    /// </summary>
    [Theory]
    [InlineData(13, 1.0, 0)]
    [InlineData(5, 0.7, 1)]
    [InlineData(16, 0.93, 1)]
    public void VeryCleanDataAreCertified(int sensors, double spacing, double correlation)
    {
        var scene = Scene(Uniform(sensors, spacing), 95, 30, -0.625, -0.516, -0.33, 0) with { Correlation = correlation };
        Assert.All(Enumerable.Range(0, 30), trial =>
            Assert.InRange(scene.Estimate(trial, scene.Unrefined(Method.Atoms)).Optimum!.Gap, 0, 1e-8));
    }

    /// <summary>In these trials the last Newton step raises the residual, and the objective is too flat to judge it.</summary>
    [Theory]
    [InlineData(293)]
    [InlineData(373)]
    [InlineData(490)]
    public void AStallInAFlatValleyIsOvercome(int trial)
    {
        var scene = Scene(Uniform(13), 95, 30, -0.625, -0.516, -0.33, 0);
        Assert.InRange(scene.Estimate(trial, scene.Unrefined(Method.Atoms)).Optimum!.Gap, 0, 1e-8);
    }

    [Fact]
    public void OffWholeNumbersAnAtomStopsAtEndfire()
    {
        // Positions that are 5% short put the source beyond endfire.
        var y = Scene(Uniform(8, 0.8), 30, 20, 1).Simulate(1);
        var optimum = Directions.Estimate(y, new() { Positions = Uniform(8, 0.76), NoisePower = 0.1 }).Optimum!;
        Assert.Equal(1, optimum.Atoms[0].Frequency);
        Assert.InRange(optimum.Gap, 0, 1e-9);
    }

    [Fact]
    public void APeakOnTheSeamGivesOneAtom()
    {
        var optimum = Scene(Uniform(64), double.PositiveInfinity, 1, -1).Estimate(0, new() { Method = Method.Atoms }).Optimum!;
        Assert.True(optimum is { IsCertified: true, Atoms.Count: 1 });
    }

    /// <summary>
    /// By luck of rounding, coordinate descent ends near enough to the optimum to be certified in about one trial of six. Which
    /// trials those are changes with the order of the kernels' sums, so no single one is relied on.
    /// </summary>
    [Theory]
    [InlineData(Method.Atoms, 24)]
    [InlineData(Method.CoordinateDescent, 13)]
    public void ALambdaBelowRoundingGivesAnAnswerThatSaysItIsNotCertified(Method method, int fewestUncertified)
    {
        var scene = Scene(Uniform(6), double.PositiveInfinity, 3, 0.1, 0.7);
        var estimates = Enumerable.Range(0, 24)
            .Select(trial => scene.Estimate(trial, new() { Method = method, Lambda = 1e-18 })).ToList();
        Assert.InRange(estimates.Count(estimate => !estimate.Optimum!.IsCertified), fewestUncertified, estimates.Count);
        Assert.All(estimates, estimate =>
        {
            Assert.Equal(!estimate.Optimum!.IsCertified, estimate.Kinds().Contains(WarningKind.NotCertified));
            Textbook.AssertFrequencies([0.1, 0.7], estimate, 1e-6);
        });
    }
}
