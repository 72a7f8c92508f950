using System.Runtime.InteropServices;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;
using SparrowSdp.Formats.Arrays;
using SparrowSdp.Formats.Binary;
using SparrowSdp.Native.Abi;

namespace SparrowSdp.Native.Arguments;

/// <summary>One argument of a call: text, yes or no, or numbers. An array stays in the caller's memory.</summary>
internal sealed record Value(string Name)
{
    /// <summary>The name of the argument that takes the place of a command's FILE.</summary>
    public const string Data = "data";

    /// <summary>More than any memory holds, and few enough that their bytes can be counted.</summary>
    private const long MostValues = 1L << 48;

    public string? Text { get; init; }

    public bool? Truth { get; init; }

    /// <summary>Set for an array, and for a lone number, whose shape is empty.</summary>
    public Variable? Numbers { get; init; }

    public static unsafe Value From(RawValue* raw, CancellationToken cancellationToken)
    {
        string name = Marshal.PtrToStringUTF8((nint)raw->Name) ?? throw new UsageException("An argument has no name.");
        return raw->Text is not null ? new(name) { Text = Marshal.PtrToStringUTF8((nint)raw->Text) }
            : (raw->Flags & (ValueMarks.True | ValueMarks.False)) != 0 ? new(name) { Truth = raw->Flags.HasFlag(ValueMarks.True) }
            : new(name) { Numbers = ArrayIn(raw, name, cancellationToken) };
    }

    /// <summary>The numbers, for an argument that can be nothing else.</summary>
    public Variable RequireNumbers() => Numbers ?? throw new UsageException($"'{Name}' must be an array of numbers.");

    private static unsafe Variable ArrayIn(RawValue* raw, string name, CancellationToken cancellationToken)
    {
        if (raw->Rank is < 0 or > RawValue.MostAxes || (raw->Rank == 0 && raw->Values is not null))
        {
            throw new UsageException($"'{name}' has {raw->Rank} axes, but an array has from 1 to {RawValue.MostAxes}.");
        }

        if (raw->Rank == 0)
        {
            byte[] number = BitConverter.GetBytes(raw->Number);
            return Variable.Numeric(name, [], false, () => new DenseArray(new(new MemoryStream(number), NumberType.Double)));
        }

        long[] shape = new ReadOnlySpan<long>(raw->Shape, raw->Rank).ToArray();
        if (Array.Exists(shape, size => size is < 0 or > MostValues))
        {
            throw new UsageException($"'{name}' cannot have the shape {Wording.Shape(shape)}.");
        }

        bool isComplex = raw->Flags.HasFlag(ValueMarks.Complex), rowMajor = raw->Flags.HasFlag(ValueMarks.RowMajor);
        int parts = isComplex ? 2 : 1;
        if (raw->ColumnStarts is null)
        {
            var dense = Borrow(raw->Values, Limits.Product([.. shape, parts]), NumberType.Double);
            return Variable.Numeric(name, shape, isComplex, () => new DenseArray(dense(), null, isComplex, rowMajor));
        }

        if (raw->Rank != 2 || rowMajor || !AreStarts(raw->ColumnStarts, shape[1]))
        {
            throw new UsageException($"'{name}' is sparse, so it needs two axes, and column starts that rise from 0.");
        }

        var index = NumberType.Double with { Kind = NumberKind.Signed };
        long entries = raw->ColumnStarts[shape[1]];
        var starts = Borrow(raw->ColumnStarts, shape[1] + 1, index);
        var rows = Borrow(raw->RowIndices, entries, index);
        var values = Borrow(raw->Values, entries * parts, NumberType.Double);
        if (!AreBelow(raw->RowIndices, entries, shape[0]))
        {
            throw new UsageException($"'{name}' has an entry outside its {shape[0]} rows, which count from 0.");
        }

        return Variable.Numeric(name, shape, isComplex, () => SparseArray.FromColumns(
            Variable.PlaceOf(name), shape, new(starts()), new(rows()), new DenseArray(values(), null, isComplex)));

        // Opens the caller's numbers as the stream that a file's reader would have found them in.
        Func<NumberRun> Borrow(void* start, long count, NumberType type) => count switch
        {
            0 => () => NumberRun.Empty,
            < 0 or > MostValues => throw new UsageException($"'{name}' declares more values than any memory holds."),
            _ when start is null => throw new UsageException($"'{name}' has a shape, but a null pointer for its content."),
            _ => () => new NumberRun(new BorrowedMemory((byte*)start, count * type.Size, cancellationToken), type),
        };
    }

    private static unsafe bool AreStarts(long* starts, long columns)
    {
        long column = 0;
        while (column < columns && starts[column] <= starts[column + 1])
        {
            column++;
        }

        return starts[0] == 0 && column == columns;
    }

    private static unsafe bool AreBelow(long* indices, long count, long size)
    {
        long k = 0;
        while (k < count && indices[k] >= 0 && indices[k] < size)
        {
            k++;
        }

        return k == count;
    }
}
