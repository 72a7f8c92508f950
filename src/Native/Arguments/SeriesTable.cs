using System.Numerics;
using System.Runtime.InteropServices;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;
using SparrowSdp.Formats.Arrays;
using SparrowSdp.Formats.Binary;

namespace SparrowSdp.Native.Arguments;

/// <summary>The tool takes a series' times and errors as columns of its file. A program has separate arrays.</summary>
internal static class SeriesTable
{
    private static readonly string[] Companions = ["time", "errors"];

    /// <summary>Joins such arrays and the data into one table, and names its columns in their place.</summary>
    public static List<Value> Join(List<Value> values)
    {
        var companions = values.FindAll(value =>
            value.Numbers is { Count: > 1 } && Array.Exists(Companions, name => Spelling.AreSame(name, value.Name)));
        if (companions.Count == 0)
        {
            return values;
        }

        var data = values.Find(value => value.Name == Value.Data);
        if (data?.Numbers is not { } series || companions.Prepend(data).Any(each => !IsVector(each.Numbers!, series.Count)))
        {
            throw new UsageException("Where 'time' or 'errors' is an array, it and the data must be vectors of one length.");
        }

        List<Value> columns = [.. companions, data];
        int length = Refusal.Guard(Value.Data, () => Limits.CheckValues(null, series.Count * columns.Count)) / columns.Count;
        Complex[] cells = [.. columns.SelectMany(each => each.Numbers!.Load!().ReadFrames(1, length, 1).Single())];
        bool isComplex = columns.Exists(each => each.Numbers!.Load!().IsComplex);
        byte[] bytes = isComplex
            ? MemoryMarshal.AsBytes(cells.AsSpan()).ToArray()
            : MemoryMarshal.AsBytes(Array.ConvertAll(cells, cell => cell.Real).AsSpan()).ToArray();
        var table = Variable.Numeric(Value.Data, [length, columns.Count], isComplex, () =>
            new DenseArray(new NumberRun(new MemoryStream(bytes), NumberType.Double), null, isComplex));
        return
        [
            .. values.Except(columns),
            data with { Numbers = table },
            .. columns.Select((each, k) => new Value(each == data ? "column" : each.Name) { Text = $"{k + 1}" }),
        ];
    }

    private static bool IsVector(Variable array, long length) => array.Count == length && array.Shape.Contains(length);
}
