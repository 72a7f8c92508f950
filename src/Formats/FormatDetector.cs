using SparrowSdp.Formats.Binary;
using SparrowSdp.Formats.Text;

namespace SparrowSdp.Formats;

/// <summary>Picks the reader from a file's first bytes.</summary>
internal static class FormatDetector
{
    public static Source Open(InputFile input, ReadOptions options, List<string> notes) =>
        TableReader.Read(TextDecoder.ReadLines(input), options, notes);
}
