using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SparrowSdp.Sdp.Dense.Simd;

/// <summary>Four doubles: AVX2.</summary>
internal readonly unsafe struct Simd256 : ISimd<Lanes>
{
    public static bool HasManyRegisters => Avx512F.VL.IsSupported;

    public static Lanes Broadcast(double value) => Vector256.Create(value);

    public static Lanes Load(double* source) => Vector256.Load(source);

    public static void Store(double* target, Lanes value) => value.Store(target);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Mask(int count) => Vector256.LessThan(Lanes.Indices, Vector256.Create((double)count));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Load(double* source, Lanes mask) =>
        Avx.IsSupported ? Avx.MaskLoad(source, mask) : Emulated.Load(source, mask);

    [MethodImpl(AggressiveInlining)]
    public static void Store(double* target, Lanes value, Lanes mask)
    {
        if (Avx.IsSupported)
        {
            Avx.MaskStore(target, mask, value);
        }
        else
        {
            Emulated.Store(target, value, mask);
        }
    }

    public static Lanes Select(Lanes mask, Lanes selected, Lanes others) => Vector256.ConditionalSelect(mask, selected, others);

    public static Lanes Add(Lanes a, Lanes b) => a + b;

    public static Lanes Multiply(Lanes a, Lanes b) => a * b;

    public static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) => Vector256.MultiplyAddEstimate(a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static Lanes MultiplySubtract(Lanes a, Lanes b, Lanes c) =>
        Fma.IsSupported ? Fma.MultiplyAddNegated(a, b, c) : Vector256.MultiplyAddEstimate(-a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static Lanes MaxAbs(Lanes largest, Lanes a) => Vector256.Max(largest.AsInt64(), Vector256.Abs(a).AsInt64()).AsDouble();

    public static double Sum(Lanes a) => Vector256.Sum(a);

    [MethodImpl(AggressiveInlining)]
    public static double Lane(Lanes a, int index) => a.GetElement(index);

    [MethodImpl(AggressiveInlining)]
    public static void Transpose(double* source, nint stride, int rows, int columns, Lanes* target)
    {
        if (!Avx.IsSupported)
        {
            Emulated.Transpose(source, stride, rows, columns, target);
            return;
        }

        const byte LowHalves = 0x20, HighHalves = 0x31;
        var mask = Mask(rows);
        Lanes a = Load(source, mask), b = Load(source + Math.Min(1, columns - 1) * stride, mask);
        Lanes c = Load(source + Math.Min(2, columns - 1) * stride, mask), d = Load(source + (columns - 1) * stride, mask);
        Lanes abEven = Avx.UnpackLow(a, b), abOdd = Avx.UnpackHigh(a, b);
        Lanes cdEven = Avx.UnpackLow(c, d), cdOdd = Avx.UnpackHigh(c, d);
        target[0] = Avx.Permute2x128(abEven, cdEven, LowHalves);
        target[1] = Avx.Permute2x128(abOdd, cdOdd, LowHalves);
        target[2] = Avx.Permute2x128(abEven, cdEven, HighHalves);
        target[3] = Avx.Permute2x128(abOdd, cdOdd, HighHalves);
    }
}
