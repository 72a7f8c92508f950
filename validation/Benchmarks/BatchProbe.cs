using System.CommandLine;
using System.Text.Json;
using SparrowSdp.Cli;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>
/// The seconds that <c>sparrow estimate</c> takes over a batch once it is warm. It is measured in a process of its own, which
/// like the tool's does not profile its methods.
/// </summary>
internal sealed record BatchProbe(double OneThread, double TwoThreads)
{
    public const int Frames = 400, Sensors = 16;

    private const string CommandName = "batch-probe";

    public static BatchProbe Run() => JsonSerializer.Deserialize<BatchProbe>(
        (Child.Self(CommandName) with { Variables = [("DOTNET_TieredPGO", "0")] }).Output())!;

    /// <summary>The child's side of <see cref="Run"/>.</summary>
    public static Command CreateCommand()
    {
        var command = new Command(CommandName) { Hidden = true };
        command.SetAction(_ => Findings.Of(_ => Console.WriteLine(JsonSerializer.Serialize(Measure()))));
        return command;
    }

    private static BatchProbe Measure()
    {
        using var folder = new ScratchFolder();
        var (scene, path) = (new Workload(Sensors, 50).Scene, folder["batch.npy"]);
        MatrixWriter.Write(path, Enumerable.Range(0, Frames).Select(frame => scene.Simulate(1, frame)), Frames);
        Action alone = () => Estimate(path, 1), shared = () => Estimate(path, 2);
        Timing.WarmUp(alone + shared);
        var (one, two) = Timing.InTurns(alone, shared, budget: 20);
        return new(one, two);
    }

    private static void Estimate(string path, int threads)
    {
        using var errors = new StringWriter();
        if (Tool.Run(["estimate", path, "--json", "--threads", $"{threads}"], new Terminal(TextWriter.Null, errors)) != 0)
        {
            throw new IOException($"The batch failed: {errors}");
        }
    }
}
