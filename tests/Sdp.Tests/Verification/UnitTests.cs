using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Validation.Planted;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Sdp.Tests.Verification;

/// <summary>The answer to a model does not depend on its units or its origin.</summary>
public class UnitTests
{
    private readonly Model model = new();

    public static TheoryData<double> Centres => [0, 1e2, 4e4, 1e5, 3.7e5, 1e6, 5e6];

    [Theory]
    [InlineData(0, 1)]
    [InlineData(12, 1)]
    [InlineData(3, 1e3)]
    [InlineData(12, 1e6)]
    public void PlantedModelsKeepTheirAnswersInAnyDisguise(double decades, double farthest)
    {
        const int Trials = 300;
        var options = new SolverOptions { Threads = 1 };
        int solved = 0;
        for (int seed = 0; seed < Trials; seed++)
        {
            var planted = new PlantedModel(seed, decades, farthest);
            var solution = planted.Solve(options);
            Assert.Equal((seed, null), (seed, planted.Falsehood(solution, options.Tolerance)));
            solved += solution.Status == planted.Expected ? 1 : 0;
        }

        Assert.InRange(solved, 0.99 * Trials, Trials);
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e-6)]
    [InlineData(1e9)]
    public void ExponentialAndPowerConesTakeAnyUnit(double unit)
    {
        const int Functions = 40;
        var best = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense([0.4, 1.3, 0.9]);
        for (int seed = 0; seed < Functions; seed++)
        {
            // The slope at the best point is taken off, which makes that point optimal.
            var (curved, tilted) = (CurvedFunction.Draw(new Random(seed)), new Model());
            var x = tilted.Real(best.Count);
            tilted.Equal(x[0], best[0]);
            tilted.Minimize(curved.Body(x, unit) - curved.Slope(best).ToRowMatrix() * x + 10);

            var solution = tilted.Solve();

            Assert.Equal((seed, SolveStatus.Optimal), (seed, solution.Status));
            Assert.Equal(curved.Value(best) - curved.Slope(best) * best + 10, solution.Objective, 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Centres))]
    public void ASquareThatCannotBeSmallEnoughIsInfeasibleAtAnyCentre(double centre)
    {
        var x = model.Real();
        model.AtMost(SumOfSquares(x - centre), 1);
        model.AtLeast(x, centre + 2);
        model.Minimize(x);

        Assert.Equal(SolveStatus.PrimalInfeasible, model.Solve().Status);
    }

    [Theory]
    [InlineData(480_000, 5_520_000, 0.1)]
    [InlineData(480_000, 5_520_000, 100)]
    [InlineData(-3e4, 7e3, 1e-3)]
    [InlineData(0, 0, 1e-9)]
    public void ADiscKeepsItsRadiusAtMapCoordinates(double east, double north, double radius)
    {
        var d = model.Real(2) - new[] { east, north };
        var disc = model.AtMost(SumOfSquares(d), radius * radius);
        model.Minimize(d[1]);

        var solution = model.Solve();

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Equal(-1, solution.Objective / radius, 1e-6);
        Assert.Equal(-1, solution.ScalarValue(d[1]) / radius, 1e-6);
        Assert.InRange(solution.Violation(disc), 0, 1e-6 * radius * radius);
    }

    [Theory]
    [InlineData(2e-6, 1e-12)]
    [InlineData(2e-9, 1e-18)]
    [InlineData(2e-6, 1e-16)]
    [InlineData(2e3, 1e6)]
    public void ABeamformerMeetsItsTargetInWatts(double gain, double target)
    {
        var h = gain * Matrix<Complex>.Build.Dense(4, 1, (i, _) => Complex.FromPolarCoordinates(0.5, 0.7 * i));
        var w = model.Hermitian(4);
        model.Psd(w);
        model.AtLeast((h.H * w * h).Real(), target);
        model.AtMost(w.Diagonal().Real(), 20);
        model.Minimize(w.Trace().Real());

        var solution = model.Solve();

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Equal(1, solution.Objective / (target / (gain * gain)), 1e-6);
        Assert.Equal(1, solution.ScalarValue(h.H * w * h) / target, 1e-6);
    }

    /// <summary>The peak gain of ω²/(s² + 2ζωs + ω²), by the bounded-real lemma in companion form.</summary>
    [Theory]
    [MemberData(nameof(Resonators))]
    public void AResonanceHasItsPeakAtAnyFrequency(double damping, double frequency)
    {
        double square = frequency * frequency;
        Expression a = new[,] { { 0, 1 }, { -square, -2 * damping * frequency } }, b = new[] { 0, square };
        Expression c = new double[,] { { 1, 0 } }, p = model.Symmetric(2), peak = model.Real();
        model.Psd(p);
        model.Psd(-Block([a.T * p + p * a, p * b, c.T], [b.T * p, -peak, 0], [c, 0, -peak]));
        model.Minimize(peak);

        var solution = model.Solve();

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Equal(1, solution.Objective * 2 * damping * Math.Sqrt(1 - damping * damping), 1e-6);
    }

    /// <summary>
    /// Minimise ½‖x‖² with x ≥ size, in the cone (t + ½, t − ½, x), whose two sides are far apart at the optimum.
    /// </summary>
    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e2)]
    [InlineData(3e3)]
    [InlineData(1e5)]
    [InlineData(1e7)]
    public void ALopsidedConeIsRebalanced(double size)
    {
        const int N = 6;
        var program = new ConicProgram(N + 1, [new Cone(ConeKind.SecondOrder, N + 2), new Cone(ConeKind.Nonnegative, N)]);
        program.SetCost(N, 1);
        program.AddCoefficient(0, N, 0, 1);
        program.AddCoefficient(0, N, 1, 1);
        program.AddConstant(0, 0, 0.5);
        program.AddConstant(0, 1, -0.5);
        for (int j = 0; j < N; j++)
        {
            program.AddCoefficient(0, j, j + 2, 1);
            program.AddCoefficient(1, j, j, 1);
            program.AddConstant(1, j, -size * (j + 1));
        }

        var solution = program.Solve();

        // Once t passes 10⁸, doubles cannot hold t + ½ and t − ½ well enough for DIMACS errors of 10⁻⁸.
        Assert.Contains(solution.Status, (SolveStatus[])[SolveStatus.Optimal, SolveStatus.AlmostOptimal]);
        Assert.Equal(1, solution.PrimalObjective / (0.5 * size * size * N * (N + 1) * (2 * N + 1) / 6), 1e-7);
    }

    /// <summary>x₀ ≥ 2 and xₖ₊₁ ≥ xₖ² are feasible, though only far beyond where the data point.</summary>
    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(8)]
    public void AHugeSolutionIsNotMistakenForNone(int squarings)
    {
        var x = model.Real(squarings + 1);
        model.AtLeast(x[0], 2);
        for (int k = 0; k < squarings; k++)
        {
            model.Psd(Block([x[k + 1], x[k]], [x[k], 1]));
        }

        model.Minimize(x[^1]);

        var solution = model.Solve();

        Assert.NotEqual(SolveStatus.PrimalInfeasible, solution.Status);
        Assert.NotEqual(SolveStatus.DualInfeasible, solution.Status);
        if (squarings <= 5 || solution.Status is SolveStatus.Optimal or SolveStatus.AlmostOptimal)
        {
            Assert.Equal(1, solution.Objective / Math.Pow(2, 1 << squarings), 1e-4);
        }
    }

    public static TheoryData<double, double> Resonators()
    {
        TheoryData<double, double> all = [];
        foreach (double damping in (double[])[0.1, 1e-2, 1e-3, 1e-4])
        {
            Array.ForEach([1, 10, 1e2, 1e3, 1e4], frequency => all.Add(damping, frequency));
        }

        return all;
    }
}
