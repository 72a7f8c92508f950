namespace SparrowSdp.Sdp.Presolve;

/// <summary>Reductions that save time and can cost accuracy. A solve that falls short with one is repeated without it.</summary>
[Flags]
internal enum Shortcuts
{
    None = 0,

    /// <summary>Squares in the objective become a quadratic term.</summary>
    Squares = 1,

    /// <summary>A block that is affordable whole is decomposed into cliques.</summary>
    Cliques = 2,

    All = Squares | Cliques,
}
