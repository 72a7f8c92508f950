namespace SparrowSdp.Validation.Benchmarks;

/// <summary>A temporary folder, deleted on disposal.</summary>
internal sealed class ScratchFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("sparrow-benchmark");

    public string Path => folder.FullName;

    public string this[string name] => System.IO.Path.Join(Path, name);

    public void Dispose() => folder.Delete(recursive: true);
}
