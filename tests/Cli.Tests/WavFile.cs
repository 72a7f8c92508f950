using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SparrowSdp.Cli.Tests;

internal static class WavFile
{
    /// <summary>Writes a row for each channel as 16-bit samples, and returns the path.</summary>
    public static string Write(string path, Matrix<Complex> channels, int rate)
    {
        int frameBytes = 2 * channels.RowCount, bytes = frameBytes * channels.ColumnCount;
        using var writer = new BinaryWriter(File.Create(path));
        writer.Write([.. "RIFF"u8, .. BitConverter.GetBytes(36 + bytes), .. "WAVEfmt "u8]);
        int[] format = [16, 1 | channels.RowCount << 16, rate, rate * frameBytes, frameBytes | 16 << 16];
        Array.ForEach(format, writer.Write);
        writer.Write([.. "data"u8, .. BitConverter.GetBytes(bytes)]);
        Array.ForEach(channels.ToColumnMajorArray(), sample => writer.Write((short)(sample.Real * short.MaxValue)));
        return path;
    }
}
