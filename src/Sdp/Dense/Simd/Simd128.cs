using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = System.Runtime.Intrinsics.Vector128<double>;

namespace SparrowSdp.Sdp.Dense.Simd;

/// <summary>Two doubles: Arm's NEON, SSE, or software where there are no vector instructions.</summary>
internal readonly unsafe struct Simd128 : ISimd<Lanes>
{
    public static bool HasManyRegisters => AdvSimd.Arm64.IsSupported;

    public static Lanes Broadcast(double value) => Vector128.Create(value);

    public static Lanes Load(double* source) => Vector128.Load(source);

    public static void Store(double* target, Lanes value) => value.Store(target);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Mask(int count) => Vector128.LessThan(Lanes.Indices, Vector128.Create((double)count));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Load(double* source, Lanes mask) =>
        mask.AsInt64().GetElement(1) != 0 ? Load(source) : Vector128.CreateScalar(*source);

    [MethodImpl(AggressiveInlining)]
    public static void Store(double* target, Lanes value, Lanes mask)
    {
        if (mask.AsInt64().GetElement(1) != 0)
        {
            value.Store(target);
        }
        else
        {
            *target = value.ToScalar();
        }
    }

    public static Lanes Select(Lanes mask, Lanes selected, Lanes others) => Vector128.ConditionalSelect(mask, selected, others);

    public static Lanes Add(Lanes a, Lanes b) => a + b;

    public static Lanes Multiply(Lanes a, Lanes b) => a * b;

    public static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) => Vector128.MultiplyAddEstimate(a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static Lanes MultiplySubtract(Lanes a, Lanes b, Lanes c) =>
        Fma.IsSupported ? Fma.MultiplyAddNegated(a, b, c) : Vector128.MultiplyAddEstimate(-a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static Lanes MaxAbs(Lanes largest, Lanes a) => Vector128.Max(largest.AsInt64(), Vector128.Abs(a).AsInt64()).AsDouble();

    public static double Sum(Lanes a) => Vector128.Sum(a);

    [MethodImpl(AggressiveInlining)]
    public static double Lane(Lanes a, int index) => a.GetElement(index);

    [MethodImpl(AggressiveInlining)]
    public static void Transpose(double* source, nint stride, int rows, int columns, Lanes* target)
    {
        var last = source + (columns - 1) * stride;
        target[0] = Vector128.Create(source[0], last[0]);
        target[1] = Vector128.Create(source[rows - 1], last[rows - 1]);
    }
}
