using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SparrowSdp.Sdp.Dense.Simd;

/// <summary>
/// A piece of a column held in registers: up to four real vectors, or up to two complex ones as (re, im, re, im).
/// </summary>
/// <typeparam name="T">The vector.</typeparam>
/// <typeparam name="TSimd">Its instructions.</typeparam>
/// <typeparam name="TField"><see cref="double"/> or <see cref="Complex"/>.</typeparam>
/// <typeparam name="TCount">Its size is the number of registers.</typeparam>
/// <typeparam name="TEdge"><see cref="Masked"/> or <see cref="Whole"/>.</typeparam>
internal unsafe struct TileColumn<T, TSimd, TField, TCount, TEdge>
    where T : unmanaged
    where TSimd : struct, ISimd<T>
    where TField : struct
    where TCount : unmanaged
    where TEdge : struct
{
    private T _v0, _v1, _v2, _v3;

    // No conditional expression may stand on the right of an assignment to a field: the JIT would then keep the struct in memory.
    [MethodImpl(AggressiveInlining)]
    public void Load(double* p, nint imaginary, T mask)
    {
        _v0 = Load<One>(p, imaginary, mask);
        if (sizeof(TCount) > 1)
        {
            _v1 = Load<Two>(p, imaginary, mask);
        }

        if (sizeof(TCount) > 2)
        {
            _v2 = Load<Three>(p, imaginary, mask);
        }

        if (sizeof(TCount) > 3)
        {
            _v3 = Load<Four>(p, imaginary, mask);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Store(double* p, nint imaginary, T mask)
    {
        Store<One>(p, imaginary, _v0, mask);
        if (sizeof(TCount) > 1)
        {
            Store<Two>(p, imaginary, _v1, mask);
        }

        if (sizeof(TCount) > 2)
        {
            Store<Three>(p, imaginary, _v2, mask);
        }

        if (sizeof(TCount) > 3)
        {
            Store<Four>(p, imaginary, _v3, mask);
        }
    }

    /// <summary>this += a f, for a real f.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(in TileColumn<T, TSimd, TField, TCount, TEdge> a, T f)
    {
        _v0 = TSimd.MultiplyAdd(a._v0, f, _v0);
        if (sizeof(TCount) > 1)
        {
            _v1 = TSimd.MultiplyAdd(a._v1, f, _v1);
        }

        if (sizeof(TCount) > 2)
        {
            _v2 = TSimd.MultiplyAdd(a._v2, f, _v2);
        }

        if (sizeof(TCount) > 3)
        {
            _v3 = TSimd.MultiplyAdd(a._v3, f, _v3);
        }
    }

    /// <summary>this += a i f, for a real f and complex columns.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddImaginary(in TileColumn<T, TSimd, TField, TCount, TEdge> a, T f)
    {
        _v0 = TSimd.MultiplySubtract(a._v1, f, _v0);
        _v1 = TSimd.MultiplyAdd(a._v0, f, _v1);
        if (sizeof(TCount) > 2)
        {
            _v2 = TSimd.MultiplySubtract(a._v3, f, _v2);
            _v3 = TSimd.MultiplyAdd(a._v2, f, _v3);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void Scale(T f)
    {
        _v0 = TSimd.Multiply(_v0, f);
        if (sizeof(TCount) > 1)
        {
            _v1 = TSimd.Multiply(_v1, f);
        }

        if (sizeof(TCount) > 2)
        {
            _v2 = TSimd.Multiply(_v2, f);
        }

        if (sizeof(TCount) > 3)
        {
            _v3 = TSimd.Multiply(_v3, f);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static T Load<TIndex>(double* p, nint imaginary, T mask)
        where TIndex : unmanaged =>
        typeof(TEdge) == typeof(Masked) && sizeof(TIndex) + (typeof(TField) == typeof(Complex) ? 1 : 0) >= sizeof(TCount)
            ? TSimd.Load(Address<TIndex>(p, imaginary), mask)
            : *(T*)Address<TIndex>(p, imaginary);

    [MethodImpl(AggressiveInlining)]
    private static void Store<TIndex>(double* p, nint imaginary, T value, T mask)
        where TIndex : unmanaged
    {
        if (typeof(TEdge) == typeof(Masked) && sizeof(TIndex) + (typeof(TField) == typeof(Complex) ? 1 : 0) >= sizeof(TCount))
        {
            TSimd.Store(Address<TIndex>(p, imaginary), value, mask);
        }
        else
        {
            *(T*)Address<TIndex>(p, imaginary) = value;
        }
    }

    /// <summary>Where a register's numbers lie; the registers count from one.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double* Address<TIndex>(double* p, nint imaginary)
        where TIndex : unmanaged =>
        typeof(TField) != typeof(Complex) ? (double*)((T*)p + (sizeof(TIndex) - 1))
        : sizeof(TIndex) % 2 == 1 ? (double*)((T*)p + (sizeof(TIndex) / 2))
        : (double*)((T*)(p + imaginary) + (sizeof(TIndex) / 2 - 1));
}
