using System.Numerics;

namespace SparrowSdp.Formats;

/// <summary>A column of a table, numbered from 1 as in the file. Its values are NaN where a cell holds no number.</summary>
internal sealed record Column(int Number, string? Name, Complex[] Values)
{
    /// <summary>The file's column that gave the imaginary parts, if they were stored apart.</summary>
    public int? ImaginaryNumber { get; init; }

    /// <summary>The first cell that holds text, as the objection to raise if this column is used.</summary>
    public Refusal? FirstText { get; init; }

    /// <summary>Set for a column of dates, whose values are then seconds.</summary>
    public bool IsDates { get; init; }

    public bool HasNumbers => !IsDates && Array.Exists(Values, value => !Complex.IsNaN(value));

    public string Label => string.IsNullOrEmpty(Name) ? $"{Number}" : $"{Number} ({Wording.Quote(Name)})";
}
