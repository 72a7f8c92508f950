using System.Numerics;
using System.Text;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Formats.Tests;

/// <summary>Gives each test a folder of its own.</summary>
public abstract class FileTest : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("sparrow").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static void AssertRefused(Action read, params string[] parts)
    {
        string message = Assert.Throws<DataFileException>(read).Message;
        Assert.All(parts, part => Assert.Contains(part, message, StringComparison.Ordinal));
    }

    protected static Matrix<Complex> Rows(params Complex[][] rows) => Matrix<Complex>.Build.DenseOfRowArrays(rows);

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Write(byte[] content, string name = "data.bin")
    {
        File.WriteAllBytes(PathOf(name), content);
        return PathOf(name);
    }

    protected string Write(string text, string name = "data.csv") => Write(Encoding.UTF8.GetBytes(text), name);
}
