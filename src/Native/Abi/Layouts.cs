using System.Runtime.InteropServices;

namespace SparrowSdp.Native.Abi;

// The types of include/sparrow_sdp.h, field for field. The header says what each means.

[Flags]
internal enum ValueMarks
{
    None = 0,
    Complex = 1,
    RowMajor = 2,
    True = 4,
    False = 8,
}

internal enum Status
{
    Answer,
    Doubtful,
    BadInput,
    Cancelled,
    Failed,
}

[StructLayout(LayoutKind.Sequential)]
internal unsafe struct RawValue
{
    public const int MostAxes = 3;

    public byte* Name;
    public byte* Text;
    public double Number;
    public ValueMarks Flags;
    public int Rank;
    public fixed long Shape[MostAxes];
    public double* Values;
    public long* ColumnStarts;
    public long* RowIndices;
}

[StructLayout(LayoutKind.Sequential)]
internal unsafe struct RawHooks
{
    public delegate* unmanaged<void*, int> Stop;
    public delegate* unmanaged<void*, byte*, void> Log;
    public void* Context;
}

[StructLayout(LayoutKind.Sequential)]
internal unsafe struct RawResult
{
    public Status Status;
    public int ArrayCount;
    public RawValue* Arrays;
    public byte* Json;
    public byte* Warnings;
    public byte* Error;
}
