using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SparrowSdp.Sdp.Dense.Simd;

// The product's register tiles: six columns of four vectors (24 sums) with 32 registers, of two vectors with 16.
internal sealed unsafe partial class KernelSet<T, TSimd>
{
    [MethodImpl(AggressiveOptimization)]
    public override void Multiply(in ProductBlock block)
    {
        var isComplex = block.CImaginary != 0;
        var shift = BitOperations.Log2((uint)(TileVectors * Width)) - (isComplex ? 1 : 0);
        for (int j = 0, columns; j < block.Columns; j += columns)
        {
            // Seven or eight columns at the end run as two tiles of four, which wastes less than six and two.
            var left = block.Columns - j;
            columns = left is 7 or 8 ? 4 : Math.Min(6, left);
            for (int i = Math.Max(0, j - block.CDiagonal) & -Width, rows; i < block.Rows; i += rows)
            {
                var panel = i >> shift;
                rows = Math.Min(block.Rows, (panel + 1) << shift) - i;
                var zeros = Math.Min(Math.Max(0, i + block.ADiagonal), block.Depth);
                var a = block.A + i + panel * block.APanelGap + zeros * block.AStride;
                var b = block.B + j * block.BColumnStep + zeros * block.BRowStep;
                var c = block.C + i + j * block.CStride;
                var registers = (int)((uint)(rows + Width - 1) / (uint)Width);

                // With AVX-512 a mask costs nothing, so one compiled tile serves both cases.
                var tile = Width == 8 || (rows & (Width - 1)) != 0
                    ? columns > 4 ? TileOf<Six, Masked>(isComplex, registers) : TileOf<Four, Masked>(isComplex, registers)
                    : columns > 4 ? TileOf<Six, Whole>(isComplex, registers) : TileOf<Four, Whole>(isComplex, registers);
                tile(block, a, b, c, block.Depth - zeros, rows, columns);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static delegate*<in ProductBlock, double*, double*, double*, int, int, int, void> TileOf<TColumns, TEdge>(
        bool isComplex, int vectors)
        where TColumns : unmanaged
        where TEdge : struct
    {
        if (isComplex)
        {
            return vectors == 1 ? &Tile<Complex, Two, TColumns, TEdge> : &Tile<Complex, Four, TColumns, TEdge>;
        }

        return vectors switch
        {
            1 => &Tile<double, One, TColumns, TEdge>,
            2 => &Tile<double, Two, TColumns, TEdge>,
            3 => &Tile<double, Three, TColumns, TEdge>,
            _ => &Tile<double, Four, TColumns, TEdge>,
        };
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Tile<TField, TCount, TColumns, TEdge>(
        in ProductBlock block, double* a, double* b, double* c, int depth, int rows, int columns)
        where TField : struct
        where TCount : unmanaged
        where TColumns : unmanaged
        where TEdge : struct
    {
        // A tile narrower than its shape repeats its last column and does not store the repeats.
        nint step = block.BColumnStep, last = (columns - 1) * step;
        nint b1 = Math.Min(step, last), b2 = Math.Min(2 * step, last), b3 = Math.Min(3 * step, last), b4 = 4 * step;
        nint aStride = block.AStride, aImaginary = block.AImaginary, bRowStep = block.BRowStep;
        var bIm = b + block.BImaginary;
        var mask = TSimd.Mask(((rows - 1) & (Width - 1)) + 1);
        TileColumn<T, TSimd, TField, TCount, TEdge> x = default, c0 = default, c1 = default, c2 = default;
        TileColumn<T, TSimd, TField, TCount, TEdge> c3 = default, c4 = default, c5 = default;
        for (; depth > 0; depth--, a += aStride, b += bRowStep)
        {
            x.Load(a, aImaginary, mask);
            c0.Add(x, TSimd.Broadcast(b[0]));
            c1.Add(x, TSimd.Broadcast(b[b1]));
            c2.Add(x, TSimd.Broadcast(b[b2]));
            c3.Add(x, TSimd.Broadcast(b[b3]));
            if (sizeof(TColumns) > 4)
            {
                c4.Add(x, TSimd.Broadcast(b[b4]));
                c5.Add(x, TSimd.Broadcast(b[last]));
            }

            if (typeof(TField) == typeof(Complex))
            {
                c0.AddImaginary(x, TSimd.Broadcast(bIm[0]));
                c1.AddImaginary(x, TSimd.Broadcast(bIm[b1]));
                c2.AddImaginary(x, TSimd.Broadcast(bIm[b2]));
                c3.AddImaginary(x, TSimd.Broadcast(bIm[b3]));
                if (sizeof(TColumns) > 4)
                {
                    c4.AddImaginary(x, TSimd.Broadcast(bIm[b4]));
                    c5.AddImaginary(x, TSimd.Broadcast(bIm[last]));
                }

                bIm += bRowStep;
            }
        }

        Finish(ref c0, block, c, mask);
        if (sizeof(TColumns) > 4 || columns > 1)
        {
            Finish(ref c1, block, c += block.CStride, mask);
        }

        if (sizeof(TColumns) > 4 || columns > 2)
        {
            Finish(ref c2, block, c += block.CStride, mask);
        }

        if (sizeof(TColumns) > 4 || columns > 3)
        {
            Finish(ref c3, block, c += block.CStride, mask);
        }

        if (sizeof(TColumns) > 4)
        {
            Finish(ref c4, block, c += block.CStride, mask);
            if (columns > 5)
            {
                Finish(ref c5, block, c + block.CStride, mask);
            }
        }
    }

    /// <summary>c = alpha sum + beta c.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Finish<TField, TCount, TEdge>(
        ref TileColumn<T, TSimd, TField, TCount, TEdge> sum, in ProductBlock block, double* c, T mask)
        where TField : struct
        where TCount : unmanaged
        where TEdge : struct
    {
        sum.Scale(TSimd.Broadcast(block.Alpha));
        if (block.Beta != 0)
        {
            TileColumn<T, TSimd, TField, TCount, TEdge> old = default;
            old.Load(c, block.CImaginary, mask);
            sum.Add(old, TSimd.Broadcast(block.Beta));
        }

        sum.Store(c, block.CImaginary, mask);
    }
}
