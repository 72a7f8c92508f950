using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Finds the squares in an objective, which conic data can only state through their epigraphs, and makes them a quadratic term
/// again. The cone of a large square is very lopsided, and costs digits and iterations that the square itself does not.
/// <para>
/// An epigraph is a second-order cone (s₀, sₖ, w) in which u = s₀ ± sₖ holds a variable t that is nowhere else, and
/// v = s₀ ∓ sₖ is a positive constant. It says uv ≥ ‖w‖². If u has the price p > 0 through t, then u = ‖w‖²/v at the optimum,
/// which adds ½‖rw‖² to the objective with r² = 2p/v. The rows rw of all such cones become one block that
/// <see cref="Cone.IsQuadratic"/>.
/// </para>
/// </summary>
internal sealed class QuadraticObjective : IReduction<ConicData, ConicPoint>
{
    private readonly ConicData original;
    private readonly Epigraph?[] epigraphs;

    private QuadraticObjective(ConicData data, Epigraph?[] epigraphs)
    {
        original = data;
        this.epigraphs = epigraphs;
        double[] cost = [.. data.Cost];
        double offset = data.Offset;
        using EntryList constant = new(), terms = new();
        terms.Reserve(data.Blocks.Zip(epigraphs, (block, epigraph) =>
            epigraph is null ? 0 : block.Terms.Length - CountInHead(block.Terms, epigraph.Axis)).Sum());
        List<ConeBlock> blocks = [];
        int rows = 0;
        foreach (var (block, epigraph) in data.Blocks.Zip(epigraphs))
        {
            if (epigraph is null)
            {
                blocks.Add(block);
                continue;
            }

            Interruption.Poll(block.Terms.Length);
            Move(block.Constant, epigraph, constant);
            Move(block.Terms, epigraph, terms);
            cost[epigraph.Variable] = 0;
            rows += block.Cone.Size - 2;
        }

        var cone = new Cone(ConeKind.SecondOrder, rows) { IsQuadratic = true };
        blocks.Add(new ConeBlock(cone, constant.TakeNormalized(), terms.TakeNormalized(), []));
        Reduced = data with { Cost = cost, Blocks = [.. blocks], Offset = offset };

        void Move(Entry[] entries, Epigraph epigraph, EntryList target)
        {
            foreach (ref readonly var entry in entries.AsSpan())
            {
                if (epigraph.RowOfSquare(entry.Row) is >= 0 and int row)
                {
                    target.Add(new Entry(entry.Variable, rows + row, rows + row, epigraph.Root * entry.Re));
                }
                else
                {
                    ref double price = ref entry.Variable == Entry.Constant ? ref offset : ref cost[entry.Variable];
                    price -= epigraph.Price * epigraph.InU(entry);
                }
            }
        }
    }

    public ConicData Reduced { get; }

    /// <summary>The reduction of a program, or null if its objective has no squares.</summary>
    public static QuadraticObjective? Of(ConicData data)
    {
        if (!Array.Exists(data.Blocks, block => block.Cone.Kind == ConeKind.SecondOrder))
        {
            return null;
        }

        var uses = data.TermCounts();
        var epigraphs = Array.ConvertAll(data.Blocks, block => Find(block, data.Cost, uses));
        return Array.Exists(epigraphs, epigraph => epigraph is not null) ? new QuadraticObjective(data, epigraphs) : null;
    }

    public ConicPoint Restore(ConicPoint point, Workspace scratch)
    {
        ConeValue[] s = new ConeValue[epigraphs.Length], z = new ConeValue[epigraphs.Length];
        for (int k = 0, kept = 0, rows = 0; k < epigraphs.Length; k++)
        {
            var block = original.Blocks[k];
            if (epigraphs[k] is { } epigraph)
            {
                s[k] = new ConeValue(block.Cone);
                z[k] = new ConeValue(block.Cone);
                Restore(block, epigraph, point.S[^1].Re.AsSpan(rows, block.Cone.Size - 2), point, s[k].Re, z[k].Re);
                rows += block.Cone.Size - 2;
            }
            else
            {
                s[k] = point.S[kept];
                z[k] = point.Z[kept++];
            }
        }

        return point with { S = s, Z = z };
    }

