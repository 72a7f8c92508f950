using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Numerics.Sparse;

/// <summary>One supernode's dense matrix, by columns. Its first rows are its own columns.</summary>
/// <param name="First">Its first column.</param>
/// <param name="Width">Its number of columns.</param>
/// <param name="Height">Its number of rows.</param>
/// <param name="RowStart">Where its rows start in <see cref="PanelLayout.Rows"/>.</param>
/// <param name="Offset">Where its entries start.</param>
internal readonly record struct Panel(int First, int Width, int Height, int RowStart, int Offset);

/// <summary>
/// Where each entry of a sparse factor lies in memory. A wide supernode is split by the signs of its pivots, so that each part
/// takes a plain Cholesky factorisation.
/// </summary>
internal sealed class PanelLayout
{
    /// <summary>Up to this width, plain loops beat the calls of the kernels.</summary>
    public const int WidestNarrow = 6;

    /// <param name="supernodes">The pattern of the factor.</param>
    /// <param name="isNegative">For each node, whether its pivot is negative.</param>
    public PanelLayout(Supernodes supernodes, ReadOnlySpan<bool> isNegative)
    {
        int n = supernodes.Order.Length;
        Order = new int[n];
        Steps = new int[n];
        Signs = new double[n];
        PanelOf = new int[n];
        var splits = new int[supernodes.Count];
        for (int s = 0, step = 0; s < supernodes.Count; s++)
        {
            var (first, width) = supernodes[s];
            foreach (bool wanted in (ReadOnlySpan<bool>)[false, true])
            {
                splits[s] = step;
                foreach (int node in supernodes.Order.AsSpan(first, width))
                {
                    if (isNegative[node] == isNegative[supernodes.Order[first]] != wanted)
                    {
                        Signs[step] = isNegative[node] ? -1 : 1;
                        Order[Steps[node] = step++] = node;
                    }
                }
            }
        }

        Rows = new int[supernodes.Below.Length + n];
        int count = 0;
        List<Panel> panels = new(supernodes.Count);
        for (int s = 0; s < supernodes.Count; s++)
        {
            var (first, width) = supernodes[s];
            int start = count, leading = width > WidestNarrow ? splits[s] - first : width;
            for (int j = first; j < first + width; j++)
            {
                Rows[count++] = j;
            }

            Interruption.Poll(supernodes.Below[s].Length);
            foreach (int row in supernodes.Below[s])
            {
                Rows[count++] = Steps[supernodes.Order[row]];
            }

            Rows.AsSpan((start + width)..count).Sort();
            AddPanel(first, leading, start);
            AddPanel(first + leading, width - leading, start + leading);
        }

        Panels = [.. panels];

        void AddPanel(int first, int width, int start)
        {
            if (width > 0)
            {
                PanelOf.AsSpan(first, width).Fill(panels.Count);
                panels.Add(new Panel(first, width, count - start, start, Length));
                Widest = Math.Max(Widest, width);
                Length = checked(Length + width * (count - start));
            }
        }
    }

    /// <summary>The node of each step.</summary>
    public int[] Order { get; }

    /// <summary>The step of each node.</summary>
    public int[] Steps { get; }

    /// <summary>The sign of each step's pivot.</summary>
    public double[] Signs { get; }

    public Panel[] Panels { get; }

    /// <summary>The panel that holds each step's column.</summary>
    public int[] PanelOf { get; }

    /// <summary>The rows of every panel, in ascending order within each.</summary>
    public int[] Rows { get; }

    /// <summary>The most columns in a panel.</summary>
    public int Widest { get; private set; }

    /// <summary>The number of entries.</summary>
    public int Length { get; private set; }

    /// <summary>Where the entry of two nodes lies. They must share a clique, or be the same.</summary>
    public int Place(int a, int b)
    {
        int column = Math.Min(Steps[a], Steps[b]), row = Math.Max(Steps[a], Steps[b]);
        ref readonly var panel = ref Panels[PanelOf[column]];
        var rows = Rows.AsSpan(panel.RowStart, panel.Height);

        // The first rows of a panel are neighbours, and often the last ones too.
        int fromEnd = rows.Length - 1 - (rows[^1] - row);
        int down = row - panel.First < panel.Width ? row - panel.First
            : fromEnd >= 0 && rows[fromEnd] == row ? fromEnd
            : rows.BinarySearch(row);
        return panel.Offset + (column - panel.First) * panel.Height + down;
    }
}
