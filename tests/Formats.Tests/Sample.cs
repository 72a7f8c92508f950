using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Formats.Tests;

/// <summary>The files that Samples/make.py wrote, and the numbers in them.</summary>
internal static class Sample
{
    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "Samples");

    public static string File(string name) => Path.Combine(Folder, name);

    public static TheoryData<string> Named(string pattern) =>
        [.. Directory.GetFiles(Folder, pattern).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    public static Complex Value(int frame, int row, int column) => new(10 * frame + row + column / 4.0, row - 2 * column);

    public static Matrix<Complex> Frame(int frame = 0) => Matrix<Complex>.Build.Dense(3, 4, (i, j) => Value(frame, i, j));
}
