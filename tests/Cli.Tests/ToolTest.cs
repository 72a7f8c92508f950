using System.Numerics;
using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Formats;

namespace SparrowSdp.Cli.Tests;

/// <summary>Tests of the tool, each in a folder of its own.</summary>
public abstract class ToolTest : IDisposable
{
    /// <summary>The true angles in the README's example.</summary>
    private protected static readonly double[] ExampleAngles = [-20, -12];

    private protected static string Example => Shipped("two-sources.csv");

    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static string Shipped(string name) => Path.Join(AppContext.BaseDirectory, "examples", name);

    /// <summary>Runs a command on a file. Options are split at spaces; paths, which may hold some, follow them.</summary>
    private protected static ToolRun Run(string command, string file, string options = "", params string[] rest) =>
        ToolRun.Of([command, file, .. Words(options), .. rest]);

    private protected static JsonElement Estimate(string file, string options = "", params string[] rest) =>
        Run("estimate", file, "--json " + options, rest).Answer();

    private protected static string[] Words(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private protected string Simulate(string options, string name = "snapshots.csv")
    {
        ToolRun.Of(["simulate", .. Words(options), "--output", Folder[name]]).Succeeded();
        return Folder[name];
    }

    private protected string Save(Matrix<Complex> matrix, string name = "matrix.csv")
    {
        MatrixWriter.Write(Folder[name], matrix);
        return Folder[name];
    }
}
