using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SparrowSdp.Sparrow.Numerics;

/// <summary>Shorthand for vector loops. Loads and stores are unchecked, so callers keep to padded columns.</summary>
internal static class Simd
{
    public static int Width => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(double[] array, int index) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(array), (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Broadcast(double[] array, int index) =>
        new(Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nuint)index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(double[] array, int index, Vector<double> value) =>
        value.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(array), (nuint)index);

    /// <summary>ab + c, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Fma(Vector<double> a, Vector<double> b, Vector<double> c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredMagnitude(this Complex z) => (z.Real * z.Real) + (z.Imaginary * z.Imaginary);

    /// <summary>Re(x̄y).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double RealDot(Complex x, Complex y) => (x.Real * y.Real) + (x.Imaginary * y.Imaginary);
}
