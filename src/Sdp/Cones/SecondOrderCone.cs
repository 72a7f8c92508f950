using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Cones;

/// <summary>
/// The cone s₀ ≥ ‖s₁‖ under Nesterov-Todd scaling, with s the affine half and z the complement. With J = diag(1, −I), the scaling
/// is T = η B for the hyperbolic rotation B that takes e₀ to p; then Tz = T⁻¹s = λ, and W = T⁻² = (2 Jp (Jp)ᵀ − J)/η².
/// </summary>
internal sealed class SecondOrderCone(ConePlace place) : VectorCone(place, 1, -1)
{
    private readonly double[] p = new double[place.Cone.Size];
    private readonly double[] lambda = new double[place.Cone.Size];
    private readonly double[] scaledSlack = new double[place.Cone.Size], scaledMultiplier = new double[place.Cone.Size];
    private double eta, lambdaDeterminant;

    public override int Degree => 1;

    /// <summary>ωₖ in W⁻¹ = (I + Σ ωₖuₖuₖᵀ)/d. The inverse stretches what W squeezes, by as much.</summary>
    public double InverseWeight(int k) => Diagonal[0] > 0 ? Weights[1 - k] / Diagonal[0] : Weights[1 - k];

    public override bool TryLinearize(Point point)
    {
        Span<double> s = Stretch(point.Affine), z = Stretch(point.Complement);
        double sNorm = Math.Sqrt(Determinant(s)), zNorm = Math.Sqrt(Determinant(z));
        if (!(s[0] > 0 && z[0] > 0 && sNorm > 0 && zNorm > 0))
        {
            return false;
        }

        double twoGamma = Math.Sqrt(2 + 2 * Vectors.Dot(s, z) / (sNorm * zNorm));
        for (int i = 0; i < p.Length; i++)
        {
            p[i] = (s[i] / sNorm + (i == 0 ? z[i] : -z[i]) / zNorm) / twoGamma;
        }

        // Written out, λ has none of the cancellation of the product Tz.
        eta = Math.Sqrt(sNorm / zNorm);
        lambdaDeterminant = sNorm * zNorm;
        double gamma = twoGamma / 2, root = Math.Sqrt(lambdaDeterminant), s0 = s[0] / sNorm, z0 = z[0] / zNorm;
        lambda[0] = root * gamma;
        for (int i = 1; i < p.Length; i++)
        {
            lambda[i] = root * ((gamma + z0) * s[i] / sNorm + (gamma + s0) * z[i] / zNorm) / (s0 + z0 + twoGamma);
        }

        WriteOutScaling();
        return true;
    }

    public override void Respond(Flat affine, Flat complement)
    {
        Span<double> from = Stretch(affine), to = Stretch(complement);
        double along = 2 * Hyperbolic(p, from), scale = 1 / (eta * eta);
        Vectors.SetSum(to, from, -along, p);
        Vectors.Scale(to[1..], -scale);
        to[0] *= scale;
    }

    /// <summary>The right-hand side is μe₀ − (T⁻¹ds) ∘ (T dz).</summary>
    public override void Correct(double mu, Point predictor, Flat complement)
    {
        var u = Stretch(complement);
        SetProduct(Stretch(predictor.Affine), Stretch(predictor.Complement), -1, u);
        u[0] += mu;
        ToParticular(u);
    }

    /// <summary>The product has the two eigenvalues c₀ ± ‖c₁‖, and each is corrected by itself.</summary>
    public override void Recentre(Point point, Point direction, double step, ProductRange range, Flat complement)
    {
        Span<double> s = scaledSlack, z = scaledMultiplier;
        Vectors.SetSum(s, Stretch(point.Affine), step, Stretch(direction.Affine));
        Vectors.SetSum(z, Stretch(point.Complement), step, Stretch(direction.Complement));
        SetProduct(s, z, 1, s);
        double tail = Math.Sqrt(Vectors.Dot(s[1..], s[1..]));
        double ofLarger = range.Correction(s[0] + tail), ofSmaller = range.Correction(s[0] - tail);
        if (ofLarger != 0 || ofSmaller != 0)
        {
            Vectors.Scale(s, tail > 0 ? 0.5 * (ofLarger - ofSmaller) / tail : 0);
            s[0] = 0.5 * (ofLarger + ofSmaller);
            ToParticular(s);
            Vectors.Add(Stretch(complement), 1, s);
        }
    }

    public override double LongestStep(Point point, Point direction, double limit, StepSearch search) => ToBoundary(
        Stretch(point.Complement), Stretch(direction.Complement),
        ToBoundary(Stretch(point.Affine), Stretch(direction.Affine), limit));

