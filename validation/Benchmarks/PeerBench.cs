using System.Text.RegularExpressions;
using SparrowSdp.Sdp;

namespace SparrowSdp.Validation.Benchmarks;

/// <summary>A peer's seconds less its start-up, or NaN if they were lost in its noise, and what the peer printed.</summary>
internal sealed record PeerResult(double Seconds, string Output);

/// <summary>Times other solvers as processes, in a temporary folder.</summary>
internal sealed partial class PeerBench : IDisposable
{
    // Minimise x subject to [x, −1; −1, x] ⪰ 0.
    private const string Trivial = "1\n1\n2\n1\n0 1 1 2 1\n1 1 1 1 1\n1 1 2 2 1\n";
    private const string TrivialFile = "trivial.dat-s";

    private readonly ScratchFolder folder = new();
    private readonly int threads;

    public PeerBench(int threads)
    {
        this.threads = threads;
        File.WriteAllText(folder[TrivialFile], Trivial);
        Peer.WriteSettings(folder);
    }

    /// <summary>The BLAS that a peer runs on, and the processor whose kernels that picked.</summary>
    /// <exception cref="IOException">The peer is missing, or does not run on OpenBLAS.</exception>
    public string Blas(Peer peer)
    {
        // Only a running OpenBLAS answers this variable, and it does so when linked statically too, as in Debian's SDPA.
        var run = (Command(peer, TrivialFile) with { Variables = [("OPENBLAS_VERBOSE", "2")] }).Run();
        string core = CoreLine().Match(run.Error).Groups[1].Value, library = LinkedBlas(peer) ?? "a static OpenBLAS";
        return core.Length > 0 && library.Contains("openblas", StringComparison.OrdinalIgnoreCase)
            ? $"{library}, core type {core}"
            : throw new IOException(
                $"{peer.Name} does not run on OpenBLAS, and the reference BLAS would flatter us. Install libopenblas0-pthread.");
    }

    /// <summary>Writes a program as a real SDPA file, in place of the last one, and returns its path.</summary>
    public string Export(ConicProgram program)
    {
        string path = folder["exported.dat-s"];
        using var writer = File.CreateText(path);
        SdpaFile.Write(writer, program);
        return path;
    }

    /// <summary>Runs the file and the trivial problem in turns. Null if a run took longer than the limit.</summary>
    public PeerResult? Time(Peer peer, string path, double budget, TimeSpan? limit = null)
    {
        Child trivial = Command(peer, TrivialFile), real = Command(peer, Path.GetFullPath(path));
        string output = "";
        try
        {
            var (startUp, total) = Timing.InTurns(() => trivial.Run(), () => output = real.Run(limit).Output, budget);
            return new(total > startUp ? total - startUp : double.NaN, output);
        }
        catch (TimeoutException)
        {
            return null;
        }
    }

    /// <summary>A peer's process for one file.</summary>
    public Child Command(Peer peer, string file) =>
        new(peer.Program, peer.Arguments(file, threads)) { Folder = folder.Path, Threads = threads };

    public void Dispose() => folder.Dispose();

    private static string? LinkedBlas(Peer peer)
    {
        string libraries = new Child("sh", "-c", "ldd \"$(command -v \"$0\")\"", peer.Program).Run().Output;
        return BlasLine().Match(libraries) is { Success: true } line
            ? new Child("realpath", line.Groups[1].Value).Output().Trim()
            : null;
    }

    [GeneratedRegex(@"^Core: (\S+)", RegexOptions.Multiline)]
    private static partial Regex CoreLine();

    [GeneratedRegex(@"libblas\.so\S* => (\S+)")]
    private static partial Regex BlasLine();
}
