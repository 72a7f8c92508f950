namespace SparrowSdp.Formats.Text;

/// <summary>A line of a text file, numbered from 1.</summary>
internal readonly record struct Line(int Number, ReadOnlyMemory<char> Text)
{
    public bool IsBlank => Text.Span.IsWhiteSpace();

    /// <summary>
    /// A spreadsheet's #N/A at the start of a row is a cell, and a spreadsheet quotes a comment that has a comma.
    /// </summary>
    public bool IsComment => Text.Span.TrimStart().TrimStart('"') is var text && text switch
    {
        ['#', ..] => !CellParser.StartsWithSpreadsheetError(text),
        ['%', ..] or ['/', '/', ..] => true,
        _ => false,
    };

    public bool HasContent => !IsBlank && !IsComment;

    public Line Uncommented => this with { Text = Text.TrimStart().TrimStart("#%/").TrimStart(' ') };
}
