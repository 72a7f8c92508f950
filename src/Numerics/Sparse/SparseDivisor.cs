using SparrowSdp.Numerics.Dense;
using SparrowSdp.Numerics.Dense.Simd;

namespace SparrowSdp.Numerics.Sparse;

/// <summary>
/// Divides dense matrices from the right by a positive definite S that is stored densely, but has a sparse Cholesky factor. A
/// strip of rows stays in the cache while the factor is swept over it, so a quotient costs n times the entries of the factor,
/// and not n³. A complex S = A + iB is taken as the real [A B; −B A], which acts on the two planes side by side.
/// </summary>
internal sealed unsafe class SparseDivisor : IParallelJob
{
    /// <summary>
    /// A multiply-add of a sweep, and the moves of one entry of a quotient, in multiply-adds of a dense product.
    /// </summary>
    private const double PerTerm = 2.5, PerEntry = 30;

    private readonly Workspace workspace;
    private readonly PanelLayout layout;
    private readonly SparseLdl factor;
    private readonly int order, nodes;
    private readonly double[] noFloors;

    // The cells of the real matrix, column by column, each with its place in the factor.
    private readonly (int Row, int Column, int Place)[] cells;

    // The product, the forward and the backward solve. Those with the factor have the place of each weight in it.
    private readonly SweepStep[] steps;
    private readonly int[] sources, places;
    private readonly double[] weights;

    // The operands of the call in progress.
    private MatrixView left, target;
    private double diagonal;

    /// <param name="order">The order of S.</param>
    /// <param name="pairs">Each cell above the diagonal that may be filled, once.</param>
    /// <param name="complex">Whether S is complex.</param>
    /// <param name="workspace">Holds the factor.</param>
    public SparseDivisor(int order, IndexLists pairs, bool complex, Workspace workspace)
    {
        this.order = order;
        this.workspace = workspace;
        nodes = complex ? 2 * order : order;
        pairs = complex ? InBothPlanes(pairs) : pairs;
        layout = new PanelLayout(new Supernodes(nodes, pairs), new bool[nodes]);
        factor = new SparseLdl(layout, workspace);
        noFloors = new double[nodes];

        List<(int, int, int)> filled = [];
        List<SweepStep> sweep = [];
        List<int> from = [], at = [];
        var pairsOf = pairs.Transposed(nodes);
        foreach (int node in layout.Order)
        {
            AddCell(node, node);
            foreach (int pair in pairsOf[node])
            {
                AddCell(pairs[pair][0] + pairs[pair][1] - node, node);
            }

            sweep.Add(new SweepStep(layout.Steps[node], from.Count, 1));
        }

        AddSolves(sweep, from, at);
        cells = [.. filled];
        steps = [.. sweep];
        sources = [.. from];
        places = [.. at];
        weights = new double[sources.Length];

        // In a strip, the columns of the left factor follow those of the quotient.
        void AddCell(int row, int column)
        {
            filled.Add((row, column, layout.Place(row, column)));
            from.Add(nodes + layout.Steps[row]);
        }
    }

    private int StripHeight => 4 * workspace.Kernels.Lanes;

    /// <summary>The time of a quotient over that of a dense product, for a matrix whose factor has this pattern.</summary>
    public static double RelativeCost(Supernodes factor)
    {
        double n = factor.Order.Length, terms = 0;
        for (int s = 0; s < factor.Count; s++)
        {
            terms += factor[s].Width * (factor[s].Width + 2.0 * factor.Below[s].Length);
        }

        return (PerTerm * terms + PerEntry * n) / (n * n);
    }

    /// <summary>Whether a + step · change is positive definite. The divisor stays as it is.</summary>
    public bool IsDefinite(in MatrixView a, double step, in MatrixView change)
    {
        factor.Clear();
        foreach (var (row, column, place) in cells)
        {
            factor.Values[place] = Math.FusedMultiplyAdd(step, Cell(change, row, column), Cell(a, row, column));
        }

        return factor.Factor(noFloors, skipSmall: true) == 0;
    }

