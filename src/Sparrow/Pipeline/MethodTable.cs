using SparrowSdp.Sparrow.Formulations;
using SparrowSdp.Sparrow.Rivals;
using SparrowSdp.Sparrow.Solvers;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>What a method's result means, and so what is done with it.</summary>
internal enum Family
{
    /// <summary>SPARROW over all frequencies: certified over all of them, then refined.</summary>
    Gridless,

    /// <summary>SPARROW on the grid: certified over the grid, then refined.</summary>
    Grid,

    /// <summary>Another estimator: its strongest atoms are the sources.</summary>
    Rival,
}

/// <summary>A method. Its solver first refuses, by <see cref="Require"/>, whatever it cannot do in reasonable time.</summary>
internal sealed record MethodEntry(string Name, Family Family, Func<Problem, Fit> Solve);

/// <summary>The one place where methods are registered.</summary>
internal static class MethodTable
{
    public static MethodEntry Find(Method method) => method switch
    {
        Method.Gridless => new("gridless", Family.Gridless, problem => Gridless.Compact(problem).Solve()),
        Method.GridlessN => new("gridless-n", Family.Gridless, problem => Gridless.InSnapshots(problem).Solve()),
        Method.GridlessM => new("gridless-m", Family.Gridless, problem => Gridless.InCovariance(problem).Solve()),
        Method.AtomicNorm => new("anm", Family.Gridless, problem => Gridless.AtomicNorm(problem).Solve()),
        Method.Atoms => new("atoms", Family.Gridless, AtomSolver.Solve),
        Method.CoordinateDescent => new("cd", Family.Grid, CoordinateDescent.Solve),

        Method.GridN => new("grid-n", Family.Grid, DictionarySolver.OnGrid),
        Method.GridM => new("grid-m", Family.Grid, DictionarySolver.OnGrid),
        Method.L21 => new("l21", Family.Grid, DictionarySolver.OnGrid),
        Method.SpiceUndersampled => new("spice-us", Family.Rival, Spice.Undersampled),
        Method.SpiceOversampled => new("spice-os", Family.Rival, Spice.Oversampled),
        Method.GlsUndersampled => new("gls-us", Family.Rival, GridlessSpice.Undersampled),
        Method.GlsOversampled => new("gls-os", Family.Rival, GridlessSpice.Oversampled),
        Method.Music => new("music", Family.Rival, Music.OnGrid),
        Method.RootMusic => new("root-music", Family.Rival, Music.ByRoots),
        _ => throw Require.Refusal($"There is no method number {(int)method}."),
    };
}
