using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Kkt.Sparse;

/// <summary>
/// The share of a second-order cone with long rows. Its negative part is safe only beside all its rows, so every row gets a node,
/// and the parts are joined to those (A. Domahidi, E. Chu and S. Boyd, 2013). With W⁻¹ = (I + Σ ωₖuₖuₖᵀ)/d, that is
/// <code>
/// [ 0     √d Gᵀ     0       ]
/// [ √d G  −I        √|ω| u  ]
/// [ 0     √|ω| uᵀ   sign ω  ]
/// </code>
/// </summary>
internal sealed class LongRowsPart : ISystemPart
{
    private readonly Entry[] terms;
    private readonly SecondOrderCone cone;

    public LongRowsPart(Entry[] terms, SecondOrderCone cone, SystemPattern pattern)
    {
        this.terms = terms;
        this.cone = cone;
        double sign = pattern.Sign(terms[0].Variable);
        int[] rows = [.. Enumerable.Range(0, cone.Cone.Size).Select(_ => pattern.AddNode(-sign))];
        pattern.AddStars(terms, row => rows[row]);
        for (int k = 0; k < cone.Weights.Length; k++)
        {
            pattern.AddStar(pattern.AddNode(sign * cone.InverseWeight(k)), rows);
        }
    }

    public void Write(ref EntryWriter writer)
    {
        Interruption.Poll(terms.Length);
        double root = Math.Sqrt(cone.Diagonal[0]);
        foreach (ref readonly var term in terms.AsSpan())
        {
            writer.Add(root * term.Re);
        }

        for (int k = 0; k < cone.Weights.Length; k++)
        {
            root = Math.Sqrt(Math.Abs(cone.InverseWeight(k)));
            foreach (double entry in cone.Part(k))
            {
                writer.Add(root * entry);
            }
        }
    }
}
