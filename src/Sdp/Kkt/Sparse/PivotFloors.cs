using System.Runtime.InteropServices;
using SparrowSdp.Numerics.Sparse;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Kkt.Sparse;

/// <summary>
/// The least pivot of each node. An unknown that is eliminated before the long rows or the equalities that it appears in may have
/// next to nothing on its diagonal, though those give it plenty. Dividing by that would swamp them with rounding errors. So such
/// a pivot is raised, which is a small change that refinement undoes.
/// </summary>
internal sealed unsafe class PivotFloors
{
    private readonly Shares shares;
    private readonly double[] beforeEqualities, floors;

    // Each list is an unknown, and then the places of its entries in the long rows that are eliminated after it.
    private readonly IndexLists laterRows = new();

    public PivotFloors(SystemPattern pattern, PanelLayout layout, NaturalSizes sizes, Shares shares)
    {
        this.shares = shares;
        beforeEqualities = new double[layout.Order.Length];
        floors = new double[layout.Order.Length];
        int unknowns = sizes.Weights.Length;
        List<int> places = [];
        laterRows.Reserve(floors.Length > unknowns ? pattern.Stars.Length : 0);
        for (int star = 0; star < pattern.Stars.Count; star++)
        {
            int centre = pattern.Stars[star][0];
            places.Clear();
            foreach (int other in pattern.Stars[star][1..])
            {
                int early = layout.Steps[centre] < layout.Steps[other] ? centre : other;
                if (Math.Max(centre, other) < unknowns)
                {
                    beforeEqualities[early] = shares.OfNatural / (sizes.Mu * sizes.Weights[early] * sizes.Weights[early]);
                }
                else if (early < unknowns && early == centre)
                {
                    places.Add(layout.Place(centre, other));
                }
                else if (early < unknowns)
                {
                    laterRows.Add(early, layout.Place(centre, other));
                }
            }

            if (places.Count > 0)
            {
                laterRows.Add(centre, CollectionsMarshal.AsSpan(places));
            }
        }
    }

    public static Shares ForDoubles => new(OfOwn: 1e-15, OfLaterRows: 1e-10, OfNatural: 1e-11);

    public static Shares ForExtended => new(OfOwn: 1e-27, OfLaterRows: 1e-22, OfNatural: 1e-20);

    /// <summary>The floors for a matrix that has been assembled.</summary>
    /// <param name="diagonalPlaces">The place of each node's diagonal entry.</param>
    /// <param name="values">The entries.</param>
    /// <param name="stride">The doubles from one place to the next.</param>
    public ReadOnlySpan<double> Of(int[] diagonalPlaces, double* values, long stride)
    {
        for (int node = 0; node < floors.Length; node++)
        {
            double own = Math.Abs(values[stride * diagonalPlaces[node]]);
            floors[node] = own > 0 ? shares.OfOwn * own : beforeEqualities[node];
        }

        for (int list = 0; list < laterRows.Count; list++)
        {
            double squares = 0;
            foreach (int place in laterRows[list][1..])
            {
                squares += values[stride * place] * values[stride * place];
            }

            floors[laterRows[list][0]] += shares.OfLaterRows * squares;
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
