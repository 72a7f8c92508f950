using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Kkt;

/// <summary>
/// Looks for unknowns w that put g + G(w) well inside the cones. From there the affine residual is zero for good, which spares a
/// fifth of the work on matrices. The search uses only unknowns that lift diagonals and touch nothing else, such as the first
/// entry of a Toeplitz matrix, or the multiplier of a trace.
/// </summary>
internal static class FeasibleStart
{
    /// <summary>A row that nothing lifts must have its natural size to within this factor.</summary>
    private const double MostMisfit = 100;

    /// <summary>Sets w, which must be zero. False if there is no such start, or no matrix to gain by it.</summary>
    public static bool TryFind(MixedProgram program, NaturalSizes sizes, Span<double> w)
    {
        if (!Array.Exists(program.Blocks, block => block.Data.Cone.IsMatrix)
            || Array.Exists(program.Blocks, block => block.Data.Cone is { IsJoint: true, IsQuadratic: false }))
        {
            return false;
        }

        var signs = LiftingSigns(program);
        foreach (var (k, block) in program.Blocks.Index())
        {
            if (!block.Data.Cone.IsQuadratic && !TryLift(block, sizes.Affines[k], sizes.Mu, signs, w))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>For each unknown, the sign with which it lifts diagonals, or NaN if it does anything else.</summary>
    private static double[] LiftingSigns(MixedProgram program)
    {
        var signs = new double[program.Cost.Length];
        foreach (var (block, _) in program.Blocks)
        {
            foreach (ref readonly var term in block.Terms.AsSpan())
            {
                ref double sign = ref signs[term.Variable];
                bool lifts = term.Row == term.Column && term.Row < block.Cone.Size && sign * term.Re >= 0;
                sign = lifts ? Math.Sign(term.Re) : double.NaN;
            }
        }

        return signs;
    }

    /// <summary>
    /// Raises w until each row of the block outweighs its entries off the diagonal by its natural size. The entries S₁₂ beside an
    /// eliminated block add PᴴZ₁₁P to the multiplier, with P = S₁₂S₂₂⁻¹, so S₂₂ is raised until that too is of natural size.
    /// </summary>
    private static bool TryLift(MixedBlock block, double[] natural, double mu, double[] signs, Span<double> w)
    {
        double[] constants = new double[natural.Length], wanted = [.. natural], rates = new double[natural.Length];
        double coupling = 0;
        foreach (ref readonly var entry in block.Data.Constant.AsSpan())
        {
            double square = entry.Re * entry.Re + entry.Im * entry.Im, ratio = natural[entry.Row] / natural[entry.Column];
            if (entry.Row == entry.Column)
            {
                constants[entry.Row] = entry.Re;
            }
            else if (entry.Row < block.Split == entry.Column < block.Split)
            {
                wanted[entry.Row] += Math.Sqrt(square * ratio);
                wanted[entry.Column] += Math.Sqrt(square / ratio);
            }
            else
            {
                coupling += square * ratio / mu;
            }
        }

        for (int row = block.Split; row < natural.Length; row++)
        {
            wanted[row] = Math.Max(wanted[row], natural[row] * Math.Sqrt(coupling));
        }

        foreach (ref readonly var term in block.Data.Terms.AsSpan())
        {
            if (!double.IsNaN(signs[term.Variable]) && rates[term.Row] == 0)
            {
                rates[term.Row] = Math.Abs(term.Re);
                double lift = (wanted[term.Row] - constants[term.Row]) / rates[term.Row];
                w[term.Variable] = signs[term.Variable] * Math.Max(Math.Abs(w[term.Variable]), lift);
            }
        }

        for (int row = 0; row < natural.Length; row++)
        {
            if (rates[row] == 0 && !(MostMisfit * constants[row] > natural[row]))
            {
                return false;
            }
        }

        return true;
    }
}
