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
}

/// <summary>The cone of one constraint.</summary>
/// <param name="Kind">Which cone.</param>
/// <param name="Size">The length of its vectors, or the order of its matrices.</param>
public readonly record struct Cone(ConeKind Kind, int Size)
{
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
