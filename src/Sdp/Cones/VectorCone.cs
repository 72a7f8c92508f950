using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Cones;

/// <summary>
/// A cone of vectors. Its scaling is W = diag(d) + Σ weightₖ · uₖuₖᵀ. The diagonal is not negative, each weight keeps its sign
/// from one point to the next, and the diagonal outweighs the negative parts. A sparse solver relies on all three.
/// </summary>
/// <param name="place">Its place.</param>
/// <param name="signs">The sign of each weight.</param>
internal abstract class VectorCone(ConePlace place, params double[] signs) : BarrierCone(place)
{
    private readonly double[] parts = signs.Length == 0 ? [] : new double[signs.Length * place.Cone.Size];

    /// <summary>d. It is empty if the scaling has no diagonal part.</summary>
    public double[] Diagonal { get; protected init; } = new double[place.Cone.Size];

    public double[] Weights { get; } = signs;

    /// <summary>uₖ.</summary>
    public Span<double> Part(int k) => parts.AsSpan(k * Cone.Size, Cone.Size);

    public override void Predict(Point point, Flat complement) => Negate(Stretch(point.Complement), Stretch(complement));

    protected static void Negate(ReadOnlySpan<double> source, Span<double> target)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = -source[i];
        }
    }
}
