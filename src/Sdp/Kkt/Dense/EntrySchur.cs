using System.Numerics;
using System.Runtime.CompilerServices;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Kkt.Dense;

/// <summary>
/// Forms Hᵢⱼ = Re tr(Fᵢ X Fⱼ Y) for sparse Hermitian Fᵢ. With R the rows in which Fⱼ has entries, X Fⱼ Y = P Qᴴ for the thin
/// panels P = X[:, R] and Q = Y Fⱼ[:, R]. Each Fⱼ then takes the cheaper way to its column: form P Qᴴ whole, or only at the
/// entries of the Fᵢ that follow it. The densest go first, so that the fewest entries follow the many sparse ones.
/// </summary>
internal sealed unsafe class EntrySchur : IParallelJob
{
    /// <summary>Less work than this is over before a second thread has helped.</summary>
    private const double ParallelNanoseconds = 200_000;

    /// <summary>Each thread gets several runs of columns, so that all finish together though columns differ in cost.</summary>
    private const int LongestRun = 64, RunsPerThread = 16;

    /// <summary>A coefficient with more than one entry in so many filled is multiplied as a dense matrix.</summary>
    private const int SparsestFilling = 16;

    private readonly Workspace workspace;
    private readonly int order;
    private readonly bool complex;
    private readonly Entry[] entries;
    private readonly Column[] columns;

    // Neighbouring columns write to the same cache lines of the system, so a thread takes a run of them.
    private readonly int runLength;

    // All coefficients in the order of work: their variables, and where their entries start.
    private readonly int[] variables, starts;
    private readonly InnerProducts? products;
    private readonly Scratch[] scratch;
    private MatrixView x, y, system;

    /// <param name="own">The coefficients whose columns are formed here.</param>
    /// <param name="others">Coefficients whose products with one another are formed elsewhere.</param>
    /// <param name="cone">The order and the field of the matrices.</param>
    /// <param name="workspace">Holds the panels.</param>
    public EntrySchur(List<ArraySegment<Entry>> own, List<ArraySegment<Entry>> others, Cone cone, Workspace workspace)
    {
        this.workspace = workspace;
        order = cone.Size;
        complex = cone.IsComplex;
        ArraySegment<Entry>[] all = [.. own.OrderByDescending(run => run.Count), .. others];
        variables = new int[all.Length];
        starts = new int[all.Length + 1];
        for (int i = 0; i < all.Length; i++)
        {
            variables[i] = all[i][0].Variable;
            starts[i + 1] = starts[i] + all[i].Count;
        }

        entries = new Entry[starts[^1]];
        for (int i = 0; i < all.Length; i++)
        {
            all[i].CopyTo(entries, starts[i]);
        }

        columns = new Column[own.Count];
        var seen = new int[order];
        double total = 0;
        int widest = 0;
        bool anyWhole = false;
        for (int j = 0; j < columns.Length; j++)
        {
            var column = columns[j] = Plan(j, seen);
            Interruption.Poll(starts[j + 1] - starts[j]);
            total += column.Nanoseconds;
            widest = Math.Max(widest, column.Rows.Length);
            anyWhole |= column.IsWhole;
        }

        scratch = new Scratch[total > ParallelNanoseconds ? workspace.Threads : 1];
        runLength = Math.Clamp(columns.Length / (RunsPerThread * scratch.Length), 1, LongestRun);
        for (int worker = 0; worker < scratch.Length; worker++)
        {
            // Each thread's memory lies apart, or one core's prefetches would keep taking the lines that the next one writes.
            var its = scratch.Length > 1 ? workspace.Worker(worker) : workspace;
            scratch[worker] = new Scratch(
                its.Matrix(order, 3 * widest, complex), its.Matrix(order, anyWhole ? order : 0, complex),
                (int*)its.Allocate((order + 1) / 2), its.Allocate(all.Length));
        }

        products = anyWhole ? new InnerProducts(all, scratch[0].Whole) : null;
    }

    /// <summary>Adds H to the lower triangle of <paramref name="target"/>.</summary>
    public void AddTo(MatrixView target, MatrixView left, MatrixView right)
    {
        system = target;
        x = left;
        y = right;
        if (scratch.Length > 1)
        {
            workspace.Run(this, Partition.Ceiling(columns.Length, runLength));
            return;
        }

        for (int j = 0; j < columns.Length; j++)
        {
            AddColumn(j, scratch[0], workspace);
        }
    }

    public void Execute(int item, int worker)
    {
        for (int j = item * runLength; j < Math.Min(columns.Length, (item + 1) * runLength); j++)
        {
            AddColumn(j, scratch[worker], workspace.Worker(worker));
        }
    }

