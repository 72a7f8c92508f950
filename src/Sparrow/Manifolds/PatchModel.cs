namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>
/// Taylor's polynomial of the second degree for a <see cref="WaveSum"/>, in the azimuth and the elevation from a patch's middle.
/// </summary>
internal readonly struct PatchModel
{
    private readonly Patch patch;

    /// <summary>q and its derivatives by the azimuth a and the elevation e.</summary>
    private readonly double q, qa, qe, qaa, qae, qee;

    public PatchModel(WaveSum waves, Patch patch)
    {
        this.patch = patch;
        var ((y, x), (up, across)) = (Math.SinCos(patch.Azimuth), Math.SinCos(patch.Elevation));
        SpaceVector outwards = new(x, y), sideways = new(-y, x), u = new(across * x, across * y, up);
        SpaceVector ua = across * sideways, ue = new(-up * x, -up * y, across);
        var near = waves.Near(u);
        (q, qa, qe) = (near.Value, near.Gradient.Dot(ua), near.Gradient.Dot(ue));
        qaa = near.Bend(ua, ua) - (across * near.Gradient.Dot(outwards));
        qae = near.Bend(ua, ue) - (up * near.Gradient.Dot(sideways));
        qee = near.Bend(ue, ue) - near.Gradient.Dot(u);
        Error = Remainder(waves, patch, near.Gradient.Across);
    }

    /// <summary>The most by which the polynomial is off anywhere in the patch.</summary>
    public double Error { get; }

    /// <summary>The polynomial's maximum over a patch: at its vertex if that is inside, and otherwise on a side.</summary>
    public (double Azimuth, double Elevation, double Height) Top(Patch over)
    {
        double left = over.From - patch.Azimuth, right = over.To - patch.Azimuth;
        double low = over.Lowest - patch.Elevation, high = over.Highest - patch.Elevation;
        double determinant = (qaa * qee) - (qae * qae);
        double a = ((qae * qe) - (qee * qa)) / determinant, e = ((qae * qa) - (qaa * qe)) / determinant;
        if (qaa < 0 && determinant > 0 && a > left && a < right && e > low && e < high)
        {
            return (patch.Azimuth + a, patch.Elevation + e, At(a, e));
        }

        double height = double.NegativeInfinity;
        for (int side = 0; side < 4; side++)
        {
            double held = side switch { 0 => low, 1 => high, 2 => left, _ => right };
            var (sideA, sideE) = side < 2
                ? (TopOfParabola(qa + (qae * held), qaa, left, right), held)
                : (held, TopOfParabola(qe + (qae * held), qee, low, high));
            if (At(sideA, sideE) is var value && value > height)
            {
                (a, e, height) = (sideA, sideE, value);
            }
        }

        // A point on a side gets that side's own coordinate, which rounding would miss.
        return (a == left ? over.From : a == right ? over.To : patch.Azimuth + a,
            e == low ? over.Lowest : e == high ? over.Highest : patch.Elevation + e, height);
    }

    private static double TopOfParabola(double slope, double bend, double from, double to) =>
        bend < 0 ? Math.Clamp(-slope / bend, from, to) : slope + (bend * (from + to) / 2) > 0 ? to : from;

    /// <summary>
    /// A sixth of a bound on the third derivative along any straight way from the middle to a point of the patch. By the chain
    /// rule that is D³q(u′, u′, u′) + 3D²q(u′, u″) + Dq(u‴). The last term takes the gradient as it is in this patch, since near
    /// a pole u‴ shrinks only as fast as the patch.
    /// </summary>
    private static double Remainder(WaveSum waves, Patch patch, double slopeAcross)
    {
        double a = (patch.To - patch.From) / 2, e = (patch.Highest - patch.Lowest) / 2, r = patch.Radius;
        double rise = waves.IsFlat ? Math.Sin(Math.Max(patch.Highest, -patch.Lowest)) : 1;
        double speed = Math.Sqrt((r * r * a * a) + (rise * rise * e * e)), turn = (r * a * a) + (2 * a * e) + (e * e);
        double twist = (r * a * a * a) + (3 * a * a * e) + (3 * r * a * e * e) + (e * e * e);
        var (first, second, third) = waves.Steepness;
        return ((third * speed * speed * speed) + (3 * second * speed * turn) + ((slopeAcross + (second * speed)) * twist)
            + (waves.IsFlat ? 0 : first * e * e * e)) / 6;
    }

    private double At(double a, double e) => q + (a * (qa + (qaa * a / 2) + (qae * e))) + (e * (qe + (qee * e / 2)));
}
