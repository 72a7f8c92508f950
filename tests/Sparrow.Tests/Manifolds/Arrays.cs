using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sparrow.Simulation;

namespace SparrowSdp.Sparrow.Tests.Manifolds;

/// <summary>Geometries for tests, and what they record, straight from the documented convention.</summary>
internal static class Arrays
{
    public static Position[] Grid(int columns, int rows, double spacing = 1) =>
        [.. Enumerable.Range(0, columns * rows).Select(m => new Position(m % columns * spacing, m / columns * spacing))];

    /// <summary>Sensors at random in a box of these half sides.</summary>
    public static Position[] Cloud(int sensors, double side, double height = 0)
    {
        var random = new RandomStream(3, 0);
        return [.. Enumerable.Range(0, sensors).Select(_ =>
            new Position(random.Uniform(-side, side), random.Uniform(-side, side), height * random.Uniform(-1, 1)))];
    }

    public static Position[] Turned(Position[] geometry, double degrees)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        return Array.ConvertAll(geometry, p => new Position((cos * p.X) - (sin * p.Y), (sin * p.X) + (cos * p.Y), p.Z));
    }

    public static SpaceVector[] Places(Position[] geometry) => Array.ConvertAll(geometry, p => new SpaceVector(p.X, p.Y, p.Z));

    /// <summary>p·u: how much nearer than the origin a sensor is to a source.</summary>
    public static double Lead(Position p, (double Azimuth, double Elevation) direction)
    {
        var ((y, x), (up, across)) = (double.SinCosPi(direction.Azimuth / 180), double.SinCosPi(direction.Elevation / 180));
        return (across * ((p.X * x) + (p.Y * y))) + (up * p.Z);
    }

    public static Matrix<Complex> Steering(Position[] geometry, params (double Azimuth, double Elevation)[] directions) =>
        Matrix<Complex>.Build.Dense(
            geometry.Length, directions.Length, (m, k) =>
                Complex.FromPolarCoordinates(1, Math.PI * Lead(geometry[m], directions[k])));

    /// <summary>A hundred snapshots of sources of power 1.</summary>
    public static Matrix<Complex> Record(Position[] geometry, double snr, int seed, params (double, double)[] directions) =>
        (Steering(geometry, directions) * Samples.Gaussian(directions.Length, 100, 2 * seed))
        + (Math.Pow(10, -snr / 20) * Samples.Gaussian(geometry.Length, 100, (2 * seed) + 1));

    /// <summary>Asserts that the sources are these, in any order, to within so many degrees in each angle.</summary>
    public static void Finds(this DirectionEstimate estimate, double tolerance, params (double Azimuth, double Elevation)[] truth)
    {
        Assert.Equal(truth.Length, estimate.Sources.Count);
        Assert.All(truth, direction => Assert.Contains(estimate.Sources, source =>
            Math.Abs(Math.IEEERemainder(source.Azimuth!.Value - direction.Azimuth, 360)) <= tolerance
            && Math.Abs(source.Elevation!.Value - direction.Elevation) <= tolerance));
    }
}
