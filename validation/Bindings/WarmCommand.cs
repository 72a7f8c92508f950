using System.CommandLine;
using System.Globalization;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Formats;
using SparrowSdp.Sdp;
using SparrowSdp.Sparrow;
using SparrowSdp.Validation.Benchmarks;

namespace SparrowSdp.Validation.Bindings;

/// <summary>
/// Prints the median seconds of one warm library call in C#, which measure.py compares with Python's. The two take turns: each
/// line of input asks for one, and gives its length in seconds.
/// </summary>
internal static class WarmCommand
{
    public static Command Create()
    {
        var call = new Argument<string>("CALL").AcceptOnlyFromAmong("estimate", "spectrum", "solve");
        var file = new Argument<string>("FILE");
        var command = new Command("warm") { call, file };
        command.Hidden = true;
        command.SetAction(arguments =>
        {
            var action = Prepare(arguments.GetRequiredValue(call), arguments.GetRequiredValue(file));
            Timing.WarmUp(action);
            while (Console.ReadLine() is { } budget)
            {
                Console.WriteLine(Timing.Median(action, double.Parse(budget, CultureInfo.InvariantCulture)));
            }
        });
        return command;
    }

    /// <summary>Like Python's, each call starts from an array in memory.</summary>
    private static Action Prepare(string call, string path)
    {
        var data = DataFile.ReadMatrix(path);
        var series = data.ToColumnMajorArray();
        return call switch
        {
            "estimate" => () => Directions.Estimate(data, new DirectionOptions { Threads = 1 }),
            "spectrum" => () => Spectrum.Estimate(series),
            _ => () => SolveMaxCut(data),
        };
    }

    /// <summary>Maximises Σyᵢ subject to C − diag(y) ⪰ 0, for the symmetric part of C.</summary>
    private static void SolveMaxCut(Matrix<Complex> cost)
    {
        var program = new ConicProgram(cost.RowCount, new Cone(ConeKind.Symmetric, cost.RowCount));
        for (int i = 0; i < cost.RowCount; i++)
        {
            program.SetCost(i, -1);
            program.AddCoefficient(0, i, i, i, -1);
            for (int j = 0; j <= i; j++)
            {
                program.AddConstant(0, i, j, (cost[i, j] + cost[j, i]) / 2);
            }
        }

        // Python's result holds the multiplier too.
        program.Solve(new SolverOptions { Threads = 1 }).Dual(0);
    }
}