    private void AddColumn(int j, Scratch mine, Workspace kernels)
    {
        var column = columns[j];
        Interruption.Poll((long)column.Nanoseconds);
        int width = column.Rows.Length;
        MatrixView p = mine.Panels.Block(0, 0, order, width), q = mine.Panels.Block(0, width, order, width);
        FillPanels(j, p, q, mine, kernels);
        var sums = new Span<double>(mine.Sums, variables.Length);
        if (column.IsWhole)
        {
            // The Hermitian part of P Qᴴ is [P Q] [Q P]ᴴ / 2, and one triangle of that costs no more than P Qᴴ.
            mine.Panels.Block(0, 2 * width, order, width).CopyFrom(p);
            MatrixView pq = mine.Panels.Block(0, 0, order, 2 * width), qp = mine.Panels.Block(0, width, order, 2 * width);
            Product.MultiplyLower(kernels, 0.5, pq, Op.None, qp, Op.Adjoint, 0, mine.Whole);
            products!.Compute(mine.Whole, j, sums);
        }
        else
        {
            SumFromPanels(j, p, q, sums);
        }

        // In a loop of their own the scattered writes wait for memory together, not one by one.
        var target = new SystemLine(system, variables[j]);
        for (int i = j; i < variables.Length; i++)
        {
            target.Add(variables[i], sums[i]);
        }
    }

    private Column Plan(int j, int[] seen)
    {
        List<int> rows = [];
        foreach (var entry in entries.AsSpan(starts[j]..starts[j + 1]))
        {
            foreach (int row in (ReadOnlySpan<int>)[entry.Row, entry.Column])
            {
                if (seen[row] != j + 1)
                {
                    seen[row] = j + 1;
                    rows.Add(row);
                }
            }
        }

        // Rough times in nanoseconds: products run at tens of operations in one, passes over memory at a few, and gathers at one.
        const double PerCall = 50, PerCell = 0.3, PerProduct = 0.03, PerGather = 1.2;
        double following = entries.Length - starts[j], planes = complex ? 2 : 1, square = (double)order * order * planes;
        double whole = PerCall + square * (PerCell + PerProduct * planes * rows.Count) + following;
        double entrywise = following * (1 + PerGather * planes * planes * rows.Count);
        return new Column([.. rows], whole < entrywise, Math.Min(whole, entrywise));
    }

    private void FillPanels(int j, MatrixView p, MatrixView q, Scratch mine, Workspace kernels)
    {
        var rows = columns[j].Rows;
        var own = entries.AsSpan(starts[j]..starts[j + 1]);
        for (int t = 0; t < rows.Length; t++)
        {
            mine.Slots[rows[t]] = t;
        }

        if (columns[j].IsWhole && own.Length > rows.Length * (1 + rows.Length / SparsestFilling))
        {
            var coefficient = mine.Whole.Block(0, 0, rows.Length, rows.Length);
            coefficient.Clear();
            foreach (var entry in own)
            {
                coefficient[mine.Slots[entry.Row], mine.Slots[entry.Column]] = entry.Value;
                coefficient[mine.Slots[entry.Column], mine.Slots[entry.Row]] = Complex.Conjugate(entry.Value);
            }

            Gather(y, rows, p);
            Product.Multiply(kernels, 1, p, Op.None, coefficient, Op.None, 0, q);
        }
        else
        {
            q.Clear();
            foreach (var entry in own)
            {
                Columns.Add(q, mine.Slots[entry.Column], entry.Value, y, entry.Row);
                if (entry.Row != entry.Column)
                {
                    Columns.Add(q, mine.Slots[entry.Row], Complex.Conjugate(entry.Value), y, entry.Column);
                }
            }
        }

        Gather(x, rows, p);
    }

    private void Gather(MatrixView source, int[] rows, MatrixView panel)
    {
        for (int t = 0; t < rows.Length; t++)
        {
            panel.Block(0, t, order, 1).CopyFrom(source.Block(0, rows[t], order, 1));
        }
    }

    /// <summary>With W = P Qᴴ, an entry v at (a, b) adds Re(v̄ (W[a, b] + conj W[b, a])), or half that on the diagonal.</summary>
    private void SumFromPanels(int j, MatrixView p, MatrixView q, Span<double> sums)
    {
        var (following, ends) = (entries, starts);
        for (int i = j, e = ends[j]; i < variables.Length; i++)
        {
            double sum = 0;
            for (int end = ends[i + 1]; e < end; e++)
            {
                ref readonly var entry = ref following[e];
                nint a = entry.Row, b = entry.Column;
                double term = entry.Re * Cross(p.Re, q.Re, a, b, p, 1);
                if (p.IsComplex)
                {
                    term += entry.Re * Cross(p.Im, q.Im, a, b, p, 1)
                        + entry.Im * (Cross(p.Im, q.Re, a, b, p, -1) - Cross(p.Re, q.Im, a, b, p, -1));
                }

                sum += a == b ? 0.5 * term : term;
            }

            sums[i] = sum;
        }
    }

    /// <summary>(U Vᵀ)[a, b] + sign · (U Vᵀ)[b, a], for two planes of the given shape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Cross(double* u, double* v, nint a, nint b, in MatrixView shape, double sign)
    {
        double sum = u[a] * v[b] + sign * (u[b] * v[a]);
        for (int t = 1; t < shape.Columns; t++)
        {
            u += shape.Stride;
            v += shape.Stride;
            sum += u[a] * v[b] + sign * (u[b] * v[a]);
        }

        return sum;
    }

    private sealed record Column(int[] Rows, bool IsWhole, double Nanoseconds);

    private sealed class Scratch(MatrixView panels, MatrixView whole, int* slots, double* sums)
    {
        public readonly MatrixView Panels = panels, Whole = whole;
        public readonly int* Slots = slots;
        public readonly double* Sums = sums;
    }
}
