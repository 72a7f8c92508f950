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

    [MethodImpl(AggressiveInlining)]
    public void Load(double* p, nint imaginary, T mask)
    {
        if (typeof(TField) == typeof(Complex))
        {
            _v0 = sizeof(TCount) == 2 ? LoadLast(p, mask) : TSimd.Load(p);
            _v1 = sizeof(TCount) == 2 ? LoadLast(p + imaginary, mask) : TSimd.Load(p + imaginary);
            if (sizeof(TCount) > 2)
            {
                _v2 = LoadLast((double*)((T*)p + 1), mask);
                _v3 = LoadLast((double*)((T*)(p + imaginary) + 1), mask);
            }

            return;
        }

        _v0 = sizeof(TCount) == 1 ? LoadLast(p, mask) : TSimd.Load(p);
        if (sizeof(TCount) > 1)
        {
            _v1 = sizeof(TCount) == 2 ? LoadLast((double*)((T*)p + 1), mask) : ((T*)p)[1];
        }

        if (sizeof(TCount) > 2)
        {
            _v2 = sizeof(TCount) == 3 ? LoadLast((double*)((T*)p + 2), mask) : ((T*)p)[2];
        }

        if (sizeof(TCount) > 3)
        {
            _v3 = LoadLast((double*)((T*)p + 3), mask);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Store(double* p, nint imaginary, T mask)
    {
        if (typeof(TField) == typeof(Complex))
        {
            if (sizeof(TCount) > 2)
            {
                TSimd.Store(p, _v0);
                TSimd.Store(p + imaginary, _v1);
                p = (double*)((T*)p + 1);
            }

            StoreLast(p, sizeof(TCount) > 2 ? _v2 : _v0, mask);
            StoreLast(p + imaginary, sizeof(TCount) > 2 ? _v3 : _v1, mask);
            return;
        }

        if (sizeof(TCount) > 1)
        {
            ((T*)p)[0] = _v0;
        }

        if (sizeof(TCount) > 2)
        {
            ((T*)p)[1] = _v1;
        }

        if (sizeof(TCount) > 3)
        {
            ((T*)p)[2] = _v2;
        }

        var last = sizeof(TCount) == 1 ? _v0 : sizeof(TCount) == 2 ? _v1 : sizeof(TCount) == 3 ? _v2 : _v3;
        StoreLast((double*)((T*)p + (sizeof(TCount) - 1)), last, mask);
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
    private static T LoadLast(double* p, T mask) => typeof(TEdge) == typeof(Masked) ? TSimd.Load(p, mask) : TSimd.Load(p);

    [MethodImpl(AggressiveInlining)]
    private static void StoreLast(double* p, T value, T mask)
    {
        if (typeof(TEdge) == typeof(Masked))
        {
            TSimd.Store(p, value, mask);
        }
        else
        {
            TSimd.Store(p, value);
        }
    }
}
