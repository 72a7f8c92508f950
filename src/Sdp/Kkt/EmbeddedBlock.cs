using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Kkt;

/// <summary>One block of the embedding: a cone's geometry, and the data of the map g + G(w) that reaches it.</summary>
internal class EmbeddedBlock(ConeBlock data, BarrierCone cone)
{
    public ConeBlock Data => data;

    public BarrierCone Cone => cone;

    /// <summary>Sets the complement to −W G(w) in a direction whose affine half is G(w).</summary>
    public virtual void RespondToImage(Point direction) => cone.Respond(direction.Affine, direction.Complement);
}
