using SparrowSdp.Sparrow.Numerics;

namespace SparrowSdp.Sparrow.Solvers;

/// <summary>
/// Minimises the second-order model of SPARROW's objective over s ≥ 0 by Lawson and Hanson's active-set method. The gradient is
/// 1 − qₖ and the Hessian 2 Re[(AᴴQ⁻¹A) ∘ conj(AᴴWWᴴA)], of which only the active columns are ever formed.
/// </summary>
internal sealed class ActiveSetNewton
{
    private const double Ridge = 1e-14;

    private readonly ComplexMatrix whitened, responses;
    private readonly Dictionary<int, double[]> columns = [];

    /// <summary>The model's gradient at s = 0.</summary>
    private readonly double[] origin;

    public ActiveSetNewton(ComplexMatrix dictionary, DictionaryPoint point)
    {
        whitened = point.Factor.DivideByAdjoint(dictionary.Adjoint());
        responses = dictionary.AdjointTimes(point.Dual);
        origin = [.. responses.RowPowers().Select(q => 1 - q)];
        origin = Gradient(Reals.Times(point.Magnitudes, -1), keepColumns: false);
    }

    /// <summary>The minimiser, sought from magnitudes with a small support.</summary>
    public double[] Minimise(double[] start, CancellationToken cancellation)
    {
        double[] s = [.. start];
        List<int> active = [.. Enumerable.Range(0, s.Length).Where(k => s[k] > 0)];
        var tried = new int[s.Length];
        for (int round = 0; round < 100 + (20 * whitened.Columns) && Settle(s, active); round++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] gradient = Gradient(s, keepColumns: true);
            int entering = -1;
            for (int k = 0; k < s.Length; k++)
            {
                // A column that keeps entering and leaving does so by rounding.
                if (s[k] == 0 && tried[k] < 3 && gradient[k] < (entering < 0 ? -1e-13 : gradient[entering]))
                {
                    entering = k;
                }
            }

            if (entering < 0)
            {
                break;
            }

            tried[entering]++;
            active.Add(entering);
        }

        return s;
    }

    /// <summary>Moves to the minimum over the active magnitudes, dropping each that reaches zero on the way.</summary>
    private bool Settle(double[] s, List<int> active)
    {
        while (true)
        {
            var (hessian, step) = (new SymmetricMatrix(active.Count), new double[active.Count]);
            for (int i = 0; i < active.Count; i++)
            {
                double[] column = Column(active[i]);
                step[i] = -origin[active[i]];
                for (int j = 0; j < active.Count; j++)
                {
                    hessian[i, j] = column[active[j]];
                    step[i] -= column[active[j]] * s[active[j]];
                }
            }

            int[] all = Reals.Range(active.Count);
            if (!hessian.TrySolve(all, Ridge, step) && !hessian.TrySolve(all, 1e4 * Ridge, step))
            {
                return false;
            }

            var (fraction, leaving) = (1.0, -1);
            for (int i = 0; i < active.Count; i++)
            {
                (fraction, leaving) = s[active[i]] + (fraction * step[i]) < 0
                    ? (-s[active[i]] / step[i], i)
                    : (fraction, leaving);
            }

            for (int i = 0; i < active.Count; i++)
            {
                s[active[i]] = i == leaving ? 0 : Math.Max(s[active[i]] + (fraction * step[i]), 0);
            }

            active.RemoveAll(k => s[k] == 0);
            if (leaving < 0)
            {
                return true;
            }
        }
    }

    private double[] Gradient(double[] s, bool keepColumns)
    {
        double[] gradient = [.. origin];
        for (int j = 0; j < s.Length; j++)
        {
            if (s[j] != 0)
            {
                double[] column = keepColumns ? Column(j) : FormColumn(j);
                for (int k = 0; k < s.Length; k++)
                {
                    gradient[k] += s[j] * column[k];
                }
            }
        }

        return gradient;
    }

    private double[] Column(int j) => columns.TryGetValue(j, out double[]? column) ? column : columns[j] = FormColumn(j);

    private double[] FormColumn(int j)
    {
        var (gamma, pi) = (whitened.TimesAdjoint(whitened.SelectRows([j])), responses.TimesAdjoint(responses.SelectRows([j])));
        var column = new double[whitened.Rows];
        for (int k = 0; k < column.Length; k++)
        {
            column[k] = 2 * Simd.RealDot(gamma[k, 0], pi[k, 0]);
        }

        return column;
    }
}
