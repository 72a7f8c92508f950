using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Numerics.Sparse;

/// <summary>
/// Subtracts L D Lᵀ of finished panels from the panel that is next, in one of three ways. Small updates go entry by entry. Large
/// ones are a product that is then scattered. Thin ones that cover much of the target are gathered into one thick product.
/// </summary>
internal sealed unsafe class PanelUpdates
{
    /// <summary>The columns that are gathered for one product, and the most columns of a product that is scattered.</summary>
    private const int Depth = 96, MostColumns = 192;

    /// <summary>A product is this many times as fast as scattered sums, and its call costs so many of those.</summary>
    private const int ProductGain = 8, SmallestProduct = 400;

    /// <summary>A panel of this width is thick enough for a product of its own, and wide enough to gather for.</summary>
    private const int Thick = 16;

    private readonly PanelLayout layout;
    private readonly Workspace workspace;
    private readonly double* values, gathered, signed, product;

    // The place in the target of each step's row, and of each row of the update in hand.
    private readonly int* rowPlaces, places;
    private Panel target;
    private int depth;

    public PanelUpdates(PanelLayout layout, double* values, Workspace workspace)
    {
        this.layout = layout;
        this.values = values;
        this.workspace = workspace;
        long tallest = 0, widest = layout.Widest, tallestThick = 0, largestProduct = 0;
        foreach (var panel in layout.Panels)
        {
            tallest = Math.Max(tallest, panel.Height);
            tallestThick = Math.Max(tallestThick, panel.Width >= Thick ? panel.Height : 0);
            largestProduct = Math.Max(largestProduct, (long)panel.Height * Math.Min(panel.Width, MostColumns));
        }

        rowPlaces = (int*)workspace.Allocate(layout.Order.Length / 2 + 1);
        places = (int*)workspace.Allocate(tallest / 2 + 1);
        gathered = workspace.Allocate((tallestThick + widest) * Depth);
        signed = workspace.Allocate(widest * MostColumns);
        product = workspace.Allocate(largestProduct);
    }

    /// <summary>The gathered columns of L, in the rows of the target.</summary>
    private MatrixView Gathered => new(gathered, null, target.Height, depth, target.Height + target.Width);

    /// <summary>Their leading rows times D.</summary>
    private MatrixView GatheredSigned => new(gathered + target.Height, null, target.Width, depth, target.Height + target.Width);

    public void Begin(in Panel panel)
    {
        Interruption.Poll((long)panel.Height * panel.Width);
        target = panel;
        var rows = layout.Rows.AsSpan(panel.RowStart, panel.Height);
        for (int i = 0; i < rows.Length; i++)
        {
            rowPlaces[rows[i]] = i;
        }
    }

    /// <summary>Applies a panel's rows from one on. Returns its first row that lies beyond the target's columns.</summary>
    public int Subtract(in Panel source, int firstRow)
    {
        var rows = layout.Rows.AsSpan(source.RowStart + firstRow, source.Height - firstRow);
        int columns = 0, width = target.Width;
        int* to = places, from = rowPlaces;
        for (int i = 0; i < rows.Length; i++)
        {
            columns += (to[i] = from[rows[i]]) < width ? 1 : 0;
        }

        var part = new MatrixView(values + source.Offset + firstRow, null, rows.Length, source.Width, source.Height);
        var signs = layout.Signs.AsSpan(source.First, source.Width);
        long cells = (long)rows.Length * columns;
        if (cells > SmallestProduct)
        {
            Interruption.Poll(cells);
        }

        if (source.Width < Thick && target.Width >= Thick && ProductGain * cells > (long)target.Height * target.Width)
        {
            Gather(part, signs, columns);
        }
        else if (source.Width > 2 && cells * source.Width > SmallestProduct)
        {
            SubtractProduct(part, signs, columns);
        }
        else
        {
            SubtractEntries(part, signs, columns);
        }

        return firstRow + columns;
    }

