namespace SparrowSdp.Sdp;

/// <summary>The sets that a constraint's value can be held in.</summary>
public enum ConeKind
{
    /// <summary>The zero vector: equalities.</summary>
    Zero,

    /// <summary>Vectors with no negative entry.</summary>
    Nonnegative,

    /// <summary>Vectors (t, v) with t ≥ ‖v‖₂.</summary>
    SecondOrder,

    /// <summary>Real symmetric positive semidefinite matrices.</summary>
    Symmetric,

    /// <summary>Complex Hermitian positive semidefinite matrices.</summary>
    Hermitian,

    /// <summary>Vectors (x, y, z) with y·exp(x/y) ≤ z and y &gt; 0, and their limits: x ≤ 0, y = 0 and z ≥ 0.</summary>
    Exponential,

    /// <summary>Vectors (x, y, z) with x ≥ 0, y ≥ 0 and x^α·y^(1−α) ≥ |z|, where α is <see cref="Cone.Exponent"/>.</summary>
    Power,
}

/// <summary>The cone of one constraint.</summary>
/// <param name="Kind">Which cone.</param>
/// <param name="Size">The length of its vectors, or the order of its matrices.</param>
public readonly record struct Cone(ConeKind Kind, int Size)
{
    /// <summary>The α of a power cone, strictly between 0 and 1. It is 0 for every other kind.</summary>
    public double Exponent { get; init; }

    /// <summary>
    /// Whether the block is no constraint, but adds half its squared norm to the objective. Only presolve makes such a block, out
    /// of second-order cones.
    /// </summary>
    internal bool IsQuadratic { get; init; }

    /// <summary>Whether the cone is its own dual. Only then can presolve exchange its slack and its multiplier.</summary>
    internal bool IsSelfDual => Kind is not (ConeKind.Exponential or ConeKind.Power) && !IsQuadratic;

    /// <summary>Whether it holds vectors whose entries cannot be scaled or taken apart one by one.</summary>
    internal bool IsJoint => Kind is ConeKind.SecondOrder or ConeKind.Exponential or ConeKind.Power;

    internal bool IsMatrix => Kind is ConeKind.Symmetric or ConeKind.Hermitian;

    internal bool IsComplex => Kind == ConeKind.Hermitian;

    /// <summary>The number of real coordinates of a value.</summary>
    internal long Dimension => Kind switch
    {
        ConeKind.Symmetric => Size * (Size + 1L) / 2,
        ConeKind.Hermitian => (long)Size * Size,
        _ => Size,
    };
}