    /// <summary>Makes a the divisor S. False unless it is positive definite.</summary>
    public bool TryFactor(in MatrixView a)
    {
        if (!IsDefinite(a, 0, a))
        {
            return false;
        }

        for (int i = 0; i < places.Length; i++)
        {
            weights[cells.Length + i] = factor.Values[places[i]];
        }

        foreach (ref var step in steps.AsSpan(nodes))
        {
            step.Scale = factor.InverseDiagonal[step.Column];
        }

        return true;
    }

    /// <summary>quotient = μ S⁻¹, which is Hermitian only to within rounding.</summary>
    public void Invert(double mu, in MatrixView quotient) => Run(mu, default, quotient);

    /// <summary>quotient = (μI − dense · change) S⁻¹, for a Hermitian change with the pattern of S.</summary>
    public void Divide(double mu, in MatrixView dense, in MatrixView change, in MatrixView quotient)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            weights[i] = Cell(change, cells[i].Row, cells[i].Column);
        }

        Run(mu, dense, quotient);
    }

    public void Execute(int item, int worker)
    {
        var mine = workspace.Worker(worker);
        int height = StripHeight, first = item * height, rows = Math.Min(height, order - first);
        Interruption.Poll((long)height * weights.Length);
        double* strip = mine.Packed.Reserve(2L * nodes * height);
        new Span<double>(strip, (rows < height ? 2 : 1) * nodes * height).Clear();
        for (int row = 0; row < rows; row++)
        {
            strip[layout.Steps[first + row] * height + row] = diagonal;
        }

        for (int node = 0; node < nodes && left.Rows > 0; node++)
        {
            Copy(Column(left, node) + first, strip + (nodes + layout.Steps[node]) * height, rows);
        }

        fixed (int* from = sources)
        fixed (double* by = weights)
        {
            mine.Kernels.Sweep(strip, steps.AsSpan(left.Rows > 0 ? 0 : nodes), left.Rows > 0 ? 0 : cells.Length, from, by);
        }

        for (int node = 0; node < nodes; node++)
        {
            Copy(strip + layout.Steps[node] * height, Column(target, node) + first, rows);
        }

        static void Copy(double* from, double* to, int count) => new Span<double>(from, count).CopyTo(new(to, count));
    }

    private void Run(double mu, in MatrixView dense, in MatrixView quotient)
    {
        diagonal = mu;
        left = dense;
        target = quotient;
        int strips = Partition.Ceiling(order, StripHeight);
        if (workspace.ThreadsFor(PerTerm * order * weights.Length) > 1)
        {
            workspace.Run(this, strips);
            return;
        }

        for (int strip = 0; strip < strips; strip++)
        {
            Execute(strip, 0);
        }
    }

    private IndexLists InBothPlanes(IndexLists pairs)
    {
        var all = new IndexLists();
        for (int pair = 0; pair < pairs.Count; pair++)
        {
            for (int planes = 0; planes < 4; planes++)
            {
                all.Add(pairs[pair][0] + planes / 2 * order, pairs[pair][1] + planes % 2 * order);
            }
        }

        return all;
    }

    /// <summary>X L⁻ᵀ takes the rows of L from the first, and X L⁻¹ then its columns from the last.</summary>
    private void AddSolves(List<SweepStep> sweep, List<int> from, List<int> at)
    {
        var below = new IndexLists();
        foreach (var panel in layout.Panels)
        {
            for (int j = 1; j <= panel.Width; j++)
            {
                below.Add(layout.Rows.AsSpan(panel.RowStart + j, panel.Height - j));
            }
        }

        var before = below.Transposed(nodes);
        for (int turn = 0; turn < 2 * nodes; turn++)
        {
            int step = Math.Min(turn, 2 * nodes - 1 - turn);
            foreach (int other in turn < nodes ? before[step] : below[step])
            {
                from.Add(other);
                at.Add(layout.Place(layout.Order[step], layout.Order[other]));
            }

            Interruption.Poll(below[step].Length);
            sweep.Add(new SweepStep(step, from.Count, 1));
        }
    }

    private double* Column(in MatrixView a, int node) =>
        node < order ? a.Column(node) : a.Column(node - order) + a.ImaginaryOffset;

    private double Cell(in MatrixView a, int row, int column)
    {
        var value = a[row < order ? row : row - order, column < order ? column : column - order];
        return row < order == column < order ? value.Real : row < order ? value.Imaginary : -value.Imaginary;
    }
}
