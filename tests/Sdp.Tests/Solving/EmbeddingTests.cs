using SparrowSdp.Sdp.Tests.Support;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Sdp.Tests.Solving;

/// <summary>What a host process relies on. These run alone, since they watch the console.</summary>
[CollectionDefinition(nameof(EmbeddingTests), DisableParallelization = true)]
[Collection(nameof(EmbeddingTests))]
public class EmbeddingTests
{
    private readonly List<IterationInfo> log = [];

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void ACancelledSolveStopsAtOnceWithItsBestIterate(int iteration)
    {
        var model = Gridless(8, out var t);
        using var source = new CancellationTokenSource();
        var options = new SolverOptions
        {
            Progress = info =>
            {
                log.Add(info);
                if (info.Iteration == iteration)
                {
                    source.Cancel();
                }
            },
        };

        var solution = model.Solve(options, source.Token);

        Assert.Equal((SolveStatus.Cancelled, iteration), (solution.Status, solution.Iterations));
        Assert.Equal(log.MinBy(info => Math.Max(info.Gap, Math.Max(info.PrimalResidual, info.DualResidual))).PrimalObjective,
            solution.Objective, 1e-9);
        Assert.True(solution.DimacsErrors.Max(Math.Abs) > 1e-8);
        Assert.All(solution.Value(t).Enumerate(), entry => Assert.True(double.IsFinite(entry.Magnitude)));
    }

    [Fact]
    public void ATokenCancelledBeforehandAllowsNoStep()
    {
        var solution = Gridless(8, out _).ToConicProgram().Solve(cancellationToken: new CancellationToken(canceled: true));

        Assert.Equal((SolveStatus.Cancelled, 0), (solution.Status, solution.Iterations));
    }

    [Fact]
    public void MoreIterationsGiveABetterIterate()
    {
        var model = Gridless(8, out _);

        Solution early = model.Solve(new() { MaxIterations = 2 }), late = model.Solve(new() { MaxIterations = 6 });

        Assert.Equal((SolveStatus.IterationLimit, 2), (early.Status, early.Iterations));
        Assert.Equal((SolveStatus.IterationLimit, 6), (late.Status, late.Iterations));
        Assert.True(late.DimacsErrors.Max(Math.Abs) < 0.1 * early.DimacsErrors.Max(Math.Abs));
    }

    [Fact]
    public void ATimeLimitThatHasPassedAllowsNoStep()
    {
        var solution = Gridless(8, out _).Solve(new() { TimeLimit = TimeSpan.Zero });

        Assert.Equal((SolveStatus.TimeLimit, 0), (solution.Status, solution.Iterations));
    }

    [Fact]
    public void ALooserToleranceIsMetSooner()
    {
        var model = Gridless(8, out _);

        var rough = model.Solve(new() { Tolerance = 1e-3 });

        Assert.Equal(SolveStatus.Optimal, rough.Status);
        Assert.InRange(rough.DimacsErrors.Max(Math.Abs), 0, 1e-3);
        Assert.True(rough.Iterations < model.Solve().Iterations);
    }

    [Fact]
    public void ProgressTellsEveryIterateInTheModelsOwnTermsOnTheCallingThread()
    {
        var (model, thread) = (new Model(), Environment.CurrentManagedThreadId);
        model.Maximize(7 - Norm(Block([model.Real()], [2])));

        var solution = model.Solve(new()
        {
            Progress = info =>
            {
                Assert.Equal(thread, Environment.CurrentManagedThreadId);
                log.Add(info);
            },
        });

        Assert.Equal(Enumerable.Range(0, solution.Iterations + 1), log.Select(info => info.Iteration));
        Assert.Equal(5, log[^1].PrimalObjective, 1e-7);
        Assert.Equal(5, log[^1].DualObjective, 1e-7);
    }

    [Fact]
    public void AnExceptionInTheCallbackReachesTheCallerAndSpoilsNothing()
    {
        var model = Gridless(8, out _);
        double before = model.Solve().Objective;

        Assert.Throws<TimeoutException>(() => model.Solve(new() { Progress = _ => throw new TimeoutException() }));

        Assert.Equal(before, model.Solve().Objective);
    }

