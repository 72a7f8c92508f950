using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SparrowSdp.Numerics;

/// <summary>Shorthand for vector loops. Loads and stores are unchecked, so callers keep to padded columns.</summary>
internal static class VectorLoops
{
    /// <summary>For a vector loop. It cannot be precompiled, and would run many times slower for a run's first second.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization;

    public static int Width => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(double[] array, int index) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(array), (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(double[] array, int index, Vector<double> value) =>
        value.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(array), (nuint)index);

    /// <summary>ab + c, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, Vector<double> b, Vector<double> c) => Vector.MultiplyAddEstimate(a, b, c);

    /// <summary>The sums of the lanes of two vectors, together. For a short column they are most of the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Sums(Vector<double> re, Vector<double> im)
    {
        if (!Avx.IsSupported || Width != Vector256<double>.Count)
        {
            return new(Vector.Sum(re), Vector.Sum(im));
        }

        Vector256<double> a = re.AsVector256(), b = im.AsVector256();
        Vector128<double> x = a.GetLower() + a.GetUpper(), y = b.GetLower() + b.GetUpper();
        var both = Sse2.UnpackLow(x, y) + Sse2.UnpackHigh(x, y);
        return new(both[0], both[1]);
    }

    /// <summary>
    /// sin and cos of 2π·turns, to about 1e-15: Taylor's series for a quarter of the angle, doubled twice. The runtime's vector
    /// version is several times slower, and steering vectors are much of the work on a long array.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<double> Sin, Vector<double> Cos) SinCosOfTurns(Vector<double> turns)
    {
        Vector<double> x = (turns - Vector.Round(turns)) * (Math.PI / 2), u = -x * x;
        var sin = Fma(Fma(Fma(new(1 / 1307674368000.0), u, new(1 / 6227020800.0)), u, new(1 / 39916800.0)), u, new(1 / 362880.0));
        var cos =
            Fma(Fma(Fma(new(1 / 20922789888000.0), u, new(1 / 87178291200.0)), u, new(1 / 479001600.0)), u, new(1 / 3628800.0));
        sin = Fma(Fma(Fma(Fma(sin, u, new(1 / 5040.0)), u, new(1 / 120.0)), u, new(1 / 6.0)), u * x, x);
        cos = Fma(Fma(Fma(Fma(Fma(cos, u, new(1 / 40320.0)), u, new(1 / 720.0)), u, new(1 / 24.0)), u, new(0.5)), u, new(1.0));
        (sin, cos) = (2 * sin * cos, (cos - sin) * (cos + sin));
        return (2 * sin * cos, (cos - sin) * (cos + sin));
    }
}
