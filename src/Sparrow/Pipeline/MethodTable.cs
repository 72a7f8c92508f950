using SparrowSdp.Sparrow.Decomposition;
using SparrowSdp.Sparrow.Formulations;
using SparrowSdp.Sparrow.Manifolds;
using SparrowSdp.Sparrow.Rivals;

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

/// <summary>
/// What runs each method. With <see cref="Method"/> and its names, the only place that a new one must be added.
/// </summary>
internal static class MethodTable
{
    public static Family FamilyOf(Method method) => Find(method).Family;

    public static MethodResult Solve(Method method, Problem problem) => Find(method).Solve(problem);

    /// <summary>
    /// Refuses what a method cannot do in reasonable time, before any time is spent on the noise power. SPICE and MUSIC make
    /// their own checks, some of which need the number of sources.
    /// </summary>
    public static void Check(Method method, Measurements data, int gridSize)
    {
        if (data.Manifold is SpatialArray && method is Method.SpiceUndersampled or Method.SpiceOversampled
            or Method.GlsUndersampled or Method.GlsOversampled or Method.RootMusic or Method.Esprit)
        {
            throw Require.Refusal($"The method {method.Name()} needs sensors on a line. For this geometry, use atoms.");
        }

        if (FamilyOf(method) == Family.Grid)
        {
            int columns = (method == Method.GridN ? data.Snapshots : data.Factor).Columns;
            DictionarySolver.Check(method, data.Sensors, gridSize, columns);
        }
        else if (method is Method.Gridless or Method.GridlessN or Method.GridlessM or Method.AtomicNorm
            or Method.GlsUndersampled or Method.GlsOversampled)
        {
            ToeplitzProgram.Check(method, data);
        }
    }

    private static (Family Family, Func<Problem, MethodResult> Solve) Find(Method method) => method switch
    {
        Method.Gridless => (Family.Gridless, problem => Gridless.Compact(problem).Solve()),
        Method.GridlessN => (Family.Gridless, problem => Gridless.InSnapshots(problem).Solve()),
        Method.GridlessM => (Family.Gridless, problem => Gridless.InCovariance(problem).Solve()),
        Method.AtomicNorm => (Family.Gridless, problem => Gridless.AtomicNorm(problem).Solve()),
        Method.Atoms => (Family.Gridless, GridlessOptimum.Solve),
        Method.CoordinateDescent or Method.GridN or Method.GridM or Method.L21 => (Family.Grid, DictionarySolver.OnGrid),
        Method.SpiceUndersampled => (Family.Rival, Spice.Undersampled),
        Method.SpiceOversampled => (Family.Rival, Spice.Oversampled),
        Method.GlsUndersampled => (Family.Rival, GridlessSpice.Undersampled),
        Method.GlsOversampled => (Family.Rival, GridlessSpice.Oversampled),
        Method.Music => (Family.Rival, Music.OnGrid),
        Method.RootMusic => (Family.Rival, Music.ByRoots),
        Method.SteeredResponse => (Family.Rival, SteeredResponse.OfSnapshots),
        Method.Beamformer => (Family.Rival, Beamformers.Conventional),
        Method.Mvdr => (Family.Rival, Beamformers.MinimumVariance),
        Method.Esprit => (Family.Rival, Music.ByShifts),
        _ => throw Require.Refusal($"There is no method number {(int)method}."),
    };
}
