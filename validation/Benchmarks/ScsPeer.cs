using System.Numerics;
using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>What SCS found, and the median seconds of its setup and solve by its own clock.</summary>
internal sealed record ScsResult(string Version, string Status, double Objective, int Iterations, double Seconds);

/// <summary>Hands gridless SPARROW to SCS, through a Python script.</summary>
internal static class ScsPeer
{
    private const string Script = "run_scs.py", DataFile = "data.json";

    /// <param name="python">One with SCS 3.3 or later.</param>
    /// <param name="b">A factor of the covariance, with a row for each point of the lattice.</param>
    /// <param name="width">The points in a row of the lattice: all of them for a line.</param>
    /// <param name="lambda">The regularisation.</param>
    /// <param name="tolerance">For SCS.</param>
    /// <param name="limit">For each solve.</param>
    public static ScsResult Time(string python, Matrix<Complex> b, int width, double lambda, double tolerance, TimeSpan limit)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder[DataFile], JsonSerializer.Serialize(new
        {
            width,
            lambda,
            real = b.EnumerateRows().Select(row => row.Select(entry => entry.Real)),
            imaginary = b.EnumerateRows().Select(row => row.Select(entry => entry.Imaginary)),
        }));
        using (var source = typeof(ScsPeer).Assembly.GetManifestResourceStream(typeof(ScsPeer), Script)!)
        using (var copy = File.Create(folder[Script]))
        {
            source.CopyTo(copy);
        }

        string output = new Child(python, folder[Script], folder[DataFile], $"{tolerance}", $"{limit.TotalSeconds}").Output();
        return JsonSerializer.Deserialize<ScsResult>(output, JsonSerializerOptions.Web)!;
    }
}
