using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;
using SparrowSdp.Sdp.Framing;

namespace SparrowSdp.Sdp.Verification;

/// <summary>
/// Carries points to a frame in which the cones of large squares are balanced. In (t + 1, t − 1, w) with t = 10¹⁰, the two rows
/// keep six digits of their difference v, however well the program was solved. But such a point lies on the boundary uv = ‖w‖²,
/// which gives v in full, and a frame with other units for u and v can hold that.
/// </summary>
internal sealed class LopsidedCones
{
    /// <summary>From this ratio of u to v, rounding takes a share of the tolerance.</summary>
    private const double Lopsided = 1e4;

    /// <summary>A v that is this near to ‖w‖²/u, beside u, differs from it by rounding alone.</summary>
    private const double Rounding = 1e-15;

    /// <summary>The last digit, and what the sums over a cone's rows add to that.</summary>
    private const double LostPart = 4e-15;

    private readonly Frame from;
    private readonly List<int> blocks;

    private LopsidedCones(Frame from, List<int> blocks, double[] rows, double objective)
    {
        this.from = from;
        this.blocks = blocks;
        Frame = new Frame(from.Given, from.Units with { Rows = rows, Objective = objective });
    }

    /// <summary>The new frame. Only the objective and the rows of those cones have other units.</summary>
    public Frame Frame { get; }

    /// <summary>The way to a better frame for a point, or null if no cone with a constant v needs one.</summary>
    public static LopsidedCones? Find(Frame frame, ConicPoint point)
    {
        var magnitudes = frame.Magnitudes;
        double[]? rows = null, constants = null;
        List<int> blocks = [];
        double squares = 1;
        for (int k = 0; k < point.S.Length; k++)
        {
            if (magnitudes.Axis(k) > 0 && Sides(point.S[k].Re, magnitudes.Axis(k)) is (var sum, var difference, IsExact: true))
            {
                int first = magnitudes.RowsOf(k).Start.Value;
                constants ??= magnitudes.DiagonalConstants();
                if (constants[sum < difference ? first : first + 1] > 0 && double.IsNormal(sum * difference))
                {
                    rows ??= [.. frame.Units.Rows];
                    rows[first] *= UnitRounding.OfRow(sum);
                    rows[first + 1] *= UnitRounding.OfRow(difference);
                    squares = Math.Max(squares, Math.Sqrt(sum * difference) * TailNorm(point.Z[k].Re, magnitudes.Axis(k)));
                    blocks.Add(k);
                }
            }
        }

        return rows is null ? null : new LopsidedCones(frame, blocks, rows, frame.Units.Objective * UnitRounding.OfRow(squares));
    }

    /// <summary>A point of the old frame in the new one.</summary>
    public ConicPoint Carry(ConicPoint point)
    {
        double ofObjective = from.Units.Objective / Frame.Units.Objective;
        ConeValue[] s = [.. point.S], z = Array.ConvertAll(point.Z, value => value.Times(ofObjective));
        foreach (int k in blocks)
        {
            int first = from.Given.RowsOf(k).Start.Value, axis = from.Given.Axis(k);
            double ofSum = Frame.Units.Rows[first] / from.Units.Rows[first];
            double ofDifference = Frame.Units.Rows[first + 1] / from.Units.Rows[first + 1];
            s[k] = Scaled(s[k], axis, 1 / ofSum, 1 / ofDifference);
            z[k] = Scaled(z[k], axis, ofSum, ofDifference);
        }

        return point with { S = s, Z = z };
    }

    /// <summary>
    /// The DIMACS error that storing rotated cones in the units given can cause, since v loses the last digit of u.
    /// </summary>
    public static double Loss(Magnitudes given, Report report, Verifier ofGiven)
    {
        double loss = 0, objectives = 1 + Math.Abs(report.PrimalObjective) + Math.Abs(report.DualObjective);
        for (int k = 0; k < given.Data.Blocks.Length; k++)
        {
            var (s, z) = given.Axis(k) > 0 ? (report.Point.S[k].Re[0], report.Point.Z[k].Re[0]) : default;
            loss += s * z / objectives + s / (1 + ofGiven.LargestConstant) + z / (1 + ofGiven.LargestCost);
        }

        return LostPart * loss;
    }

    /// <summary>‖w‖.</summary>
    private static double TailNorm(ReadOnlySpan<double> value, int axis) =>
        Math.Sqrt(Vectors.Dot(value[1..axis], value[1..axis]) + Vectors.Dot(value[(axis + 1)..], value[(axis + 1)..]));

    /// <summary>s₀ + sₖ and s₀ − sₖ, and whether they are lopsided and the smaller was taken from the boundary.</summary>
    private static (double Sum, double Difference, bool IsExact) Sides(ReadOnlySpan<double> value, int axis)
    {
        double larger = value[0] + Math.Abs(value[axis]), smaller = value[0] - Math.Abs(value[axis]);
        double tail = TailNorm(value, axis), onBoundary = tail * tail / larger;
        bool isExact = larger > Lopsided * onBoundary && Math.Abs(smaller - onBoundary) <= Rounding * larger;
        smaller = isExact ? onBoundary : smaller;
        return value[axis] > 0 ? (larger, smaller, isExact) : (smaller, larger, isExact);
    }

    private static ConeValue Scaled(ConeValue value, int axis, double ofSum, double ofDifference)
    {
        var scaled = new ConeValue(value.Cone);
        var (sum, difference, _) = Sides(value.Re, axis);
        Vectors.Add(scaled.Re, Math.Sqrt(ofSum) * Math.Sqrt(ofDifference), value.Re);
        scaled.Re[0] = 0.5 * (ofSum * sum + ofDifference * difference);
        scaled.Re[axis] = 0.5 * (ofSum * sum - ofDifference * difference);
        return scaled;
    }
}
