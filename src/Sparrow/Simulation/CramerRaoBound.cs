using SparrowSdp.Sparrow.Manifolds;

namespace SparrowSdp.Sparrow;

/// <summary>The stochastic Cramér-Rao bound, for Gaussian sources whose covariance is unknown, as is the noise power.</summary>
public static class CramerRaoBound
{
    /// <summary>Sources coincide when less than this share of one's steering vector lies outside the others' span.</summary>
    private const double Coincident = 1e-13;

    /// <summary>An angle that moves a source along an axis at less than this rate does so by rounding alone.</summary>
    private const double NegligibleRate = 1e-12;

    /// <summary>
    /// The least standard deviation that an unbiased estimate of each source's spatial frequency can have. Off a line that is a
    /// vector, the part of the unit vector towards the source that the sensors see, and this is its root mean square error. It is
    /// infinite where sources coincide or are no fewer than the sensors.
    /// </summary>
    /// <exception cref="ArgumentException">The scene is impossible or past a size limit; the message says why.</exception>
    public static double[] Of(Scene scene)
    {
        var (manifold, covariance) = Covariance(scene);
        return [.. Enumerable.Range(0, scene.Sources).Select(l =>
            Math.Sqrt(Enumerable.Range(0, manifold.Dimension).Sum(axis => covariance(l, axis, axis))))];
    }

    /// <summary>
    /// The same for each source's azimuth and elevation, in degrees. An elevation that is known has the bound 0. The bound is
    /// infinite for the azimuth at the zenith, and for the elevation of a source in the plane of a flat array.
    /// </summary>
    /// <exception cref="ArgumentException">The scene is impossible or has no geometry; the message says why.</exception>
    public static (double Azimuth, double Elevation)[] OfDirections(Scene scene)
    {
        var (manifold, covariance) = Covariance(scene);
        var layout = manifold.Compass as Layout
            ?? throw Require.Refusal($"The scene has no geometry, so its sources have no azimuth and elevation.");
        return [.. scene.Directions.Select((direction, l) =>
        {
            // A turn of one radian in azimuth, or in elevation, moves the source by a or by e along the manifold's axes.
            var (a, e) = layout.Rates(direction.Azimuth, direction.Elevation);
            double Deviation(Location along, double rate) => InDegrees(
                (along.X * along.X * covariance(l, 0, 0))
                + (along.Y == 0 ? 0 : along.Y * ((2 * along.X * covariance(l, 0, 1)) + (along.Y * covariance(l, 1, 1)))), rate);
            double determinant = (a.X * e.Y) - (a.Y * e.X);
            return scene.ElevationKnown ? (Deviation(1, a.X), 0)
                : manifold.Dimension == 1 ? (double.PositiveInfinity, double.PositiveInfinity)
                : Math.Abs(a.Y) + Math.Abs(e.X) < NegligibleRate ? (Deviation(1, a.X), Deviation(new(0, 1), e.Y))
                : (Deviation(new(e.Y, -e.X), determinant), Deviation(new(-a.Y, a.X), determinant));
        })];
    }

    private static double InDegrees(double variance, double rate) => Math.Abs(rate) > NegligibleRate && double.IsFinite(variance)
        ? double.RadiansToDegrees(Math.Sqrt(variance) / Math.Abs(rate))
        : double.PositiveInfinity;

    /// <summary>The bound on the covariance of a source's errors along two axes of the manifold.</summary>
    private static (Manifold Manifold, Func<int, int, int, double> Covariance) Covariance(Scene scene)
    {
        ArgumentNullException.ThrowIfNull(scene);
        scene.Check();
        var manifold = scene.Manifold();
        int count = scene.Sources;
        var inverse = count < scene.Sensors ? Information(scene, manifold)?.Inverse() : null;
        double weight = scene.NoisePower / (2.0 * scene.Snapshots);
        return (manifold, (l, first, second) =>
            inverse is null ? double.PositiveInfinity : weight * inverse[(first * count) + l, (second * count) + l]);
    }

    /// <summary>Re((DᴴΠ⊥D) ∘ (PAᴴR⁻¹AP)ᵀ), with a block for each pair of axes; null if sources coincide.</summary>
    private static SymmetricMatrix? Information(Scene scene, Manifold manifold)
    {
        var locations = scene.Locations(manifold);
        var a = manifold.SteeringFromFirstSensor(locations);
        if (CholeskyFactor.InPlace(a.Gram(), Coincident * a.Rows) is not { } gram)
        {
            return null;
        }

        var d = manifold.Derivatives(locations, a, 1, 1);
        d.AddProduct(-1, gram.Divide(a.Copy()), a.AdjointTimes(d));

        // With P = CCᴴ and G = CᴴAᴴAC, PAᴴR⁻¹AP = C G (G + σ²I)⁻¹ Cᴴ: nothing is M×M, and P may be singular.
        var c = CholeskyFactor.Semidefinite(SourceCovariance(scene));
        var g = a.Times(c).Gram();
        var cg = c.Times(g);
        var signal = CholeskyFactor.InPlace(g.AddToDiagonal(scene.NoisePower))?.Divide(cg).TimesAdjoint(c);
        var curvature = d.Gram();
        return signal is null
            ? null
            : new(d.Columns, (i, j) => RealDot(curvature[i, j], signal[i % a.Columns, j % a.Columns]));
    }

    private static ComplexMatrix SourceCovariance(Scene scene) => new(
        scene.Sources, scene.Sources,
        (i, j) => scene.Amplitude(i) * scene.Amplitude(j) * (i == j ? 1 : scene.Correlation));
}
