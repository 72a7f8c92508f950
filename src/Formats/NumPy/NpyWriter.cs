using System.Numerics;
using System.Text;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Formats.NumPy;

/// <summary>Writes version 1.0 of the .npy format: little-endian complex doubles in C order.</summary>
internal static class NpyWriter
{
    private const int Alignment = 64;
    private const int PrefixLength = 10;

    /// <summary>Writes a batch, or with no <paramref name="frameCount"/> one matrix.</summary>
    public static void Write(Stream stream, IEnumerable<Matrix<Complex>> frames, int? frameCount)
    {
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        (int Rows, int Columns) shape = default;
        int written = 0;
        foreach (var frame in frames)
        {
            if (written++ == 0)
            {
                shape = (frame.RowCount, frame.ColumnCount);
                WriteHeader(writer, $"({(frameCount is null ? "" : $"{frameCount}, ")}{shape.Rows}, {shape.Columns})");
            }

            if (shape != (frame.RowCount, frame.ColumnCount))
            {
                throw new ArgumentException($"Frame {written} differs in shape from the first.", nameof(frames));
            }

            foreach (var value in frame.ToRowMajorArray())
            {
                writer.Write(value.Real);
                writer.Write(value.Imaginary);
            }
        }

        if (written != (frameCount ?? 1))
        {
            throw new ArgumentException($"There are {written} frames, not {frameCount}.", nameof(frames));
        }
    }

    private static void WriteHeader(BinaryWriter writer, string shape)
    {
        string fields = $"{{'descr': '<c16', 'fortran_order': False, 'shape': {shape}, }}";
        int length = (PrefixLength + fields.Length + Alignment) / Alignment * Alignment - PrefixLength;
        writer.Write([.. NpyReader.Magic, 1, 0]);
        writer.Write((ushort)length);
        writer.Write(Encoding.ASCII.GetBytes(fields.PadRight(length - 1) + "\n"));
    }
}
