using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Cones;

// A value outside the enum is refused when a program is made. With no default arms, a kind that is left out does not compile.
#pragma warning disable CS8524

/// <summary>The one place that says which classes stand for each kind of cone.</summary>
internal static class ConeTable
{
    /// <summary>The cone as the iteration sees it.</summary>
    public static BarrierCone Barrier(ConePlace place) => place.Cone.Kind switch
    {
        ConeKind.Zero => throw new ArgumentException("Equalities have no interior, and so no barrier.", nameof(place)),
        ConeKind.Nonnegative => new NonnegativeCone(place),
        ConeKind.SecondOrder => place.Cone.IsQuadratic ? new QuadraticTerm(place) : new SecondOrderCone(place),
        ConeKind.Symmetric or ConeKind.Hermitian => place.Pattern is { } pattern ? new SparseCone(place, pattern)
            : place.Split == 0 || place.Split == place.Cone.Size ? new SemidefiniteCone(place)
            : new SplitCone(place),
        ConeKind.Exponential or ConeKind.Power => new NonsymmetricCone(place, Shape(place.Cone)),
    };

    /// <summary>The cone as the verifier sees it.</summary>
    /// <param name="cone">The cone.</param>
    /// <param name="axis">As <see cref="Magnitudes.Axis"/>.</param>
    /// <param name="tolerance">A bound far below this will do in place of a distance itself.</param>
    /// <param name="workspace">Holds a copy of a value.</param>
    public static ConeDistance Distance(Cone cone, int axis, double tolerance, Workspace workspace) => cone.Kind switch
    {
        ConeKind.Zero => new ZeroDistance(cone, workspace),
        ConeKind.Nonnegative => new NonnegativeDistance(cone, workspace),
        ConeKind.SecondOrder => new SecondOrderDistance(cone, axis, workspace),
        ConeKind.Symmetric or ConeKind.Hermitian => new SemidefiniteDistance(cone, tolerance, workspace),
        ConeKind.Exponential or ConeKind.Power => new NonsymmetricDistance(cone, Shape(cone), workspace),
    };

    /// <summary>The formulas of a cone that is not its own dual.</summary>
    public static NonsymmetricShape Shape(Cone cone) => cone.Kind switch
    {
        ConeKind.Exponential => ExponentialShape.Instance,
        ConeKind.Power => new PowerShape(cone.Exponent),
        _ => throw new ArgumentException($"A cone of kind {cone.Kind} is its own dual.", nameof(cone)),
    };
}