    [Fact]
    public void ATinyFileThatDeclaresAHugeBlockIsRefusedWithItsSize()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();

        var refusal = Assert.Throws<ProblemTooLargeException>(() => SdpaFile.Parse("1\n1\n1000000000\n1\n1 1 1 1 1\n").Solve());

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
        Assert.True(refusal.RequiredBytes >= 8e18);
        Assert.Contains(" EB of memory", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void HugeVariablesAndConstantsAreRefusedWhereTheyAreWritten()
    {
        Assert.Throws<ProblemTooLargeException>(() => new Model().Hermitian(1_000_000_000));
        Assert.Throws<ProblemTooLargeException>(() => Ones(1_000_000, 1_000_000));
        Assert.Throws<ProblemTooLargeException>(() => Identity(int.MaxValue));
    }

    [Fact]
    public void TheMemoryLimitRefusesOnlyWhatExceedsIt()
    {
        var model = Gridless(24, out _);

        var refusal = Assert.Throws<ProblemTooLargeException>(() => model.Solve(new() { MemoryLimit = 100_000 }));

        Assert.True(refusal.RequiredBytes > 100_000);
        Assert.Equal(SolveStatus.Optimal, model.Solve(new() { MemoryLimit = 20_000_000 }).Status);
    }

    [Fact]
    public void SenselessOptionsAreRefused() => Assert.All<Func<SolverOptions>>(
        [
            () => new() { Tolerance = 0 }, () => new() { Tolerance = double.NaN }, () => new() { MaxIterations = -1 },
            () => new() { Threads = 0 }, () => new() { MemoryLimit = 0 }, () => new() { TimeLimit = TimeSpan.FromSeconds(-1) },
        ],
        options => Assert.Throws<ArgumentOutOfRangeException>(options));

    [Fact]
    public void TheThreadCountDoesNotChangeTheAnswer()
    {
        var model = Gridless(72, out _);

        Assert.Equal(model.Solve(new() { Threads = 1 }).Objective, model.Solve(new() { Threads = 3 }).Objective, 1e-7);
    }

    [Fact]
    public void NothingIsWrittenToTheConsole()
    {
        var (output, error) = (Console.Out, Console.Error);
        using var written = new StringWriter();
        Console.SetOut(written);
        Console.SetError(written);
        try
        {
            Array.ForEach(Enum.GetValues<Plant>(), plant => new PlantedProblem(3, plant, Traits.Redundant).SolveModel());
        }
        finally
        {
            Console.SetOut(output);
            Console.SetError(error);
        }

        Assert.Empty(written.ToString());
    }

    [Fact]
    public void AnIterationAllocatesNothing()
    {
        var planted = Enumerable.Range(0, 16).Select(seed => new PlantedProblem(seed, Plant.Interior, (Traits)seed).Model);
        foreach (var model in planted.Append(Gridless(8, out _)).Append(Gridless(40, out _)))
        {
            // The first step may still size buffers, and the first solve loads types.
            var allocated = new long[5];
            var options = new SolverOptions
            {
                Threads = 1,
                MaxIterations = allocated.Length - 1,
                Progress = info => allocated[info.Iteration] = GC.GetAllocatedBytesForCurrentThread(),
            };
            model.Solve(options);

            int last = model.Solve(options).Iterations;

            Assert.Equal(allocated[Math.Min(1, last)], allocated[last]);
        }
    }

    private static Model Gridless(int order, out Expression toeplitz)
    {
        var (model, y) = (new Model(), new Random(1).Matrix(order, order));
        (toeplitz, var u) = (model.HermitianToeplitz(order), model.Hermitian(order));
        model.Psd(Block([u, y.H], [y, toeplitz + 0.3 * Identity(order)]));
        model.Psd(toeplitz);
        model.Minimize((u.Trace() + toeplitz.Trace()) / order);
        return model;
    }
}
