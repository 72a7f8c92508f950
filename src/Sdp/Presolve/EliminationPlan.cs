using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Which parts of the slacks become variables in their own right. Such a part is a whole cone or a principal block of a matrix,
/// and the Newton system eliminates it in closed form. Each of its coordinates either replaces its <see cref="Owner"/>, which
/// takes one unknown from the system, or needs an equality, which adds one.
/// </summary>
/// <param name="Rows">For each block, the rows of the part.</param>
/// <param name="Replaced">The variables that it replaces.</param>
internal sealed record EliminationPlan(bool[][] Rows, List<Owner> Replaced)
{
    /// <summary>The plan that leaves the program as it is.</summary>
    public static EliminationPlan None(ConicData data) =>
        new(Array.ConvertAll(data.Blocks, block => new bool[block.Cone.Size]), []);
}
