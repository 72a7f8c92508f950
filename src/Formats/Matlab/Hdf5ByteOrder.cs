using System.Reflection;
using PureHDF;

namespace SparrowSdp.Formats.Matlab;

/// <summary>The byte order of a number in HDF5, which each type states for itself, whatever the MAT header says.</summary>
/// <remarks>
/// PureHDF parses the order, but neither applies nor publishes it. Should its insides change, files are refused, not misread.
/// </remarks>
internal static class Hdf5ByteOrder
{
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    public static bool IsBigEndian(IH5DataType number)
    {
        object? message = number.GetType().GetField("_dataType", Members)?.GetValue(number);
        return Property(Property(message, "BitField"), "ByteOrder")?.ToString() switch
        {
            "LittleEndian" => false,
            "BigEndian" => true,
            _ => throw new Refusal(null, "the byte order of its numbers is not known", "Save it with -v7"),
        };
    }

    private static object? Property(object? owner, string name) => owner?.GetType().GetProperty(name, Members)?.GetValue(owner);
}
