using SparrowSdp.Numerics.Dense;

namespace SparrowSdp.Sdp.Cones;

/// <summary>
/// The term ½‖s‖² of an objective, in the guise of a cone. Its slack s is free, and its multiplier is always −s. So it has no
/// boundary and no share in μ, and its scaling is the identity, which gives a Newton solver the term's Hessian GᵀG.
/// </summary>
internal sealed class QuadraticTerm : VectorCone
{
    public QuadraticTerm(ConePlace place)
        : base(place) => Diagonal.AsSpan().Fill(1);

    public override int Degree => 0;

    /// <summary>The inner product of the slacks of two points.</summary>
    public double Dot(Point a, Point b) => Vectors.Dot(Stretch(a.Affine), Stretch(b.Affine));

    public override bool TryCentre(double mu, Point point)
    {
        Respond(point.Affine, point.Complement);
        return true;
    }

    public override bool TryLinearize(Point point) => true;

    public override void Respond(Flat affine, Flat complement) => Negate(Stretch(affine), Stretch(complement));

    public override void Predict(Point point, Flat complement) => Stretch(complement).Clear();

    public override void Correct(double mu, Point predictor, Flat complement) => Stretch(complement).Clear();

    public override double LongestStep(Point point, Point direction, double limit, StepSearch search) => limit;
}
