using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace SparrowSdp.Formats.Binary;

internal enum NumberKind
{
    Signed,
    Unsigned,
    Float,
}

/// <summary>How one real number is stored: an integer of 1 to 8 bytes, or a float of 2, 4, 8 or (x87, padded) 16.</summary>
internal readonly record struct NumberType(NumberKind Kind, int Size, bool BigEndian)
{
    public static NumberType Double => new(NumberKind.Float, 8, !BitConverter.IsLittleEndian);

    /// <summary>Decodes all of <paramref name="bytes"/> into every <paramref name="stride"/>th place of the target.</summary>
    public void Decode(ReadOnlySpan<byte> bytes, Span<double> target, int stride)
    {
        if (Kind == NumberKind.Float && Size == 8 && BigEndian != BitConverter.IsLittleEndian)
        {
            var numbers = MemoryMarshal.Cast<byte, double>(bytes);
            for (int k = 0; k < numbers.Length; k++)
            {
                target[k * stride] = numbers[k];
            }

            return;
        }

        for (int from = 0, to = 0; from < bytes.Length; from += Size, to += stride)
        {
            target[to] = Decode(bytes[from..]);
        }
    }

    public double Decode(ReadOnlySpan<byte> bytes) => (Kind, Size) switch
    {
        (NumberKind.Unsigned, _) => Bits(bytes),
        (NumberKind.Signed, _) => (long)(Bits(bytes) << (64 - 8 * Size)) >> (64 - 8 * Size),
        (_, 2) => (double)BitConverter.UInt16BitsToHalf((ushort)Bits(bytes)),
        (_, 4) => BitConverter.UInt32BitsToSingle((uint)Bits(bytes)),
        (_, 8) => BitConverter.UInt64BitsToDouble(Bits(bytes)),
        _ => Extended(bytes),
    };

    /// <summary>The stored bits of a number of up to 8 bytes.</summary>
    public ulong Bits(ReadOnlySpan<byte> bytes)
    {
        if (Size == 4)
        {
            return BigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);
        }

        ulong bits = 0;
        for (int k = 0; k < Size; k++)
        {
            bits = bits << 8 | bytes[BigEndian ? k : Size - 1 - k];
        }

        return bits;
    }

    /// <summary>x86's long double: a 64-bit significand with its leading one, then 15 bits of exponent and the sign.</summary>
    private static double Extended(ReadOnlySpan<byte> bytes)
    {
        ulong significand = BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        int top = BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]);
        int exponent = top & 0x7FFF;
        if (exponent == 0 ? significand != 0 : (long)significand >= 0)
        {
            throw new Refusal(null, "its long doubles are not in the x86 layout", "Save the array as float64 or complex128");
        }

        double size = exponent == 0x7FFF && significand << 1 != 0 ? double.NaN : Math.ScaleB(significand, exponent - 16383 - 63);
        return top >= 0x8000 ? -size : size;
    }
}
