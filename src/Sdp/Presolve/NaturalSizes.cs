using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// The natural size of every row and unknown. Newton directions do not change when the data are rescaled, so scaling acts only
/// through the starting point and the norms. The data stay as given, and keep their structure.
/// </summary>
internal sealed class NaturalSizes
{
    /// <summary>
    /// The start is this many times the size expected, since one that is too small costs more steps than one too large.
    /// </summary>
    private const double PrimalMargin = 10, DualMargin = 3;

    /// <summary>
    /// The margins with exponential or power cones. Their constants fix the size of the slacks well, while the steep boundary
    /// magnifies the multipliers.
    /// </summary>
    private const double CurvedPrimalMargin = 3, CurvedDualMargin = 60;

    /// <summary>
    /// A network can magnify its data by the square of its length, and a start below the solution makes every step short. So a
    /// program that is sparse enough to be decomposed starts this much further out, which costs two or three steps.
    /// </summary>
    private const double NetworkMargin = 1000;

    private readonly MixedProgram program;
    private readonly Equilibration factors;

    public NaturalSizes(MixedProgram program, bool hasUnitSizes = false)
    {
        this.program = program;
        factors = new Equilibration(program, hasUnitSizes);
        var absorbers = FindAbsorbers();
        var (primal, dual) = hasUnitSizes ? (PrimalMargin, DualMargin) : SolutionSizes(absorbers);
        Mu = primal * dual;
        Affines = new double[program.Blocks.Length][];
        for (int k = 0; k < Affines.Length; k++)
        {
            Affines[k] = Start(program.Blocks[k], factors.Rows[k], primal, dual);
        }

        Weights = new double[program.Cost.Length];
        for (int i = 0; i < Weights.Length; i++)
        {
            Weights[i] = factors.Unknowns[i] / (i < program.PrimalCount ? dual : primal);
            if (absorbers[i] is var (block, row, complement) && Mu / complement < Affines[block][row])
            {
                Affines[block][row] = Mu / complement;
                Weights[i] = Math.Min(Weights[i], 1 / Math.Abs(program.Cost[i]));
            }
        }
    }

    /// <summary>The product of each pair of slack and multiplier at the start.</summary>
    public double Mu { get; }

    /// <summary>
    /// The diagonal of each cone's affine half at the start. The complement starts at <see cref="Mu"/> over it.
    /// </summary>
    public double[][] Affines { get; }

    /// <summary>For the equation of each unknown, one over the natural size of its terms.</summary>
    public double[] Weights { get; }

    /// <summary>Whether a constant helps its cone: it is positive, and lies along the cone's axis.</summary>
    private static bool IsHelpful(Cone cone, in Entry entry) =>
        entry.Re > 0 && entry.Row == entry.Column && (!cone.IsJoint || (cone.IsSelfDual && entry.Row == 0));

    private static double[] Start(MixedBlock block, double[] d, double primal, double dual)
    {
        var start = new double[d.Length];
        for (int row = 0; row < d.Length; row++)
        {
            start[row] = row < block.Split ? dual * d[row] * d[row] : primal / (d[row] * d[row]);
        }

        foreach (ref readonly var entry in block.Data.Constant.AsSpan())
        {
            start[entry.Row] = IsHelpful(block.Data.Cone, entry) ? Math.Max(start[entry.Row], entry.Re) : start[entry.Row];
        }

        if (block.Data.Cone.IsJoint)
        {
            start.AsSpan().Fill(start[0]);
        }

        return start;
    }

    /// <summary>
    /// For each unknown, a scalar complement that appears in its equation alone and can meet it: the slack of a bound.
    /// </summary>
    private Absorber?[] FindAbsorbers()
    {
        var absorbers = new Absorber?[program.Cost.Length];
        for (int k = 0; k < program.Blocks.Length; k++)
        {
            var block = program.Blocks[k].Data;
            if (block.Cone.Kind == ConeKind.Nonnegative)
            {
                var counts = block.RowLengths();
                foreach (var term in block.Terms)
                {
                    double complement = program.Cost[term.Variable] / term.Re;
                    absorbers[term.Variable] ??=
                        counts[term.Row] == 1 && complement > 0 ? new Absorber(k, term.Row, complement) : null;
                }
            }
        }

        return absorbers;
    }

    /// <summary>
    /// The sizes of the primal and the dual solution after equilibration. A constant that the origin violates forces the solution
    /// to be that large. One that it meets, such as a bound of 10¹², says little, and counts only when there is nothing else.
    /// </summary>
    private (double Primal, double Dual) SolutionSizes(Absorber?[] absorbers)
    {
        Evidence primal = new(), dual = new();
        for (int i = 0; i < absorbers.Length; i++)
        {
            double size = Math.Abs(program.Cost[i]) * factors.Unknowns[i] / factors.Spreads[i];
            (i < program.PrimalCount ? dual : primal).Add(size, absorbers[i] is not null);
        }

        for (int k = 0; k < program.Blocks.Length; k++)
        {
            var ((block, split), d) = (program.Blocks[k], factors.Rows[k]);
            foreach (ref readonly var entry in block.Constant.AsSpan())
            {
                double scale = d[entry.Row] * d[entry.Column];
                bool isDual = entry.Column < split;
                bool isMet = IsHelpful(block.Cone, entry) || block.Cone.IsQuadratic;
                (isDual ? dual : primal).Add(isDual ? entry.Size / scale : entry.Size * scale, isMet);
            }
        }

        // The multiplier of a quadratic term is as large as its slack.
        foreach (var (block, d) in program.Blocks.Zip(factors.Rows).Where(pair => pair.First.Data.Cone.IsQuadratic))
        {
            dual.Add(primal.Magnitude / Math.Pow(d[0], 4), isMet: false);
        }

        double margin = program.IsDecomposed ? NetworkMargin : 1;
        bool isCurved = Array.Exists(program.Blocks, block => block.Data.Cone.Kind is ConeKind.Exponential or ConeKind.Power);
        var (ofPrimal, ofDual) = isCurved ? (CurvedPrimalMargin, CurvedDualMargin) : (PrimalMargin, DualMargin);
        return (margin * ofPrimal * primal.Magnitude, margin * ofDual * dual.Magnitude);
    }

    private sealed record Absorber(int Block, int Row, double Complement);

    private sealed class Evidence
    {
        /// <summary>A violation this far below every other constant is more likely a rounding error than a scale.</summary>
        private const double Noise = 1e-14;

        private double violated, logSum;
        private int met;

        public double Magnitude => met == 0 ? (violated > 0 ? violated : 1)
            : violated > Noise * Math.Exp(logSum / met) ? violated
            : Math.Exp(logSum / met);

        public void Add(double size, bool isMet)
        {
            if (isMet && size > 0)
            {
                logSum += Math.Log(size);
                met += 1;
            }
            else if (size > violated)
            {
                violated = size;
            }
        }
    }
}
