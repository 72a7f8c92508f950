using System.Numerics;

namespace SparrowSdp.Formats;

/// <summary>The channels of several matrices as the rows of one, as long as the shortest.</summary>
internal sealed class JoinedChannels(DataFile[] files) : Source
{
    public override int Rows { get; } = files.Sum(file => IsInColumns(file) ? file.Columns : file.Rows);

    public override int Columns { get; } = files.Min(LengthOf);

    public override bool IsReal => files.All(file => file.IsReal);

    public override bool? SensorsInColumns => false;

    public override bool ChoosesItsData => true;

    /// <summary>The samples in each of a file's channels.</summary>
    public static int LengthOf(DataFile file) => IsInColumns(file) ? file.Rows : file.Columns;

    public override IEnumerable<Complex[]> ReadFrames()
    {
        var values = new Complex[Limits.CheckValues(null, (long)Rows * Columns)];
        int row = 0;
        foreach (var channel in files.SelectMany(file =>
            IsInColumns(file) ? file.ReadMatrix().EnumerateColumns() : file.ReadMatrix().EnumerateRows()))
        {
            for (int t = 0; t < Columns; t++)
            {
                values[(t * Rows) + row] = channel[t];
            }

            row++;
        }

        yield return values;
    }

    /// <summary>Unless a file shows otherwise, its channels are longer than they are many.</summary>
    private static bool IsInColumns(DataFile file) =>
        file.Columns == 1 || (file.Rows > 1 && (file.SensorsInColumns ?? file.Rows > file.Columns));
}
