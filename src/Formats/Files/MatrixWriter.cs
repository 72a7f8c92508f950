using System.Globalization;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Formats.Matlab;
using SparrowSdp.Formats.NumPy;

namespace SparrowSdp.Formats;

/// <summary>Writes complex matrices, to full precision, as files that NumPy, MATLAB and Octave read.</summary>
public static class MatrixWriter
{
    private enum Format
    {
        Csv,
        Npy,
        Mat,
    }

    /// <summary>
    /// As <see cref="OutputFile.Check"/>, and fails too if the extension names no format. Call it before long work.
    /// </summary>
    public static void Check(string path, params IEnumerable<string> inputs)
    {
        if (MemoryFiles.OutputsWith(path) is null)
        {
            OutputFile.Check(path, inputs);
            _ = FormatOf(path);
        }
    }

    /// <summary>Writes a matrix, whole or not at all, in the format that the extension names: .csv or .txt, .npy, .mat.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="matrix">The values.</param>
    /// <param name="variable">The matrix's name in a .mat file.</param>
    /// <param name="inputs">Files that must not be overwritten.</param>
    public static void Write(string path, Matrix<Complex> matrix, string variable = "Y", params IEnumerable<string> inputs)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        if (MemoryFiles.OutputsWith(path) is { } outputs)
        {
            outputs[path] = matrix;
            return;
        }

        switch (FormatOf(path))
        {
            case Format.Csv:
                OutputFile.WriteText(path, writer => WriteCsv(writer, matrix), inputs);
                break;
            case Format.Npy:
                OutputFile.Write(path, stream => NpyWriter.Write(stream, [matrix], null), inputs);
                break;
            default:
                OutputFile.Write(path, stream => MatWriter.Write(stream, variable, matrix), inputs);
                break;
        }
    }

    /// <summary>Writes frames of one shape as a three-dimensional .npy array, holding one frame at a time.</summary>
    public static void Write(string path, IEnumerable<Matrix<Complex>> frames, int frameCount, params IEnumerable<string> inputs)
    {
        ArgumentNullException.ThrowIfNull(frames);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(frameCount);
        if (FormatOf(path) != Format.Npy && !IsStream(path))
        {
            throw new DataFileException(path, null, "a batch of frames is written only as a NumPy array", "End the name in .npy");
        }

        OutputFile.Write(path, stream => NpyWriter.Write(stream, frames, frameCount), inputs);
    }

    /// <summary>Writes a line for each row, with values such as 1.5-2j between commas.</summary>
    public static void WriteCsv(TextWriter writer, Matrix<Complex> matrix)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(matrix);
        foreach (var row in matrix.EnumerateRows())
        {
            writer.Write(string.Join(',', row.Select(Spell)));
            writer.Write('\n');
        }
    }

    private static string Spell(Complex value) => string.Create(
        CultureInfo.InvariantCulture, $"{value.Real:R}{(value.Imaginary < 0 ? '-' : '+')}{Math.Abs(value.Imaginary):R}j");

    /// <summary>Standard output and the devices have no extension to go by.</summary>
    private static bool IsStream(string path) =>
        path == "-" || (path.StartsWith("/dev/", StringComparison.Ordinal) && !Path.HasExtension(path));

    private static Format FormatOf(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".CSV" or ".TXT" => Format.Csv,
        ".NPY" => Format.Npy,
        ".MAT" => Format.Mat,
        "" when IsStream(path) => Format.Csv,
        _ => throw new DataFileException(path, null, "the extension names no format to write", "End it in .csv, .npy or .mat"),
    };
}
