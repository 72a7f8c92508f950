namespace SparrowSdp.Validation.Benchmarks;

/// <summary>A table that is printed whole at the end. Each row goes to standard error as it comes, to show progress.</summary>
internal sealed class MarkdownTable(params string[] headings)
{
    private readonly List<string[]> rows = [];

    public void Add(params string[] cells)
    {
        rows.Add(cells);
        Console.Error.WriteLine($"  {string.Join("  ", cells)}");
    }

    public void Print()
    {
        int[] widths = [.. headings.Select((heading, j) => rows.Select(row => row[j].Length).Append(heading.Length).Max())];
        string[] rule = [.. widths.Select(width => new string('-', width))];
        foreach (string[] row in rows.Prepend(rule).Prepend(headings))
        {
            Console.WriteLine($"| {string.Join(" | ", row.Select((cell, j) => cell.PadRight(widths[j])))} |");
        }

        Console.WriteLine();
    }
}
