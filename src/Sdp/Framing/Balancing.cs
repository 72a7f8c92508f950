using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Framing;

/// <summary>
/// Guesses units from the data alone: those that bring the logarithms of all coefficients, constants and costs nearest to zero
/// (A. Curtis and J. Reid, 1972). Unlike scaling by the largest entries, this has one answer whatever units the data came in.
/// </summary>
internal sealed class Balancing
{
    /// <summary>Data within this factor of 1 are solved as they are.</summary>
    private const double Ordinary = 1 << 13;

    /// <summary>
    /// A logarithm that misses by more bits than this is an outlier, and pulls no harder for it (Huber's loss).
    /// </summary>
    private const double OutlierBits = 2;

    private const int Reweightings = 4, MostSteps = 60;

    /// <summary>
    /// Units are powers of two, so a step of less than this many bits changes little. A fit that only finds outliers is rougher.
    /// </summary>
    private const double SmallestStep = 0.1, RoughStep = 0.3;

    /// <summary>A loose bound says little about the size of its variable, and any constant or cost may be one.</summary>
    private const double WeightOfConstants = 0.25;

    private readonly Magnitudes magnitudes;

    // The unknowns are the logarithms of the units of the rows, then of the objective, then of one over those of the variables.
    // Each datum asks that the mean of its Row's and its Column's, plus its Variable's, be its own logarithm Re, with weight Im.
    private readonly Entry[] data;
    private readonly double[] logarithms;
    private readonly int objective;
    private readonly bool[] forced;

    private Balancing(Magnitudes magnitudes)
    {
        this.magnitudes = magnitudes;
        objective = magnitudes.RowCount;
        var cost = magnitudes.Data.Cost;
        forced = FindForcedRows(magnitudes);
        logarithms = new double[objective + 1 + cost.Length];
        using var all = new EntryList();
        all.Reserve(magnitudes.Terms.Length + magnitudes.Constants.Length + cost.Length - cost.AsSpan().Count(0.0));
        foreach (ref readonly var term in magnitudes.Terms.AsSpan())
        {
            all.Add(term with { Variable = objective + 1 + term.Variable, Re = Math.Log2(term.Re) });
        }

        Array.ForEach(magnitudes.Constants, entry => all.Add(entry with { Re = Math.Log2(entry.Re) }));
        foreach (int j in Enumerable.Range(0, cost.Length).Where(j => cost[j] != 0))
        {
            all.Add(new Entry(objective + 1 + j, objective, objective, Math.Log2(Math.Abs(cost[j]))));
        }

        data = all.Take();
    }

    /// <summary>
    /// Whether every variable and row has a coefficient near 1, and every constant and cost is near 1 or noise.
    /// </summary>
    public static bool IsOrdinary(Magnitudes magnitudes)
    {
        double[] byVariable = new double[magnitudes.Data.Cost.Length], byRow = new double[magnitudes.RowCount];
        foreach (ref readonly var term in magnitudes.Terms.AsSpan())
        {
            byVariable[term.Variable] = double.MaxNative(byVariable[term.Variable], term.Re);
            byRow[term.Row] = double.MaxNative(byRow[term.Row], term.Re);
            byRow[term.Column] = double.MaxNative(byRow[term.Column], term.Re);
        }

        double largestConstant = 0;
        foreach (ref readonly var entry in magnitudes.Constants.AsSpan())
        {
            largestConstant = double.MaxNative(largestConstant, entry.Re);
        }

        return Array.TrueForAll(byVariable, IsNearOne) && Array.TrueForAll(byRow, IsNearOne) && IsNearOne(largestConstant)
            && IsNearOne(Vectors.MaxAbs(magnitudes.Data.Cost));

        static bool IsNearOne(double size) => size == 0 || (size < Ordinary && size > 1 / Ordinary);
    }

    public static Units Guess(Magnitudes magnitudes)
    {
        var balancing = new Balancing(magnitudes);
        for (int round = 0; round < Reweightings; round++)
        {
            balancing.Weigh(discountsOutliers: round > 0);
            balancing.Fit(round == Reweightings - 1 ? SmallestStep : RoughStep);
        }

        return balancing.ToUnits();
    }

