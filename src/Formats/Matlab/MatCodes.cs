namespace SparrowSdp.Formats.Matlab;

/// <summary>How an element of a level 5 MAT-file is stored (the specification's mi* codes).</summary>
internal enum MatType
{
    Int8 = 1,
    UInt8 = 2,
    Int16 = 3,
    UInt16 = 4,
    Int32 = 5,
    UInt32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    UInt64 = 13,
    Matrix = 14,
    Compressed = 15,
}

/// <summary>What an array is in MATLAB (the mx* codes). Those from Double to UInt64 are the full numeric arrays.</summary>
internal enum MatClass
{
    Cell = 1,
    Struct = 2,
    Char = 4,
    Sparse = 5,
    Double = 6,
    UInt64 = 15,
    Opaque = 17,
}

/// <summary>Bits of the word that also holds an array's class.</summary>
internal static class MatFlags
{
    public const int Logical = 0x200;
    public const int Complex = 0x800;
}
