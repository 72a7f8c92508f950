using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace SparrowSdp.Native.Abi;

/// <summary>A matrix that a call hands back, column by column.</summary>
internal sealed record OutputArray(string Name, int Rows, int Columns, Complex[] Values, bool IsComplex)
{
    public long Numbers => (IsComplex ? 2L : 1L) * Values.Length;

    /// <summary>A column, which is real unless an entry has an imaginary part.</summary>
    public static OutputArray Column(string name, Complex[] values) =>
        new(name, values.Length, 1, values, Array.Exists(values, value => Math.Abs(value.Imaginary) > 0));
}

/// <summary>What a call gives: the header's <c>sparrow_result</c>.</summary>
internal sealed record Outcome(Status Status, string Json, string Warnings, string Error, IReadOnlyList<OutputArray> Arrays)
{
    /// <summary>Copies it into one block from malloc: the result, the arrays' descriptions, their numbers, all text.</summary>
    public unsafe RawResult* ToBlock()
    {
        string[] texts = [Json, Warnings, Error, .. Arrays.Select(array => array.Name)];
        long numberCount = Arrays.Sum(array => array.Numbers);
        long textBytes = texts.Sum(each => Encoding.UTF8.GetByteCount(each) + 1L);
        var result = (RawResult*)NativeMemory.AllocZeroed(
            (nuint)(sizeof(RawResult) + Arrays.Count * sizeof(RawValue) + numberCount * sizeof(double) + textBytes));
        var described = (RawValue*)(result + 1);
        var numbers = (double*)(described + Arrays.Count);
        var text = (byte*)(numbers + numberCount);

        result->Status = Status;
        result->ArrayCount = Arrays.Count;
        result->Arrays = described;
        result->Json = Put(Json, ref text);
        result->Warnings = Put(Warnings, ref text);
        result->Error = Put(Error, ref text);
        foreach (var array in Arrays)
        {
            described->Name = Put(array.Name, ref text);
            described->Flags = array.IsComplex ? ValueMarks.Complex : ValueMarks.None;
            described->Rank = 2;
            described->Shape[0] = array.Rows;
            described->Shape[1] = array.Columns;
            described->Values = numbers;
            described++;
            foreach (var value in array.Values)
            {
                *numbers++ = value.Real;
                if (array.IsComplex)
                {
                    *numbers++ = value.Imaginary;
                }
            }
        }

        return result;
    }

    /// <summary>Writes text into zeroed memory, and moves on past its closing zero.</summary>
    private static unsafe byte* Put(string text, ref byte* free)
    {
        byte* start = free;
        free += Encoding.UTF8.GetBytes(text, new Span<byte>(start, Encoding.UTF8.GetByteCount(text))) + 1;
        return start;
    }
}