    /// <summary>
    /// The scalar constraints that the origin breaks. Their terms must be at least as large as their constants.
    /// </summary>
    private static bool[] FindForcedRows(Magnitudes magnitudes)
    {
        var forced = new bool[magnitudes.RowCount];
        foreach (var (k, block) in magnitudes.Data.Blocks.Index())
        {
            foreach (var entry in block.Cone.Kind is ConeKind.Zero or ConeKind.Nonnegative ? block.Constant : [])
            {
                forced.AsSpan(magnitudes.RowsOf(k))[entry.Row] = block.Cone.Kind == ConeKind.Zero || entry.Re < 0;
            }
        }

        return forced;
    }

    private static double Fitted(in Entry datum, double[] unknowns) =>
        0.5 * (unknowns[datum.Row] + unknowns[datum.Column]) + (datum.Variable == Entry.Constant ? 0 : unknowns[datum.Variable]);

    private static void Distribute(in Entry datum, double toRows, double toVariable, double[] target)
    {
        target[datum.Row] += toRows;
        target[datum.Column] += toRows;
        if (datum.Variable != Entry.Constant)
        {
            target[datum.Variable] += toVariable;
        }
    }

    private void Weigh(bool discountsOutliers)
    {
        Interruption.Poll(data.Length);
        foreach (ref var datum in data.AsSpan())
        {
            double weight = datum.Variable == Entry.Constant || datum.Row == objective ? WeightOfConstants : 1;
            double miss = discountsOutliers ? Math.Abs(datum.Re - Fitted(datum, logarithms)) : 0;
            bool isForced = datum.Variable == Entry.Constant && forced[datum.Row] && datum.Re > Fitted(datum, logarithms);
            miss = isForced ? 0 : miss;
            datum = datum with { Im = weight / Math.Max(1, miss / OutlierBits) };
        }
    }

    /// <summary>Conjugate gradients on the normal equations, with their diagonal as the preconditioner.</summary>
    private void Fit(double smallestStep)
    {
        int n = logarithms.Length;
        double[] diagonal = new double[n], residual = new double[n], direction = new double[n], image = new double[n];
        foreach (ref readonly var datum in data.AsSpan())
        {
            double miss = datum.Im * (datum.Re - Fitted(datum, logarithms));
            Distribute(datum, 0.5 * miss, miss, residual);
            Distribute(datum, (datum.Row == datum.Column ? 0.5 : 0.25) * datum.Im, datum.Im, diagonal);
        }

        var preconditioned = new double[n];
        double lastProduct = double.PositiveInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            for (int i = 0; i < n; i++)
            {
                preconditioned[i] = diagonal[i] > 0 ? residual[i] / diagonal[i] : 0;
            }

            if (!(Vectors.MaxAbs(preconditioned) > smallestStep))
            {
                return;
            }

            Interruption.Poll(data.Length);
            double product = Vectors.Dot(residual, preconditioned);
            Vectors.SetSum(direction, preconditioned, product / lastProduct, direction);
            lastProduct = product;
            SetImage(direction, image);
            double length = product / Vectors.Dot(direction, image);
            Vectors.Add(logarithms, length, direction);
            Vectors.Add(residual, -length, image);
        }
    }

    /// <summary>The product with the matrix of the normal equations. It takes most of the time.</summary>
    private void SetImage(ReadOnlySpan<double> direction, Span<double> image)
    {
        image.Clear();
        for (int i = 0; i < data.Length;)
        {
            int variable = data[i].Variable;
            double own = variable == Entry.Constant ? 0 : direction[variable], sum = 0;
            for (; i < data.Length && data[i].Variable == variable; i++)
            {
                ref readonly var datum = ref data[i];
                double change = datum.Im * (0.5 * (direction[datum.Row] + direction[datum.Column]) + own);
                if (datum.Row == datum.Column)
                {
                    image[datum.Row] += change;
                }
                else
                {
                    image[datum.Row] += 0.5 * change;
                    image[datum.Column] += 0.5 * change;
                }

                sum += change;
            }

            if (variable != Entry.Constant)
            {
                image[variable] += sum;
            }
        }
    }

    private Units ToUnits() => UnitRounding.Round(
        magnitudes, new double[magnitudes.Data.Cost.Length],
            Array.ConvertAll(logarithms[(objective + 1)..], log => Math.Pow(2, -log)),
        Array.ConvertAll(logarithms[..objective], log => Math.Pow(2, log)), Math.Pow(2, logarithms[objective]),
            areMeasured: false);
}
