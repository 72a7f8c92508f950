namespace SparrowSdp.Sdp.Conic;

/// <summary>
/// Minimise cᵀx subject to s = h + F(x) ∈ K, block by block. The dual is: maximise −⟨h, z⟩ subject to F*(z) = c, z ∈ K*.
/// </summary>
internal sealed record ConicData(double[] Cost, ConeBlock[] Blocks);
