using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Cones;

/// <summary>Scalar inequalities, where W = diag(complement / affine).</summary>
internal sealed class NonnegativeCone(ConePlace place) : VectorCone(place)
{
    private readonly double[] inverse = new double[place.Cone.Size];

    public override bool TryCentre(double mu, Point point)
    {
        Span<double> affine = Stretch(point.Affine), complement = Stretch(point.Complement);
        for (int i = 0; i < affine.Length; i++)
        {
            complement[i] = mu / affine[i];
        }

        return TryLinearize(point);
    }

    public override bool TryLinearize(Point point)
    {
        Span<double> affine = Stretch(point.Affine), complement = Stretch(point.Complement);
        bool inside = true;
        for (int i = 0; i < inverse.Length; i++)
        {
            inverse[i] = 1 / affine[i];
            Diagonal[i] = complement[i] * inverse[i];
            inside &= affine[i] > 0 && complement[i] > 0;
        }

        return inside;
    }

    public override void Respond(Flat affine, Flat complement)
    {
        Span<double> from = Stretch(affine), to = Stretch(complement);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = -Diagonal[i] * from[i];
        }
    }

    public override void Correct(double mu, Point predictor, Flat complement)
    {
        Span<double> a = Stretch(predictor.Affine), b = Stretch(predictor.Complement), to = Stretch(complement);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = (mu - a[i] * b[i]) * inverse[i];
        }
    }

    public override void Recentre(Point point, Point direction, double step, ProductRange range, Flat complement)
    {
        Span<double> s = Stretch(point.Affine), z = Stretch(point.Complement), to = Stretch(complement);
        Span<double> ds = Stretch(direction.Affine), dz = Stretch(direction.Complement);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] += range.Correction((s[i] + step * ds[i]) * (z[i] + step * dz[i])) * inverse[i];
        }
    }

    public override double LongestStep(Point point, Point direction, double limit, StepSearch search) => RatioTest(
        Stretch(point.Complement), Stretch(direction.Complement),
        RatioTest(Stretch(point.Affine), Stretch(direction.Affine), limit));

    /// <summary>The longest step up to the limit that keeps every value nonnegative.</summary>
    public static double RatioTest(ReadOnlySpan<double> values, ReadOnlySpan<double> changes, double limit)
    {
        for (int i = 0; i < values.Length; i++)
        {
            limit = values[i] + limit * changes[i] < 0 ? -values[i] / changes[i] : limit;
        }

        return limit;
    }
}

/// <summary>The distance from the nonnegative vectors.</summary>
internal sealed unsafe class NonnegativeDistance(Cone cone, Workspace workspace) : ConeDistance(cone, workspace)
{
    public override (double Plain, double Relative) Outside(ConeValue value, ReadOnlySpan<double> sizes)
    {
        double plain = 0, relative = 0;
        for (int i = 0; i < value.Re.Length; i++)
        {
            plain = Math.Max(plain, -value.Re[i]);
            relative = sizes.IsEmpty ? 0 : Math.Max(relative, -value.Re[i] / sizes[i]);
        }

        return (plain, relative);
    }

    /// <summary>An inequality counts only if h + F(x) itself is negative, whatever its slack says.</summary>
    public override void SetRowErrors(MatrixView residual, ConeValue slack, ReadOnlySpan<double> sizes, Span<double> errors)
    {
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i] = Math.Max(0, -residual.Re[i] - slack.Re[i]) / sizes[i];
        }
    }
}
