using SparrowSdp.Sparrow.Arrays;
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

/// <summary>A method. SPICE and MUSIC make their own checks, some of which need the number of sources.</summary>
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

    /// <summary>
    /// Refuses what a method cannot do in reasonable time, before any time is spent on the noise power.
    /// </summary>
    public static void Check(Method method, Measurements data, int gridSize)
    {
        switch (method)
        {
            case Method.Gridless or Method.GridlessN or Method.GridlessM or Method.AtomicNorm:
                Gridless.Check(method, data);
                break;
            case Method.GlsUndersampled or Method.GlsOversampled:
                Lattice.Check(data.Array, method.Name(), Limits.Toeplitz);
                break;
            case Method.CoordinateDescent:
                CoordinateDescent.Check(data.Array.Count, gridSize);
                break;
            case Method.GridN or Method.GridM or Method.L21:
                DictionarySolver.Check(method, data.Array.Count, gridSize,
                    (method == Method.GridN ? data.Snapshots : data.Factor).Columns);
                break;
        }
    }
}
