using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Verification;

/// <summary>An iterate from before the one that is judged.</summary>
/// <param name="Point">The iterate.</param>
/// <param name="Progress">The factor by which μ has fallen since.</param>
internal sealed record EarlierPoint(ConicPoint Point, double Progress);

/// <summary>
/// Sizes that do not depend on the origin. At map coordinates, the terms of a constraint are millions of times larger than the
/// region that it describes, and an error that is small beside them can be the whole region.
/// <para>
/// The sign of that is a constraint with room to spare, but little beside its terms. Room tends to a limit as μ falls, whereas
/// the slack of an active constraint falls with μ or its root (A. El-Bakry, R. Tapia and Y. Zhang, 1994). A variable's reach is
/// how far it can move before it has used such room up.
/// </para>
/// </summary>
internal sealed class LocalSizes
{
    /// <summary>A variable is far off if its reach is this small beside its value, and very far off at the second.</summary>
    public const double FarOff = 1e-2, VeryFarOff = 1e-4;

    /// <summary>A reach below this part of the value would ask for errors near the value's last digit.</summary>
    public const double Finest = 2e-7;

    /// <summary>
    /// A slack that changes by less than this power of μ is room. It is half the slowest rate of an active one.
    /// </summary>
    private const double SteadyPower = 0.25;

    /// <summary>How many constraints away a reach is passed on to variables that have no room to go by.</summary>
    private const int Hops = 2;

    private readonly Magnitudes magnitudes;
    private readonly Sizes sizes;
    private readonly double[] x, slacks, origin;
    private readonly Func<EarlierPoint?> earlier;
    private bool[]? hasRoom;

    /// <param name="sizes">The sizes of the terms.</param>
    /// <param name="point">The point.</param>
    /// <param name="origin">Where the origin has moved to already.</param>
    /// <param name="earlier">Asked only if some slack is small, since it takes time.</param>
    /// <param name="objectiveReach">The objective's value, where that is small beside its terms; else infinity.</param>
    public LocalSizes(Sizes sizes, ConicPoint point, double[] origin, Func<EarlierPoint?> earlier, double objectiveReach)
    {
        this.sizes = sizes;
        this.origin = origin;
        this.earlier = earlier;
        magnitudes = sizes.Magnitudes;
        x = sizes.Primal.Values;
        slacks = magnitudes.Diagonals(point.S);
        Reaches = [.. x];
        var isSettled = new bool[x.Length];
        ReachFromRoom(isSettled);
        for (int j = 0; j < x.Length; j++)
        {
            Shorten(j, objectiveReach / Math.Abs(magnitudes.Data.Cost[j]));
        }

        for (int hop = 0; hop < Hops && IsFarOff; hop++)
        {
            PassOn(isSettled);
        }

        Rows = IsFarOff ? RowSizes() : sizes.Primal.Equations;
    }

    /// <summary>Each variable's reach if it is far off, and its modulus if not.</summary>
    public double[] Reaches { get; }

    public bool IsFarOff { get; private set; }

    /// <summary>Whether some reach is so small that it can hardly be chance.</summary>
    public bool IsVeryFarOff { get; private set; }

    /// <summary>Each row's size with the reaches in place of the variables.</summary>
    public double[] Rows { get; }

    /// <summary>Whether each row's slack is room.</summary>
    public bool[] HasRoom => hasRoom ??= FindRoom();

    /// <summary>Lowers a variable's reach, if that makes it far off.</summary>
    private void Shorten(int variable, double reach)
    {
        reach = Math.Max(reach, Finest * Math.Abs(origin[variable]) + Finest * x[variable]);
        if (reach < FarOff * x[variable] && reach < Reaches[variable])
        {
            Reaches[variable] = reach;
            IsFarOff = true;
            IsVeryFarOff |= reach < VeryFarOff * x[variable];
        }
    }

