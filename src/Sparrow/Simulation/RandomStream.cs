using System.Numerics;

namespace SparrowSdp.Sparrow.Simulation;

/// <summary>
/// Random numbers that depend on the seed, the trial and the purpose alone, on every runtime: a counter passed through
/// SplitMix64's mixing function.
/// </summary>
internal sealed class RandomStream(long seed, long trial, int purpose = 0)
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    private readonly ulong key = Mix(Mix(Mix((ulong)seed + Golden) + (ulong)trial) + (ulong)purpose);
    private ulong counter;

    /// <summary>Uniform on [0, 1).</summary>
    public double Uniform() => (Mix(key + (++counter * Golden)) >> 11) / (double)(1UL << 53);

    public double Uniform(double from, double to) => from + ((to - from) * Uniform());

    /// <summary>Circular complex Gaussian with unit power.</summary>
    public Complex Gaussian() => Complex.FromPolarCoordinates(Math.Sqrt(-Math.Log(1 - Uniform())), 2 * Math.PI * Uniform());

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