    /// <summary>
    /// Puts the slack on the cone's boundary, and sets t to match. The multiplier is r² (s₀, −sₖ, −w). Along a ray the squares
    /// must vanish, so there both are zero.
    /// </summary>
    private static void Restore(
        ConeBlock block, Epigraph epigraph, ReadOnlySpan<double> squares, ConicPoint point, double[] s, double[] z)
    {
        double weight = epigraph.Root * epigraph.Root, u = point.Tau * Vectors.Dot(squares, squares) / (weight * epigraph.V);
        for (int row = 1; row < s.Length && !point.IsRay; row++)
        {
            s[row] = row == epigraph.Axis ? 0 : squares[epigraph.RowOfSquare(row)] / epigraph.Root;
            z[row] = -weight * s[row];
        }

        // Each sₖ is taken from s₀, so that their small difference is exact if its digits fit.
        s[0] = point.Tau * (u + epigraph.V) / 2;
        s[epigraph.Axis] = epigraph.Sign * (s[0] - point.Tau * epigraph.V);
        z[0] = weight * s[0];
        z[epigraph.Axis] = -epigraph.Sign * (z[0] - 2 * point.Tau * epigraph.Price);

        double rest = 0;
        foreach (var entries in (ReadOnlySpan<Entry[]>)[block.Constant, block.Terms])
        {
            foreach (ref readonly var entry in entries.AsSpan())
            {
                rest += entry.Row != 0 || entry.Variable == epigraph.Variable ? 0
                    : entry.Re * (entry.Variable == Entry.Constant ? point.Tau : point.X[entry.Variable]);
            }
        }

        point.X[epigraph.Variable] = (s[0] - rest) / epigraph.Slope;
    }

    /// <summary>The number of terms in rows 0 and k.</summary>
    private static int CountInHead(ReadOnlySpan<Entry> terms, int axis)
    {
        int count = 0;
        foreach (ref readonly var term in terms)
        {
            count += term.Row == 0 || term.Row == axis ? 1 : 0;
        }

        return count;
    }

    /// <summary>Whether every variable drops out of v.</summary>
    private static bool IsVConstant(ReadOnlySpan<Entry> terms, int axis, double sign)
    {
        double sum = 0;
        for (int i = 0; i < terms.Length && (sum == 0 || terms[i].Variable == terms[i - 1].Variable); i++)
        {
            sum += InV(terms[i], axis, sign);
        }

        return sum == 0;
    }

    private static double ConstantOfV(Entry[] constant, int axis, double sign) => constant.Sum(entry => InV(entry, axis, sign));

    private static double InV(in Entry entry, int axis, double sign) =>
        entry.Row == 0 ? entry.Re : entry.Row == axis ? -sign * entry.Re : 0;

    private static Epigraph? Find(ConeBlock block, double[] cost, int[] uses)
    {
        var terms = block is { Cone: { Kind: ConeKind.SecondOrder, Size: > 2 } } ? block.Terms : [];
        for (int i = 0; i + 1 < terms.Length; i++)
        {
            var (head, along) = (terms[i], terms[i + 1]);
            if (head.Row == 0 && along.Variable == head.Variable && uses[head.Variable] == 2
                && Math.Abs(along.Re) == Math.Abs(head.Re) && cost[head.Variable] / head.Re > 0)
            {
                double sign = along.Re / head.Re, price = cost[head.Variable] / (2 * head.Re);
                double v = ConstantOfV(block.Constant, along.Row, sign);
                return IsVConstant(terms, along.Row, sign) && v > 0 && double.IsNormal(2 * price / v)
                    ? new Epigraph(head.Variable, head.Re, along.Row, sign, v, price)
                    : null;
            }
        }

        return null;
    }

    /// <param name="Variable">t.</param>
    /// <param name="Slope">Its coefficient in s₀.</param>
    /// <param name="Axis">k.</param>
    /// <param name="Sign">The sign of sₖ in u.</param>
    /// <param name="V">v.</param>
    /// <param name="Price">p.</param>
    private sealed record Epigraph(int Variable, double Slope, int Axis, double Sign, double V, double Price)
    {
        /// <summary>r.</summary>
        public double Root { get; } = Math.Sqrt(2 * Price / V);

        /// <summary>The place of a row of the cone in w, or −1.</summary>
        public int RowOfSquare(int row) => row == 0 || row == Axis ? -1 : row - (row < Axis ? 1 : 2);

        /// <summary>What an entry of row 0 or row k adds to u.</summary>
        public double InU(in Entry entry) => entry.Row == 0 ? entry.Re : Sign * entry.Re;
    }
}
