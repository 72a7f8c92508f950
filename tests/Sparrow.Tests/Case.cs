using System.Globalization;
using System.Numerics;
using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Sparrow.Tests;

/// <summary>Simulated snapshots in Cases/, with optima found by another implementation and confirmed by CSDP.</summary>
internal sealed record Case(
    double[] Positions, double[] TrueFrequencies, double NoisePower, double Objective, double Grid1000Objective, Atom[]? Atoms)
{
    private static readonly string Folder = Path.Join(AppContext.BaseDirectory, "Cases");

    public static Dictionary<string, Case> All { get; } = JsonSerializer.Deserialize<Dictionary<string, Case>>(
        File.ReadAllText(Path.Join(Folder, "expected.json")), JsonSerializerOptions.Web)!;

    public DirectionOptions Options => new() { Positions = Positions, NoisePower = NoisePower, Refine = false, Threads = 1 };

    public static Matrix<Complex> Snapshots(string name) => Matrix<Complex>.Build.DenseOfRows(
        File.ReadLines(Path.Join(Folder, name + ".csv")).Select(line => line.Split(',').Select(Parse)));

    private static Complex Parse(string text)
    {
        int sign = text.LastIndexOfAny(['+', '-']);
        return new(double.Parse(text[..sign], CultureInfo.InvariantCulture),
            double.Parse(text[sign..^1], CultureInfo.InvariantCulture));
    }
}
