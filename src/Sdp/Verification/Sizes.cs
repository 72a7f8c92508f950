using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Framing;

namespace SparrowSdp.Sdp.Verification;

/// <summary>The size of every row, dual equation and multiplier at one point: the yardsticks of a verdict in any unit.</summary>
internal sealed class Sizes
{
    public Sizes(Magnitudes magnitudes, Provenance provenance, ConicPoint point)
    {
        Magnitudes = magnitudes;
        double[] constants = magnitudes.DiagonalConstants(), z = magnitudes.Diagonals(point.Z);
        double[] costs = Array.ConvertAll(magnitudes.Data.Cost, Math.Abs), x = Array.ConvertAll(point.X, Math.Abs);
        for (int j = 0; j < x.Length && !point.IsRay; j++)
        {
            // A variable that is counted from a new origin may be near zero by design. Its size is its unit.
            x[j] = provenance.Origin[j] != 0 ? Math.Max(x[j], 1) : x[j];
        }

        // With a constant y, the z of an exponential cone is positive however small, as if its row had a constant too.
        for (int k = 0; k < magnitudes.Data.Blocks.Length; k++)
        {
            if (magnitudes.Data.Blocks[k].Cone.Kind == ConeKind.Exponential
                && constants.AsSpan(magnitudes.RowsOf(k)) is [_, > 0, 0] rows)
            {
                rows[^1] = double.Epsilon;
            }
        }

        // Entries off the diagonal form no links. A multiplier there is at most the geometric mean of two on the diagonal.
        double[] roots = Array.ConvertAll(z, Math.Sqrt), dualTerms = new double[x.Length];
        double largestPrimal = 0, largestDual = 0;
        foreach (ref readonly var term in magnitudes.Terms.AsSpan())
        {
            double dualTerm = term.Re * roots[term.Row] * roots[term.Column];
            largestPrimal = double.MaxNative(largestPrimal, term.Re * x[term.Variable]);
            largestDual = double.MaxNative(largestDual, dualTerm);
            dualTerms[term.Variable] += term.Row == term.Column ? 0 : 2 * dualTerm;
        }

        double largestConstant = 0, offDiagonal = 0;
        foreach (ref readonly var entry in magnitudes.Constants.AsSpan())
        {
            largestConstant = double.MaxNative(largestConstant, entry.Re);
            offDiagonal += entry.Row == entry.Column ? 0 : 2 * entry.Re * roots[entry.Row] * roots[entry.Column];
        }

        double primalUnit = Magnitudes.OrOne(point.IsRay ? Math.Max(largestPrimal, Vectors.MaxAbs(x)) : largestConstant);
        double dualUnit = Magnitudes.OrOne(point.IsRay ? Math.Max(largestDual, Vectors.MaxAbs(z)) : Vectors.MaxAbs(costs));
        double objectiveUnit = point.IsRay ? 0 : Math.Min(1, primalUnit * dualUnit);
        Links byRow = magnitudes.ByRow, byVariable = magnitudes.ByVariable;
        Primal = new SideSizes(
            new Side(byRow, byVariable, Present(constants), provenance.NoisyRows, new double[z.Length], x, costs, 0, primalUnit),
            objectiveUnit, point.IsRay ? null : () => ImpliedSizes.OfObjective(magnitudes));
        Dual = new SideSizes(
            new Side(byVariable, byRow, Present(costs), provenance.NoisyCosts, dualTerms, z, constants, offDiagonal, dualUnit),
            objectiveUnit);

        Multipliers = Dual.Noticeable();
        for (int row = 0; row < z.Length; row++)
        {
            Multipliers[row] = Math.Max(z[row], double.IsFinite(Multipliers[row]) ? Multipliers[row] : dualUnit);
        }

        double[] Present(double[] moduli) => point.IsRay ? new double[moduli.Length] : moduli;
    }

    public Magnitudes Magnitudes { get; }

    /// <summary>Its equations are the rows, and its values the variables.</summary>
    public SideSizes Primal { get; }

    /// <summary>Its equations are those of F*(z) = c, and its values the diagonals of z.</summary>
    public SideSizes Dual { get; }

    /// <summary>The size of each row's multiplier.</summary>
    public double[] Multipliers { get; }
}
