using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Ruiz's equilibration of a mixed program: factors e for the unknowns, and diagonal D with S ↦ DSD and Z ↦ D⁻¹ZD⁻¹ for the
/// cones, under which the largest coefficient of every unknown and every row is near 1.
/// </summary>
internal sealed class Equilibration
{
    /// <summary>Each pass halves the decades that are left, and sizes within a factor of 2 make as good a start.</summary>
    private const int MaxPasses = 12, NearEnough = 2;

    private readonly MixedProgram program;

    public Equilibration(MixedProgram program, bool hasUnitSizes)
    {
        this.program = program;
        Unknowns = Vectors.Ones(program.Cost.Length);
        Spreads = new double[program.Cost.Length];
        Rows = Array.ConvertAll(program.Blocks, block => Vectors.Ones(block.Data.Cone.Size));
        for (int pass = 0; !hasUnitSizes && pass < MaxPasses && Improve() > NearEnough; pass++)
        {
        }
    }

    /// <summary>e.</summary>
    public double[] Unknowns { get; }

    /// <summary>
    /// For each unknown, the sum of its scaled coefficients over the largest: about how many terms its equation has.
    /// </summary>
    public double[] Spreads { get; }

    /// <summary>The diagonal of each D.</summary>
    public double[][] Rows { get; }

    private static void Raise(ref double largest, double value) => largest = double.MaxNative(value, largest);

    /// <summary>One pass. Returns how far from 1 the worst row or unknown was, as a factor.</summary>
    private double Improve()
    {
        Interruption.Poll(program.Equalities.Length);
        var byUnknown = new double[Unknowns.Length];
        Spreads.AsSpan().Clear();
        foreach (var entry in program.Equalities)
        {
            double size = Math.Abs(entry.Re) * Unknowns[entry.Variable] * Unknowns[entry.Row];
            Raise(ref byUnknown[entry.Variable], size);
            Raise(ref byUnknown[entry.Row], size);
            Spreads[entry.Variable] += size;
            Spreads[entry.Row] += size;
        }

        double worst = 1;
        for (int k = 0; k < Rows.Length; k++)
        {
            var (block, d) = (program.Blocks[k].Data, Rows[k]);
            Interruption.Poll(block.Terms.Length + ((long)block.Basis.Length * d.Length));
            int primalTerms = program.CountPrimalTerms(block);
            var inSlack = LargestByRow(block, block.Terms.AsSpan(..primalTerms), d, byUnknown);
            var inDual = LargestByRow(block, block.Terms.AsSpan(primalTerms..), Array.ConvertAll(d, x => 1 / x), byUnknown);
            for (int row = 0; row < d.Length; row++)
            {
                double excess = Magnitudes.OrOne(inSlack[row]) / Magnitudes.OrOne(inDual[row]);
                d[row] /= Math.Sqrt(Math.Sqrt(excess));
                Raise(ref worst, Math.Max(excess, 1 / excess));
            }
        }

        for (int i = 0; i < Unknowns.Length; i++)
        {
            double excess = Magnitudes.OrOne(byUnknown[i]);
            Unknowns[i] = Unknowns[i] / Math.Sqrt(excess);
            Spreads[i] = Magnitudes.OrOne(Spreads[i]) / excess;
            Raise(ref worst, Math.Max(excess, 1 / excess));
        }

        return worst;
    }

    private double[] LargestByRow(ConeBlock block, ReadOnlySpan<Entry> terms, double[] d, double[] byUnknown)
    {
        // A basis vector counts as a row with the scale of its largest entry.
        int n = d.Length;
        double[] scales = new double[n + block.Basis.Length], byRow = new double[scales.Length];
        d.CopyTo(scales, 0);
        for (int t = n; t < scales.Length; t++)
        {
            for (int row = 0; row < n; row++)
            {
                Raise(ref scales[t], d[row] * block.Basis[t - n][row].Magnitude);
            }
        }

        for (int i = 0; i < terms.Length;)
        {
            int variable = terms[i].Variable;
            double unit = Unknowns[variable], sum = 0, largest = 0;
            for (; i < terms.Length && terms[i].Variable == variable; i++)
            {
                ref readonly var term = ref terms[i];
                double size = term.Size * scales[term.Row] * scales[term.Column] * unit;
                sum += term.Weight * size;
                Raise(ref largest, size);
                Raise(ref byRow[term.Row], size);
                Raise(ref byRow[term.Column], size);
            }

            Spreads[variable] += sum;
            Raise(ref byUnknown[variable], largest);
        }

        for (int t = n; t < scales.Length; t++)
        {
            for (int row = 0; row < n && byRow[t] > 0; row++)
            {
                Raise(ref byRow[row], byRow[t] * d[row] * block.Basis[t - n][row].Magnitude / scales[t]);
            }
        }

        if (block.Cone.IsJoint)
        {
            byRow.AsSpan().Fill(byRow.Max());
        }

        return byRow;
    }
}
