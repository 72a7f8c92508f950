using SparrowSdp.Formats.Arrays;
using SparrowSdp.Formats.Binary;
using SparrowSdp.Formats.Excel;
using SparrowSdp.Formats.Matlab;
using SparrowSdp.Formats.NumPy;
using SparrowSdp.Formats.SigMF;
using SparrowSdp.Formats.Text;
using SparrowSdp.Formats.Wav;

namespace SparrowSdp.Formats;

/// <summary>Picks the reader from a file's first bytes.</summary>
internal static class FormatDetector
{
    private const string SaveAsV7 = "Save it from MATLAB or Octave with -v7, or from NumPy as .npy";

    /// <summary>
    /// The C library is compiled with this false. The packages that read HDF5 and workbooks rely on reflection, and would
    /// double its size, while its hosts read those files themselves.
    /// </summary>
    private static bool HasPackages => true;

    public static Source Open(InputFile input, ReadOptions options, List<string> notes)
    {
        if (WavReader.Recognises(input.Peek(0, 12)))
        {
            RefuseVariable(options);
            return WavReader.Open(input, notes);
        }

        if (SigMFReader.Open(input, notes) is { } recording)
        {
            RefuseVariable(options);
            return recording;
        }

        if (Zip.Recognises(input.Peek(0, 4)) && Zip.Open(input) is var archive && WorkbookReader.Recognises(archive))
        {
            return HasPackages ? WorkbookReader.Open(input, archive, options, notes) : throw OnlyInTheTool("a workbook");
        }

        if (ListVariables(input, out string text) is { } variables)
        {
            if (variables is [{ Name: "" }])
            {
                RefuseVariable(options);
            }

            return ArraySource.Choose(variables, options, notes);
        }

        RefuseVariable(options);
        return TableReader.Read([.. TextDecoder.Lines(text)], options, notes);
    }

    /// <summary>The variables of a NumPy, MATLAB or Octave file; for any other, null and its text.</summary>
    public static List<Variable>? ListVariables(InputFile input, out string text)
    {
        var binary = ListBinary(input);
        text = binary is null ? TextDecoder.ReadText(input) : "";
        return OctaveTextReader.Recognises(text) ? OctaveTextReader.List(text) : binary;
    }

    /// <summary>The variables of a NumPy or MATLAB file; null for a file that can only be text.</summary>
    private static List<Variable>? ListBinary(InputFile input)
    {
        byte[] start = input.Peek(0, Mat5Reader.HeaderLength);
        if (start.StartsWith(NpyReader.Magic))
        {
            return NpyReader.List(input);
        }

        if (Zip.Recognises(start))
        {
            return NpyReader.ListArchive(input);
        }

        // The version in the header's text cannot be trusted: some 7.3 files say 7.0.
        if (start.StartsWith("MATLAB"u8) && input.Peek(Mat73Reader.SignatureOffset, 8).StartsWith(Mat73Reader.Signature))
        {
            return HasPackages ? Mat73Reader.List(input) : throw OnlyInTheTool("a MAT-file of version 7.3");
        }

        return IsLevel5(start) ? Mat5Reader.List(input)
            : Mat4Reader.Recognises(start) ? Mat4Reader.List(input)
            : Unsupported(start) is { } refusal ? throw refusal
            : null;
    }

    /// <summary>The header ends in the version, 0x0100, and the letters MI, both in the file's byte order.</summary>
    private static bool IsLevel5(byte[] start) =>
        start.Length == Mat5Reader.HeaderLength && (start.EndsWith("\0\u0001IM"u8) || start.EndsWith("\u0001\0MI"u8));

    private static Refusal? Unsupported(ReadOnlySpan<byte> start) => start switch
    {
        _ when start.StartsWith("MATLAB "u8) && start.IndexOf("MAT-file"u8) is > 0 and < 16 =>
            Refusal.Damaged(null, "the header of this MAT-file is incomplete"),
        _ when start.StartsWith(Mat73Reader.Signature) => new(null, "this is HDF5, but not a MAT-file of version 7.3", SaveAsV7),
        _ when start.StartsWith("Octave-1-"u8) => new(null, "this is Octave's own binary format", SaveAsV7),
        [0x1F, 0x8B, ..] => new(null, "it is gzipped twice", "Unpack it first"),
        [0x42, 0x5A, 0x68, _, 0x31, 0x41, 0x59, ..] => new(null, "it is compressed with bzip2", "Unpack it first"),
        [0xFD, 0x37, 0x7A, 0x58, ..] => new(null, "it is compressed with xz", "Unpack it first"),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => new(null, "it is compressed with zstd", "Unpack it first"),
        [0xD0, 0xCF, 0x11, 0xE0, ..] =>
            new(null, "this is a workbook of Excel 97-2003, or one with a password", "Save it as a plain .xlsx, or as CSV"),
        [0x80, >= 2 and <= 5, ..] =>
            new(null, "this is a Python pickle, which is never loaded", "Save the array with numpy.save"),
        _ => null,
    };

    private static Refusal OnlyInTheTool(string kind) =>
        new(null, $"this is {kind}, which only the sparrow tool reads", "Load it in your program, and pass the array");

    private static void RefuseVariable(ReadOptions options)
    {
        if (options.Variable is not null)
        {
            throw new Refusal(null, "this kind of file has no named variables", "Leave out --variable");
        }
    }
}
