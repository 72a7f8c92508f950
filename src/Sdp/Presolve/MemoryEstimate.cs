using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// The bytes that a solve takes, from sizes alone, so that a problem can be refused before anything is allocated.
/// </summary>
internal static class MemoryEstimate
{
    // Arrays of a cone's size: the answer and its check; then six points, the residual, and the cone's own matrices.
    private const int CopiesToVerify = 6, CopiesToIterate = 22;

    /// <summary>A sparse entry, with the copies that the units, presolve and the Schur assembly make.</summary>
    private const int BytesPerEntry = 224;

    public static double OfEntries(double count) => BytesPerEntry * count;

    /// <summary>A bound from below, before presolve has found the order of the Newton system.</summary>
    public static double Of(ConicData data) => Of(data, CopiesToVerify + CopiesToIterate);

    /// <summary>All but the Newton solver's own memory.</summary>
    public static double Of(ConicData data, MixedProgram program, int threads)
    {
        double bytes = Of(data, CopiesToVerify);
        foreach (var (block, _) in program.Blocks)
        {
            var lifted = block.Cone with { Size = block.Cone.Size + block.Basis.Length };
            int copies = CopiesToIterate + (block.Cone.Size >= FactoredMatrix.SmallestOrder ? 2 : 0);
            bytes += copies * Bytes(block.Cone) + (block.Basis.Length > 0 ? (2 + threads) * Bytes(lifted) : 0);
        }

        return bytes;
    }

    private static double Of(ConicData data, int copies)
    {
        double bytes = 0;
        foreach (var block in data.Blocks)
        {
            bytes += copies * Bytes(block.Cone) + OfEntries((double)block.Terms.Length + block.Constant.Length);
        }

        return bytes;
    }

    private static double Bytes(Cone cone) => 8.0 * cone.Size * (cone.IsMatrix ? cone.Size : 1) * (cone.IsComplex ? 2 : 1);
}
