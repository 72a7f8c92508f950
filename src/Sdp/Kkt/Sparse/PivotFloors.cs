using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Kkt.Sparse;

/// <summary>
/// The least pivot of each node. An unknown that is eliminated before the long rows or the equalities that it appears in may have
/// next to nothing on its diagonal, though those give it plenty. Dividing by that would swamp them with rounding errors. So such
/// a pivot is raised, which is a small change that refinement undoes.
/// </summary>
internal sealed unsafe class PivotFloors
{
    private readonly SparseSystem system;
    private readonly Shares shares;
    private readonly double[] beforeEqualities, floors;

    // Runs of the system's places: an unknown's entries in the long rows that are eliminated after it.
    private readonly List<(int Unknown, int Start, int End)> laterRows = [];

    public PivotFloors(SystemPattern pattern, SparseSystem system, NaturalSizes sizes, Shares shares)
    {
        (this.system, this.shares) = (system, shares);
        var (steps, unknowns) = (system.Layout.Steps, sizes.Weights.Length);
        beforeEqualities = new double[steps.Length];
        floors = new double[steps.Length];
        foreach (var (star, first) in pattern.FirstPlacesOfStars().Index())
        {
            int centre = pattern.Stars[star][0], index = first;
            foreach (int other in pattern.Stars[star][1..])
            {
                int early = steps[centre] < steps[other] ? centre : other;
                if (Math.Max(centre, other) < unknowns)
                {
                    beforeEqualities[early] = shares.OfNatural / (sizes.Mu * sizes.Weights[early] * sizes.Weights[early]);
                }
                else if (laterRows is [.., var last] && last.Unknown == early && last.End == index)
                {
                    laterRows[^1] = last with { End = index + 1 };
                }
                else if (early < unknowns)
                {
                    laterRows.Add((early, index, index + 1));
                }

                index++;
            }
        }
    }

    public static Shares ForDoubles => new(OfOwn: 1e-15, OfLaterRows: 1e-10, OfNatural: 1e-11);

    public static Shares ForExtended => new(OfOwn: 1e-27, OfLaterRows: 1e-22, OfNatural: 1e-20);

    /// <summary>The floors for a matrix that has been assembled.</summary>
    /// <param name="values">The entries.</param>
    /// <param name="stride">The doubles from one place to the next.</param>
    public ReadOnlySpan<double> Of(double* values, long stride)
    {
        for (int node = 0; node < floors.Length; node++)
        {
            double own = Math.Abs(values[stride * system.DiagonalPlaces[node]]);
            floors[node] = own > 0 ? shares.OfOwn * own : beforeEqualities[node];
        }

        foreach (var (unknown, start, end) in laterRows)
        {
            double squares = 0;
            foreach (int place in system.Places.AsSpan(start..end))
            {
                squares += values[stride * place] * values[stride * place];
            }

            floors[unknown] += shares.OfLaterRows * squares;
        }

        return floors;
    }

    /// <summary>
    /// The floors beside three sizes. The last two are a little below the root of the precision, where the error of raising a
    /// pivot equals the rounding errors that it saves.
    /// </summary>
    /// <param name="OfOwn">Beside the diagonal entry itself. A smaller pivot is all rounding error.</param>
    /// <param name="OfLaterRows">Beside what later rows would add.</param>
    /// <param name="OfNatural">Beside the natural size of an empty diagonal entry.</param>
    public readonly record struct Shares(double OfOwn, double OfLaterRows, double OfNatural);
}