    /// <summary>
    /// η²W is the identity but along (1, ∓q)/√2, with q the unit vector of p's tail. There its eigenvalues are (p₀ + ‖p₁‖)² and
    /// the inverse of that.
    /// </summary>
    private void WriteOutScaling()
    {
        double scale = 1 / (eta * eta), tail = Math.Sqrt(Vectors.Dot(p.AsSpan(1), p.AsSpan(1))), root = p[0] + tail;
        Span<double> stretched = Part(0), squeezed = Part(1);
        Diagonal.AsSpan().Fill(scale);
        stretched[0] = squeezed[0] = 1;
        for (int i = 1; i < p.Length; i++)
        {
            squeezed[i] = tail > 0 ? p[i] / tail : 0;
            stretched[i] = -squeezed[i];
        }

        Weights[0] = scale * tail * root;
        Weights[1] = -scale * tail / root;
    }

    private static double Hyperbolic(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => a[0] * b[0] - Vectors.Dot(a[1..], b[1..]);

    private static double Determinant(ReadOnlySpan<double> a)
    {
        double tail = Math.Sqrt(Vectors.Dot(a[1..], a[1..]));
        return (a[0] - tail) * (a[0] + tail);
    }

    /// <summary>Rotates the point onto the axis, where the direction's least eigenvalue gives the step.</summary>
    private static double ToBoundary(ReadOnlySpan<double> point, ReadOnlySpan<double> change, double limit)
    {
        double norm = Math.Sqrt(Determinant(point)), head = Hyperbolic(point, change) / norm;
        double shear = (head + change[0]) / (point[0] + norm), tail = 0;
        for (int i = 1; i < point.Length; i++)
        {
            double entry = change[i] - shear * point[i];
            tail += entry * entry;
        }

        double descent = (Math.Sqrt(tail) - head) / norm;
        return descent * limit > 1 ? 1 / descent : limit;
    }

    /// <summary>product = factor · (T⁻¹s) ∘ (Tz). The arguments may be the cone's own scratch vectors.</summary>
    private void SetProduct(ReadOnlySpan<double> s, ReadOnlySpan<double> z, double factor, Span<double> product)
    {
        Span<double> a = scaledSlack, b = scaledMultiplier;
        Rotate(s, -1, a);
        Rotate(z, 1, b);
        double head = Vectors.Dot(a, b);
        for (int i = 1; i < product.Length; i++)
        {
            product[i] = factor * (a[0] * b[i] + b[0] * a[i]);
        }

        product[0] = factor * head;
    }

    /// <summary>Turns a right-hand side c into the particular solution T⁻¹u, where λ ∘ u = c.</summary>
    private void ToParticular(Span<double> c)
    {
        c[0] = Hyperbolic(lambda, c) / lambdaDeterminant;
        for (int i = 1; i < c.Length; i++)
        {
            c[i] = (c[i] - c[0] * lambda[i]) / lambda[0];
        }

        Rotate(c, -1, c);
        Vectors.Scale(c, 1 / eta);
    }

    /// <summary>target = B v for sign 1, and B⁻¹ v for sign −1.</summary>
    private void Rotate(ReadOnlySpan<double> v, double sign, Span<double> target)
    {
        double head = v[0], along = sign * Vectors.Dot(p.AsSpan(1), v[1..]);
        Vectors.SetSum(target[1..], v[1..], sign * (head + along / (1 + p[0])), p.AsSpan(1));
        target[0] = p[0] * head + along;
    }
}

/// <summary>The distance from a second-order cone. A rotated one has two rows, as <see cref="Magnitudes"/> explains.</summary>
internal sealed unsafe class SecondOrderDistance(Cone cone, int axis, Workspace workspace) : ConeDistance(cone, workspace)
{
    public override (double Plain, double Relative) Outside(ConeValue value, ReadOnlySpan<double> sizes)
    {
        var (head, along, rest) = sizes.IsEmpty ? default : Balanced(value.Re, sizes);
        double tail = Math.Sqrt(Vectors.Dot(value.Re.AsSpan(1), value.Re.AsSpan(1)));
        return (Math.Max(0, tail - value.Re[0]), Math.Max(0, double.Hypot(along, rest) - head));
    }

    public override void SetRowErrors(MatrixView residual, ConeValue slack, ReadOnlySpan<double> sizes, Span<double> errors)
    {
        var (head, along, rest) = Balanced(new ReadOnlySpan<double>(residual.Re, Cone.Size), sizes);
        errors.Fill(Math.Sqrt(head * head + along * along + rest * rest));
    }

    /// <summary>s₀, sₖ and the norm of the rest, once each row has been divided by its size.</summary>
    private (double Head, double Along, double Others) Balanced(ReadOnlySpan<double> value, ReadOnlySpan<double> sizes)
    {
        ReadOnlySpan<double> before = value[1..Math.Max(axis, 1)], after = value[(axis + 1)..];
        double rest = Math.Sqrt(Vectors.Dot(before, before) + Vectors.Dot(after, after));
        if (axis == 0)
        {
            return (value[0] / sizes[0], 0, rest / sizes[0]);
        }

        double u = 0.5 * (value[0] + value[axis]) / sizes[0], v = 0.5 * (value[0] - value[axis]) / sizes[1];
        return (u + v, u - v, rest / Math.Sqrt(sizes[0] * sizes[1]));
    }
}
