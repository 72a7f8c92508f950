using SparrowSdp.Sdp;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Sparrow.Formulations;

/// <summary>SPARROW on a dictionary A, as the paper's two semidefinite programs.</summary>
/// <param name="Model">The program.</param>
/// <param name="Magnitudes">Its variable s.</param>
internal sealed record GridProgram(Model Model, Expression Magnitudes)
{
    /// <summary>Minimises tr(U)/N + tr S subject to [U, Yᴴ; Y, ASAᴴ + λI] ⪰ 0.</summary>
    public static GridProgram InSnapshots(Expression a, Expression y, double lambda)
    {
        var model = new Model();
        var s = model.Real(a.Columns);
        var u = model.Hermitian(y.Columns);
        model.Psd(Block([u, y.H], [y, (a * Diagonal(s) * a.H) + (lambda * Identity(a.Rows))]));
        model.AtLeast(s, 0);
        model.Minimize((u.Trace() / y.Columns) + s.Sum());
        return new(model, s);
    }

    /// <summary>Minimises tr(UR) + tr S subject to [U, I; I, ASAᴴ + λI] ⪰ 0.</summary>
    public static GridProgram InCovariance(Expression a, Expression r, double lambda)
    {
        var model = new Model();
        var s = model.Real(a.Columns);
        var u = model.Hermitian(a.Rows);
        var identity = Identity(a.Rows);
        model.Psd(Block([u, identity], [identity, (a * Diagonal(s) * a.H) + (lambda * identity)]));
        model.AtLeast(s, 0);
        model.Minimize((u * r).Trace() + s.Sum());
        return new(model, s);
    }
}