    /// <summary>Applies what has been gathered.</summary>
    public void Flush()
    {
        if (depth > 0)
        {
            var whole = new MatrixView(values + target.Offset, null, target.Height, target.Width, target.Height);
            Multiply(Gathered, GatheredSigned, 1, whole);
            depth = 0;
        }
    }

    /// <summary>c = βc − abᵀ, on and below the diagonal.</summary>
    private void Multiply(in MatrixView a, in MatrixView b, double beta, in MatrixView c)
    {
        int top = c.Columns >= Thick ? c.Columns : 0;
        if (top > 0)
        {
            MatrixView left = a.Block(0, 0, top, a.Columns), square = c.Block(0, 0, top, top);
            Product.MultiplyLower(workspace, -1, left, Op.None, b, Op.Adjoint, beta, square);
        }

        if (top < c.Rows)
        {
            MatrixView left = a.Block(top, 0, c.Rows - top, a.Columns), rest = c.Block(top, 0, c.Rows - top, c.Columns);
            Product.Multiply(workspace, -1, left, Op.None, b, Op.Adjoint, beta, rest);
        }
    }

    private void Gather(in MatrixView part, ReadOnlySpan<double> signs, int columns)
    {
        for (int k = 0; k < part.Columns; k++)
        {
            double* from = part.Column(k), to = Gathered.Column(depth++);
            if (part.Rows == target.Height)
            {
                // The two panels have the same rows.
                new Span<double>(from, part.Rows).CopyTo(new Span<double>(to, part.Rows));
                new Span<double>(from, columns).CopyTo(new Span<double>(to + part.Rows, columns));
                Vectors.Scale(new Span<double>(to + part.Rows, columns), signs[k]);
            }
            else
            {
                Spread(from, part.Rows, 1, new Span<double>(to, target.Height));
                Spread(from, columns, signs[k], new Span<double>(to + target.Height, target.Width));
            }

            if (depth == Depth)
            {
                Flush();
            }
        }
    }

    /// <summary>Puts a multiple of a column's first entries in the target's rows, with zeros between.</summary>
    private void Spread(double* column, int count, double factor, Span<double> spread)
    {
        spread.Clear();
        int* rows = places;
        for (int i = 0; i < count; i++)
        {
            spread[rows[i]] = factor * column[i];
        }
    }

    private void SubtractProduct(in MatrixView part, ReadOnlySpan<double> signs, int columns)
    {
        for (int first = 0; first < columns; first += MostColumns)
        {
            int count = Math.Min(MostColumns, columns - first), height = part.Rows - first;
            MatrixView right = new(signed, null, count, part.Columns, count), result = new(product, null, height, count, height);
            for (int k = 0; k < part.Columns; k++)
            {
                double* from = part.Column(k) + first, to = right.Column(k);
                for (int j = 0; j < count; j++)
                {
                    to[j] = signs[k] * from[j];
                }
            }

            Multiply(part.Block(first, 0, height, part.Columns), right, 0, result);
            int* rows = places + first;
            for (int j = 0; j < count; j++)
            {
                double* from = result.Column(j), to = values + target.Offset + rows[j] * target.Height;
                for (int i = j; i < height; i++)
                {
                    to[rows[i]] += from[i];
                }
            }
        }
    }

    private void SubtractEntries(in MatrixView part, ReadOnlySpan<double> signs, int columns)
    {
        int* rows = places;
        int height = part.Rows;
        double* start = values + target.Offset;
        int stride = target.Height;
        for (int k = 0; k < part.Columns; k += 2)
        {
            // Two columns at a time halve the scattered writes. An odd one out is paired with itself, at no weight.
            int pair = Math.Min(k + 1, part.Columns - 1);
            double* a = part.Column(k), b = part.Column(pair);
            for (int j = 0; j < columns; j++)
            {
                double* to = start + rows[j] * stride;
                double ofA = signs[k] * a[j], ofB = pair > k ? signs[pair] * b[j] : 0;
                for (int i = j; i < height; i++)
                {
                    to[rows[i]] -= ofA * a[i] + ofB * b[i];
                }
            }
        }
    }
}
