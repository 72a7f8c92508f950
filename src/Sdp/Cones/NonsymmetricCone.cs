using System.Runtime.CompilerServices;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Cones;

/// <summary>
/// An exponential or a power cone, with s the affine half and z the complement, under the scaling and the corrector of J. Dahl
/// and E. Andersen (2022). The central path is z = μz̃ with z̃ = −∇F(s), or s = μs̃ with z = −∇F(s̃). The scaling is the
/// quasi-Newton update of μ∇²F(s) that takes s to z and s̃ to z̃. With δs = s − μs̃ and δz = z − μz̃, it is
/// <code>
/// W = zzᵀ/⟨s, z⟩ + δz δzᵀ/⟨δs, δz⟩ + μ (Rᵀq)(Rᵀq)ᵀ
/// </code>
/// where RᵀR = ∇²F(s), and q is the unit vector at right angles to Rs and Rδs.
/// </summary>
internal sealed class NonsymmetricCone : VectorCone
{
    /// <summary>
    /// Below this ⟨δs, δz⟩/μ the point is on the path but for rounding, and the second term comes from ∇²F too.
    /// </summary>
    private const double OnThePath = 1e-5;

    private readonly NonsymmetricShape shape;
    private LocalBarrier barrier;
    private UpperTriple root;
    private Parts parts;

    public NonsymmetricCone(ConePlace place, NonsymmetricShape shape)
        : base(place, 1, 1, 1)
    {
        this.shape = shape;
        Diagonal = [];
    }

    public override void Start(ReadOnlySpan<double> sizes, double mu, Point point)
    {
        var s = sizes[0] * shape.Centre;
        s.CopyTo(Stretch(point.Affine));
        (mu * shape.BarrierAt(s).Descent).CopyTo(Stretch(point.Complement));
    }

    public override bool TryLinearize(Point point)
    {
        Triple s = At(point.Affine), z = At(point.Complement);
        if (!shape.Contains(s) || !shape.DualContains(z))
        {
            return false;
        }

        barrier = shape.BarrierAt(s);
        root = barrier.HessianRoot();
        double mu = s.Dot(z) / Degree;
        Triple offS = s - mu * shape.Conjugate(z), offZ = z - mu * barrier.Descent, along = root.Times(s).Normalized();
        double offPath = offS.Dot(offZ);
        bool isOff = offPath > OnThePath * mu;
        var across = along.Cross(isOff ? root.Times(offS) : Math.Abs(along.X) < Math.Abs(along.Y) ? new(1, 0, 0) : new(0, 1, 0));
        across = across.Normalized();
        SetPart(0, 1 / s.Dot(z), z);
        SetPart(1, isOff ? 1 / offPath : mu, isOff ? offZ : root.TransposeTimes(along.Cross(across)));
        SetPart(2, mu, root.TransposeTimes(across));
        return mu > 0 && double.IsFinite(across.X);
    }

    public override void Respond(Flat affine, Flat complement)
    {
        Triple change = At(affine), sum = default;
        foreach (ref readonly var part in (ReadOnlySpan<(double Weight, Triple Vector)>)parts)
        {
            sum -= part.Weight * part.Vector.Dot(change) * part.Vector;
        }

        sum.CopyTo(Stretch(complement));
    }

    /// <summary>complement = μz̃ + ½ ∇³F[ds, (∇²F)⁻¹ dz], which for −log s is Mehrotra's (μ − ds dz)/s.</summary>
    public override void Correct(double mu, Point predictor, Flat complement) =>
        (mu * barrier.Descent + 0.5 * barrier.Third(At(predictor.Affine), root.Solve(At(predictor.Complement))))
            .CopyTo(Stretch(complement));

    public override double LongestStep(Point point, Point direction, double limit, StepSearch search)
    {
        Triple s = At(point.Affine), z = At(point.Complement), ds = At(direction.Affine), dz = At(direction.Complement);
        double inside = 0, outside = limit;
        for (double step = limit; !search.IsDone(inside, outside); step = StepSearch.Next(inside, outside))
        {
            (inside, outside) =
                shape.Contains(s + step * ds) && shape.DualContains(z + step * dz) ? (step, outside) : (inside, step);
        }

        return inside;
    }

    private Triple At(Flat flat) => Triple.Of(Stretch(flat));

    private void SetPart(int k, double weight, Triple vector)
    {
        Weights[k] = weight;
        vector.CopyTo(Part(k));
        parts[k] = (weight, vector);
    }

    /// <summary>The scaling once more, inside the object. With many cones, reaching other arrays takes the time.</summary>
    [InlineArray(3)]
    private struct Parts
    {
        private (double Weight, Triple Vector) first;
    }
}

/// <summary>
/// The distance from an exponential or a power cone, as the least multiple of its centre that has to be added. It is judged
/// beside the smallest of the three rows.
/// </summary>
internal sealed class NonsymmetricDistance(Cone cone, NonsymmetricShape shape, Workspace workspace)
    : ConeDistance(cone, workspace)
{
    /// <summary>Each entry is let off by its rounding error. The shift is then doubled from far below that.</summary>
    private const double Rounding = 1e-15, LeastShift = 1e-30;

    public override (double Plain, double Relative) Outside(ConeValue value, ReadOnlySpan<double> sizes) =>
        Shift(Triple.Of(value.Re), shape.Centre, shape.Contains, sizes);

    public override (double Plain, double Relative) OutsideDual(ConeValue value, ReadOnlySpan<double> sizes) =>
        Shift(Triple.Of(value.Re), shape.BarrierAt(shape.Centre).Descent, shape.DualContains, sizes);

    private static (double, double) Shift(Triple point, Triple inward, Func<Triple, bool> contains, ReadOnlySpan<double> sizes)
    {
        if (point == default || contains(point))
        {
            return (0, 0);
        }

        double shift = LeastShift * point.Length;
        point += Rounding * inward.Times(new Triple(Math.Abs(point.X), Math.Abs(point.Y), Math.Abs(point.Z)));
        while (shift is > 0 and < double.MaxValue && !contains(point + shift * inward))
        {
            shift *= 2;
        }

        return (shift, sizes.IsEmpty ? 0 : shift / Math.Min(sizes[0], Math.Min(sizes[1], sizes[2])));
    }
}
