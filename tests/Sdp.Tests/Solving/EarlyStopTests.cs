using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Tests.Solving;

/// <summary>Solves that are stopped in presolve or within a step, by a clock that advances only when it is read.</summary>
public class EarlyStopTests
{
    [Theory]
    [InlineData(false, 1)]
    [InlineData(false, 2)]
    [InlineData(true, 1)]
    [InlineData(true, 2)]
    public void ASolveStoppedAnywhereAnswersAtOnce(bool semidefinite, int threads)
    {
        const int Places = 12;
        ConicProgram New() => semidefinite ? ChordedCycle(200) : DenseLp(300, 800);
        var options = new SolverOptions { Threads = threads, TimeLimit = TimeSpan.MaxValue };
        var counter = new CountingClock();
        var whole = New().SolveWithin(new Limits(options, CancellationToken.None, counter));
        Assert.Equal(SolveStatus.Optimal, whole.Status);
        Assert.InRange(counter.Readings, 6 * whole.Iterations, int.MaxValue);

        List<ConicSolution> stopped = [];
        for (int place = 0; place < Places; place++)
        {
            var clock = new CountingClock();
            int limit = 1 + (3 * counter.Readings * place / (4 * Places));
            var limits = new Limits(options with { TimeLimit = TimeSpan.FromTicks(limit) }, CancellationToken.None, clock);
            stopped.Add(New().SolveWithin(limits));

            // What is left is a reading for each item of a job, and a few to write the answer.
            Assert.InRange(clock.Readings - limit, 0, 40);
        }

        Assert.All(stopped, solution => Assert.Equal(SolveStatus.TimeLimit, solution.Status));
        Assert.All(stopped, solution => Assert.All(solution.Variables, x => Assert.True(double.IsFinite(x))));
        Assert.InRange(stopped[^1].Iterations, 1, whole.Iterations - 1);
        Assert.All(stopped[^1].DimacsErrors, error => Assert.True(double.IsFinite(error)));
    }

    [Fact]
    public void AStopWithinAStepGivesTheIterateBeforeIt()
    {
        using var source = new CancellationTokenSource();
        var program = ChordedCycle(200);
        var expected = program.Solve(new() { MaxIterations = 3, Threads = 1 });

        // After an iterate is reported, the solver reads the clock once more before it starts on the next step.
        int cancelAt = int.MaxValue;
        var clock = new CountingClock();
        clock.OnReading = () =>
        {
            if (clock.Readings >= cancelAt)
            {
                source.Cancel();
            }
        };
        var options = new SolverOptions
        {
            Threads = 1,
            TimeLimit = TimeSpan.MaxValue,
            Progress = info => cancelAt = info.Iteration == 3 ? clock.Readings + 2 : cancelAt,
        };
        var solution = program.SolveWithin(new Limits(options, source.Token, clock));

        Assert.Equal((SolveStatus.Cancelled, 3), (solution.Status, solution.Iterations));
        Assert.Equal(expected.Variables, solution.Variables);
        Assert.Equal(expected.DimacsErrors, solution.DimacsErrors);
    }

    [Fact]
    public void AStopBeforeAnyIterateGivesZerosAndLeavesTheProgramWhole()
    {
        var program = DenseLp(150, 500);

        var solution = program.Solve(cancellationToken: new CancellationToken(canceled: true));

        Assert.Equal((SolveStatus.Cancelled, 0, 0.0), (solution.Status, solution.Iterations, solution.PrimalObjective));
        Assert.Equal(new double[500], solution.Variables);
        Assert.Equal((150, 0.0), (solution.Dual(0).RowCount, solution.Dual(0).FrobeniusNorm()));
        Assert.Equal(Enumerable.Repeat(double.PositiveInfinity, 6), solution.DimacsErrors);
        Assert.Equal(DenseLp(150, 500).Solve().Variables, program.Solve().Variables);
    }

    [Fact]
    public void AnInterruptedSortLosesNoEntry()
    {
        var random = new Random(1);
        Entry[] entries = [.. Enumerable.Range(0, 200_000).Select(i => new Entry(random.Next(999), random.Next(99), 99, i))];
        var expected = EntrySort.Normalize([.. entries]);
        for (int stopAt = 1; stopAt <= 4; stopAt++)
        {
            Entry[] scratch = [.. entries];
            int tests = 0;
            using (Interruption.Watch(() => ++tests >= stopAt))
            {
                Assert.Throws<InterruptedException>(() => EntrySort.Normalize(scratch));
            }

            Assert.True(expected.AsSpan().SequenceEqual(EntrySort.Normalize(scratch)));
        }
    }

    [Fact]
    public void TheCallersOwnWorkInAProgressReportIsNotInterrupted()
    {
        using var source = new CancellationTokenSource();
        var matrix = MathNet.Numerics.LinearAlgebra.Complex.DenseMatrix.Create(200, 200, 1);
        double largest = 0;
        void Report(IterationInfo info)
        {
            source.Cancel();
            largest = Eigensystem.Of(matrix).Values[^1];
        }

        var solution = ChordedCycle(5).Solve(new() { Progress = Report }, source.Token);

        Assert.Equal(SolveStatus.Cancelled, solution.Status);
        Assert.Equal(200, largest, 1e-10);
    }

    /// <summary>Minimise cᵀx subject to Ax = A1 and x ≥ 0, with the entries given by rows, so they need sorting.</summary>
    private static ConicProgram DenseLp(int rows, int columns)
    {
        var random = new Random(1);
        var program = new ConicProgram(columns, new Cone(ConeKind.Zero, rows), new Cone(ConeKind.Nonnegative, columns));
        for (int entry = 0; entry < rows * columns; entry++)
        {
            double value = random.NextDouble() - 0.5;
            program.AddCoefficient(0, entry % columns, entry / columns, value);
            program.AddConstant(0, entry / columns, -value);
        }

        for (int j = 0; j < columns; j++)
        {
            program.AddCoefficient(1, j, j, 1);
            program.SetCost(j, 1 + random.NextDouble());
        }

        return program;
    }

    /// <summary>The dual of the relaxed maximum cut of a cycle with so many chords that it stays one block.</summary>
    private static ConicProgram ChordedCycle(int order)
    {
        var program = new ConicProgram(order, new Cone(ConeKind.Symmetric, order));
        for (int i = 0; i < order; i++)
        {
            program.SetCost(i, 1);
            program.AddCoefficient(0, i, i, i, 1);
            for (int hop = 1; hop < order / 2; hop *= 2)
            {
                program.AddConstant(0, i, (i + hop) % order, 1 + (i % 3));
            }
        }

        return program;
    }

    private sealed class CountingClock : TimeProvider
    {
        private int readings;

        public int Readings => readings;

        public Action? OnReading { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp()
        {
            int now = Interlocked.Increment(ref readings);
            OnReading?.Invoke();
            return now;
        }
    }
}
