namespace SparrowSdp.Sdp.Conic;

/// <summary>
/// Minimise cᵀx subject to s = h + F(x) ∈ K, block by block. The dual is: maximise −⟨h, z⟩ subject to F*(z) = c, z ∈ K*.
/// </summary>
internal sealed record ConicData(double[] Cost, ConeBlock[] Blocks)
{
    /// <summary>
    /// The constant term of the objective. It moves no solution, but the gap is judged against the whole value.
    /// </summary>
    public double Offset { get; init; }

    /// <summary>
    /// Whether an earlier solve has scaled the data so that each variable, row and multiplier is at most near 1.
    /// </summary>
    public bool HasUnitSizes { get; init; }

    /// <summary>For each variable, the number of its terms in all blocks.</summary>
    public int[] TermCounts()
    {
        var counts = new int[Cost.Length];
        foreach (var block in Blocks)
        {
            foreach (ref readonly var term in block.Terms.AsSpan())
            {
                counts[term.Variable]++;
            }
        }

        return counts;
    }
}