    private bool[] FindRoom()
    {
        var found = new bool[slacks.Length];
        if (earlier() is var (point, progress))
        {
            double most = Math.Pow(progress, SteadyPower);
            var before = magnitudes.Diagonals(point.S);
            for (int row = 0; row < found.Length; row++)
            {
                found[row] = before[row] < most * slacks[row] && slacks[row] < most * before[row];
            }

            // An entry of an exponential or a power cone is steady on the boundary too.
            foreach (var (k, _) in magnitudes.Data.Blocks.Index().Where(pair => !pair.Item.Cone.IsSelfDual))
            {
                found.AsSpan(magnitudes.RowsOf(k)).Clear();
            }
        }

        return found;
    }

    /// <summary>The reach is the geometric mean of what the rows with little room allow.</summary>
    private void ReachFromRoom(bool[] isSettled)
    {
        var roots = Array.ConvertAll(slacks, Math.Sqrt);
        bool isSuspect = false;
        foreach (ref readonly var term in magnitudes.Terms.AsSpan())
        {
            double room = roots[term.Row] * roots[term.Column];
            isSuspect |= room > 0 && room < FarOff * term.Re * x[term.Variable];
        }

        if (!isSuspect)
        {
            return;
        }

        int[] counts = new int[x.Length], lengths = ConeBlock.RowLengths(magnitudes.Terms, slacks.Length);
        var logSums = new double[x.Length];
        foreach (ref readonly var term in magnitudes.Terms.AsSpan())
        {
            double reach = roots[term.Row] * roots[term.Column] / term.Re;
            if (HasRoom[term.Row] && HasRoom[term.Column] && reach < FarOff * x[term.Variable])
            {
                logSums[term.Variable] += Math.Log(reach);
                counts[term.Variable]++;
            }

            // A bound on one variable is often there for safety alone, and its room says nothing.
            isSettled[term.Variable] |= HasRoom[term.Row] && HasRoom[term.Column] && lengths[term.Row] > 1;
        }

        for (int j = 0; j < x.Length; j++)
        {
            Shorten(j, counts[j] > 0 ? Math.Exp(logSums[j] / counts[j]) : double.PositiveInfinity);
        }
    }

    /// <summary>
    /// A variable with no room of its own moves as far as it takes to make up for those that it shares a row with.
    /// </summary>
    private void PassOn(bool[] isSettled)
    {
        Interruption.Poll(magnitudes.Terms.Length);
        var moves = new double[slacks.Length];
        var isReached = new bool[slacks.Length];
        foreach (ref readonly var term in magnitudes.Terms.AsSpan())
        {
            bool isFar = Reaches[term.Variable] < x[term.Variable];
            if (term.Row == term.Column && (isFar || isSettled[term.Variable]))
            {
                moves[term.Row] += term.Re * Reaches[term.Variable];
                isReached[term.Row] |= isFar;
            }
        }

        foreach (ref readonly var term in magnitudes.Terms.AsSpan())
        {
            if (term.Row == term.Column && isReached[term.Row] && !isSettled[term.Variable]
                && Reaches[term.Variable] == x[term.Variable])
            {
                Shorten(term.Variable, (slacks[term.Row] + moves[term.Row]) / term.Re);
            }
        }
    }

    private double[] RowSizes()
    {
        double[] local = [.. slacks];
        var isTouched = new bool[local.Length];
        foreach (ref readonly var term in magnitudes.Terms.AsSpan())
        {
            if (term.Row == term.Column)
            {
                local[term.Row] += term.Re * Reaches[term.Variable];
                isTouched[term.Row] |= Reaches[term.Variable] < x[term.Variable];
            }
        }

        // A size that was raised because the row matters little stays raised in proportion.
        double[] whole = sizes.Primal.Equations, terms = sizes.Primal.Terms;
        return [.. local.Select((size, row) => isTouched[row] ? whole[row] * Math.Min(1, size / terms[row]) : whole[row])];
    }
}
