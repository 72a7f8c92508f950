using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Cli.Printing;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Measurements;

/// <summary>Which rows or columns of a file are the sensors to use, and where those stand.</summary>
/// <param name="Transposed">Whether the file's columns are the sensors.</param>
/// <param name="Channels">The sensors to use, counted from 0.</param>
/// <param name="Positions">One for each channel, in half wavelengths; null off a line.</param>
/// <param name="Doubt">What to tell the user if the orientation is a guess.</param>
internal sealed record SensorLayout(bool Transposed, int[] Channels, double[]? Positions, string? Doubt)
{
    /// <summary>More sensors than snapshots is ordinary in a small array, so only a tall matrix raises a doubt.</summary>
    private const int SmallArray = 16, TallRatio = 4;

    /// <summary>Off a line, each channel's place.</summary>
    public Position[]? Places { get; init; }

    /// <summary>Lays out a matrix. <paramref name="transposed"/> is null unless the user or the format says.</summary>
    public static SensorLayout Of(int rows, int columns, bool? transposed, Geometry geometry, int[]? channels)
    {
        string? doubt = null;
        transposed ??= Guess(rows, columns, geometry.Count, channels, out doubt);
        int sensors = transposed.Value ? columns : rows;
        string held = $"the file has {Numbers.Counted(sensors, "sensor")} ({(transposed.Value ? "columns" : "rows")})";
        if (channels?.Max() >= sensors)
        {
            throw new UsageException($"--channels asks for channel {channels.Max() + 1}, but {held}. Choose among those; "
                + "a time or an index is counted only with --as-is.");
        }

        if (sensors < 2)
        {
            throw new UsageException($"A direction needs at least two sensors, but {held}. Give a row for each sensor.");
        }

        channels ??= [.. Enumerable.Range(0, sensors)];
        if (geometry.Places(sensors) is { } places)
        {
            return new(transposed.Value, channels, null, doubt)
            {
                Places = places.Length == sensors ? Array.ConvertAll(channels, channel => places[channel])
                    : places.Length == channels.Length ? places
                    : throw new UsageException(
                        $"--geometry has {Numbers.Counted(places.Length, "row")}, but {held}. Give one for each sensor."),
            };
        }

        var positions = geometry.Positions switch
        {
            null => Array.ConvertAll(channels, geometry.PositionOf),
            var listed when listed.Length == sensors => Array.ConvertAll(channels, geometry.PositionOf),
            var listed when listed.Length == channels.Length => listed,
            var listed => throw new UsageException($"--positions lists {listed.Length}, but {held}. Give one for each sensor."),
        };
        geometry.RefuseRepeats(geometry.Positions?.Length == sensors ? channels : Enumerable.Range(0, channels.Length));
        return new SensorLayout(transposed.Value, channels, positions, doubt);
    }

    /// <summary>The chosen sensors as rows.</summary>
    public Matrix<Complex> Snapshots(Matrix<Complex> stored)
    {
        var all = Transposed ? stored.Transpose() : stored;
        return Channels.SequenceEqual(Enumerable.Range(0, all.RowCount))
            ? all
            : Matrix<Complex>.Build.Dense(Channels.Length, all.ColumnCount, (row, column) => all.At(Channels[row], column));
    }

    /// <summary>The covariance of the chosen sensors.</summary>
    public Matrix<Complex> Covariance(Matrix<Complex> stored) =>
        Matrix<Complex>.Build.Dense(Channels.Length, Channels.Length, (i, j) => stored.At(Channels[i], Channels[j]));

    /// <summary>Runs <paramref name="work"/>. A refusal of the data tells of the guess, which may be its cause.</summary>
    public T Explained<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ArgumentException refusal) when (Doubt is not null)
        {
            throw new UsageException($"{Failure.From(refusal).Message} {Doubt}");
        }
    }

    private static bool Guess(int rows, int columns, int? positions, int[]? channels, out string? doubt)
    {
        bool tall = rows > SmallArray && rows >= TallRatio * columns;
        bool positionsFitChannels = positions == channels?.Length && (!tall || channels?.Max() >= columns);
        if (positions == columns && positions != rows && !positionsFitChannels)
        {
            doubt = $"The {columns} positions match the columns, so the {rows} rows are read as snapshots, as with --transpose.";
            return true;
        }

        doubt = tall && positions != rows
            ? $"The file is read as {rows} sensors and {columns} snapshots. If its rows are snapshots, add --transpose."
            : null;
        return false;
    }
}
