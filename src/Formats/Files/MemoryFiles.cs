using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Formats.Arrays;

namespace SparrowSdp.Formats;

/// <summary>
/// Arrays that stand in for files, under made-up paths. The C interface runs the tool's own commands on them, so every option
/// that names a data file also takes an array from Python, Octave or C.
/// </summary>
internal sealed class MemoryFiles
{
    private static readonly AsyncLocal<MemoryFiles?> Mounted = new();

    /// <summary>For each path that can be read, the variables that a MAT-file of that name would hold.</summary>
    public Dictionary<string, List<Variable>> Inputs { get; } = [];

    /// <summary>For each path that can be written, the matrix; null until it is written.</summary>
    public Dictionary<string, Matrix<Complex>?> Outputs { get; } = [];

    /// <summary>Null for a path on disk.</summary>
    public static List<Variable>? InputAt(string path) => Mounted.Value?.Inputs.GetValueOrDefault(path);

    /// <summary>The outputs in force, if the path is one of them.</summary>
    public static Dictionary<string, Matrix<Complex>?>? OutputsWith(string path) =>
        path is not null && Mounted.Value?.Outputs is { } outputs && outputs.ContainsKey(path) ? outputs : null;

    /// <summary>Runs work that sees these files, as do the tasks that it starts. No other thread does.</summary>
    public T Mount<T>(Func<T> work)
    {
        var before = Mounted.Value;
        Mounted.Value = this;
        try
        {
            return work();
        }
        finally
        {
            Mounted.Value = before;
        }
    }
}
