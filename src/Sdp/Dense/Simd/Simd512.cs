using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace SparrowSdp.Sdp.Dense.Simd;

/// <summary>Eight doubles: AVX-512.</summary>
internal readonly unsafe struct Simd512 : ISimd<Lanes>
{
    public static bool HasManyRegisters => true;

    public static Lanes Broadcast(double value) => Vector512.Create(value);

    public static Lanes Load(double* source) => Vector512.Load(source);

    public static void Store(double* target, Lanes value) => value.Store(target);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Mask(int count) => Vector512.LessThan(Lanes.Indices, Vector512.Create((double)count));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Load(double* source, Lanes mask) =>
        Avx512F.IsSupported ? Avx512F.MaskLoad(source, mask, Lanes.Zero) : Emulated.Load(source, mask);

    [MethodImpl(AggressiveInlining)]
    public static void Store(double* target, Lanes value, Lanes mask)
    {
        if (Avx512F.IsSupported)
        {
            Avx512F.MaskStore(target, mask, value);
        }
        else
        {
            Emulated.Store(target, value, mask);
        }
    }

    public static Lanes Select(Lanes mask, Lanes selected, Lanes others) => Vector512.ConditionalSelect(mask, selected, others);

    public static Lanes Add(Lanes a, Lanes b) => a + b;

    public static Lanes Multiply(Lanes a, Lanes b) => a * b;

    public static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) => Vector512.MultiplyAddEstimate(a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static Lanes MultiplySubtract(Lanes a, Lanes b, Lanes c) =>
        Avx512F.IsSupported ? Avx512F.FusedMultiplyAddNegated(a, b, c) : Vector512.MultiplyAddEstimate(-a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static Lanes MaxAbs(Lanes largest, Lanes a) => Vector512.Max(largest.AsInt64(), Vector512.Abs(a).AsInt64()).AsDouble();

    public static double Sum(Lanes a) => Vector512.Sum(a);

    [MethodImpl(AggressiveInlining)]
    public static double Lane(Lanes a, int index) => Vector512.ShuffleNative(a, Vector512.Create((long)index)).ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static void Transpose(double* source, nint stride, int rows, int columns, Lanes* target)
    {
        if (!Avx512F.IsSupported)
        {
            Emulated.Transpose(source, stride, rows, columns, target);
            return;
        }

        // Columns past the last repeat it. Three rounds of shuffles interleave single lanes, then pairs, then fours.
        var mask = Mask(rows);
        var last = source + (columns - 1) * stride;
        Interleave(ref source, stride, last, mask, out var even01, out var odd01);
        Interleave(ref source, stride, last, mask, out var even23, out var odd23);
        Interleave(ref source, stride, last, mask, out var even45, out var odd45);
        Interleave(ref source, stride, last, mask, out var even67, out var odd67);
        Gather(even01, even23, even45, even67, target);
        Gather(odd01, odd23, odd45, odd67, target + 1);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Interleave(ref double* source, nint stride, double* last, Lanes mask, out Lanes even, out Lanes odd)
    {
        var first = Load(source < last ? source : last, mask);
        source += stride;
        var second = Load(source < last ? source : last, mask);
        source += stride;
        even = Avx512F.UnpackLow(first, second);
        odd = Avx512F.UnpackHigh(first, second);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Gather(Lanes a, Lanes b, Lanes c, Lanes d, Lanes* target)
    {
        const byte EvenPairs = 0b10_00_10_00, OddPairs = 0b11_01_11_01;
        Lanes abEven = Avx512F.Shuffle4x128(a, b, EvenPairs), abOdd = Avx512F.Shuffle4x128(a, b, OddPairs);
        Lanes cdEven = Avx512F.Shuffle4x128(c, d, EvenPairs), cdOdd = Avx512F.Shuffle4x128(c, d, OddPairs);
        target[0] = Avx512F.Shuffle4x128(abEven, cdEven, EvenPairs);
        target[2] = Avx512F.Shuffle4x128(abOdd, cdOdd, EvenPairs);
        target[4] = Avx512F.Shuffle4x128(abEven, cdEven, OddPairs);
        target[6] = Avx512F.Shuffle4x128(abOdd, cdOdd, OddPairs);
    }
}
