using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SparrowSdp.Numerics.Dense.Simd;

/// <summary>Four doubles: AVX2.</summary>
internal readonly unsafe struct Simd256 : ISimd<Lanes>
{
    public static bool HasManyRegisters => Avx512F.VL.IsSupported;

    public static Lanes Broadcast(double value) => Vector256.Create(value);

    public static Lanes Load(double* source) => Vector256.Load(source);

    public static void Store(double* target, Lanes value) => value.Store(target);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Mask(int count) => Vector256.LessThan(Vector256<long>.Indices, Vector256.Create((long)count)).AsDouble();

    [MethodImpl(AggressiveInlining)]
    public static Lanes Load(double* source, Lanes mask) =>
        Avx.IsSupported ? Avx.MaskLoad(source, mask) : Emulated.Load(source, mask);

    /// <summary>
    /// A mask selects leading lanes, so plain stores can do this. AVX's masked store takes twenty cycles on AMD's processors.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Store(double* target, Lanes value, Lanes mask)
    {
        uint lanes = mask.ExtractMostSignificantBits();
        if (lanes == 0b1111)
        {
            value.Store(target);
        }
        else if (lanes >= 0b0011)
        {
            value.GetLower().Store(target);
            if (lanes == 0b0111)
            {
                target[2] = value.GetUpper().ToScalar();
            }
        }
        else if (lanes != 0)
        {
            *target = value.ToScalar();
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

    public static double First(Lanes a) => a.ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static Lanes Spread(Lanes a, int lane) => Vector256.ShuffleNative(a, Vector256.Create((long)lane));

    [MethodImpl(AggressiveInlining)]
    public static void Transpose<TTarget>(double* source, nint stride, int rows, int columns, ref TTarget target)
        where TTarget : struct, ILineTarget<Lanes>
    {
        if (!Avx.IsSupported)
        {
            Emulated.Transpose<Lanes, TTarget>(source, stride, rows, columns, ref target);
            return;
        }

        const byte LowHalves = 0x20, HighHalves = 0x31;
        var mask = Mask(rows);
        var a = Load(source, mask);
        var b = columns > 1 ? Load(source + stride, mask) : default;
        var c = columns > 2 ? Load(source + 2 * stride, mask) : default;
        var d = columns > 3 ? Load(source + 3 * stride, mask) : default;
        Lanes abEven = Avx.UnpackLow(a, b), abOdd = Avx.UnpackHigh(a, b);
        Lanes cdEven = Avx.UnpackLow(c, d), cdOdd = Avx.UnpackHigh(c, d);
        target.Put(0, Avx.Permute2x128(abEven, cdEven, LowHalves));
        target.Put(1, Avx.Permute2x128(abOdd, cdOdd, LowHalves));
        target.Put(2, Avx.Permute2x128(abEven, cdEven, HighHalves));
        target.Put(3, Avx.Permute2x128(abOdd, cdOdd, HighHalves));
    }
}
