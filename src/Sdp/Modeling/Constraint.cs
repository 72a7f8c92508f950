using SparrowSdp.Sdp.Modeling;

namespace SparrowSdp.Sdp;

/// <summary>A constraint of a <see cref="Model"/>. Keep it to ask a <see cref="Solution"/> for its dual.</summary>
public sealed class Constraint
{
    private Constraint(Relation relation, Expression body) => (Relation, Body) = (relation, body);

    internal Relation Relation { get; }

    internal Expression Body { get; }

    internal static Constraint Zero(Expression body) => new(Relation.Zero, body.RequireAffine("An equality"));

    internal static Constraint Nonnegative(Expression body) => new(Relation.Nonnegative, body);

    internal static Constraint Psd(Expression body) => new(Relation.Psd, body.RequireSquare("An LMI").RequireAffine("An LMI"));

    /// <summary>‖x‖ ≤ bound.</summary>
    internal static Constraint SecondOrder(Expression bound, Expression x) => bound.IsScalar
        ? new(Relation.SecondOrder, Expression.Block([bound], [x.AsColumn()]).RequireAffine("A second-order cone"))
        : throw new ArgumentException($"The bound of a second-order cone must be a scalar, and this one is {bound.Size}.");

    /// <summary>|xᵢ| ≤ boundsᵢ, for two columns.</summary>
    internal static Constraint Moduli(Expression bounds, Expression x) => new(Relation.Moduli, Expression.Block([bounds, x]).T);
}
