using System.Numerics;

namespace SparrowSdp.Sparrow;

/// <summary>
/// What a source looks like to the sensors at one frequency: the steering vector a(ν) for each <see cref="Location"/> ν in a
/// range, with ‖a‖² = M. The solvers and the statistics know a geometry only through this class.
/// </summary>
internal abstract class Manifold
{
    /// <summary>A sidelobe with this share of the main lobe's power cannot be told from it in practice.</summary>
    protected const double AliasGain = 0.97;

    /// <summary>M.</summary>
    public int Sensors { get; protected init; }

    /// <summary>The number of coordinates of a location.</summary>
    public int Dimension { get; protected init; } = 1;

    /// <summary>About half the width of the range. On a line, ν lies between −Limit and Limit.</summary>
    public double Limit { get; protected init; }

    /// <summary>About the distance from the beam's peak to its first null. Steps and tolerances are fractions of it.</summary>
    public double Beamwidth { get; protected init; }

    /// <summary>How many independent chances the range gives noise to look like a source: the factor in Rice's formula.</summary>
    public double Cells { get; protected init; }

    /// <summary>About the multiplications that <see cref="Scan"/> takes for each column.</summary>
    public double ScanWork { get; protected init; }

    /// <summary>The even spacing that the sensors lie on, if there is one.</summary>
    public Lattice? Lattice { get; protected init; }

    /// <summary>
    /// Whether the range is a whole period of a(ν). Locations then lie on a circle, and every Toeplitz matrix ⪰ 0, the identity
    /// included, is a sum of atoms.
    /// </summary>
    public bool Wraps { get; protected init; }

    /// <summary>Whether each source comes with a mirror image at −ν, as in real samples.</summary>
    public bool IsMirrored { get; protected init; }

    /// <summary>The number of steering vectors that every fit has besides its sources', such as a constant offset.</summary>
    public int FixedTerms { get; protected init; }

    /// <summary>How locations are told to a caller who gave a geometry; null for a plain line.</summary>
    public Compass? Compass { get; init; }

    /// <summary>
    /// The sensors' places p in half wavelengths from the phase centre, such that a sensor has the phase πp·u. By default they
    /// are read off the derivatives at broadside.
    /// </summary>
    public virtual SpaceVector[] Places
    {
        get
        {
            using var temporaries = Temporaries.Begin();
            Location[] broadside = [default];
            var steering = Steering(broadside);
            var slopes = Derivatives(broadside, steering, 1, 1);
            double Place(int sensor, int axis) =>
                axis < Dimension ? -(slopes[sensor, axis] * Complex.Conjugate(steering[sensor, 0])).Imaginary / Math.PI : 0;
            return Array.ConvertAll(Reals.Range(Sensors), sensor => new SpaceVector(Place(sensor, 0), Place(sensor, 1)));
        }
    }

    /// <summary>The part of the unit vector u towards a source that the sensors see.</summary>
    public virtual SpaceVector Direction(Location location) => new(-location.X, -location.Y);

    /// <summary>The location in range with the same steering vector, or else the nearest one in range.</summary>
    public abstract Location Confine(Location location);

    /// <summary>On a manifold that does not wrap, 1 or −1 if the range ends at this location in that direction; else 0.</summary>
    public virtual int Edge(Location location, int axis) => Math.Abs(location[axis]) == Limit ? Math.Sign(location[axis]) : 0;

    /// <summary>Whether the range ends in both directions along an axis, as it does at the tip of a sector.</summary>
    public virtual bool IsHeld(Location location, int axis) => false;

    /// <summary>Whether a location cannot move down a slope along an axis, because the range ends there.</summary>
    public bool IsPinned(Location location, int axis, double slope) =>
        !Wraps && ((Edge(location, axis) is not 0 and var outwards && outwards * slope <= 0) || IsHeld(location, axis));

    /// <summary>
    /// Where a step leads, before it is confined. Steps and derivatives are along the axes at the location, which on a curved
    /// range are not its coordinates.
    /// </summary>
    public virtual Location Step(Location from, Location step) => from + step;

    /// <summary>The location in range that a step leads to.</summary>
    public Location Move(Location from, Location step) => Confine(Step(from, step));

    /// <summary>The step from one location to another, the short way round if locations wrap.</summary>
    public virtual Location Difference(Location to, Location from) => Wraps ? Confine(to - from) : to - from;

    public double Distance(Location a, Location b) => Difference(a, b).Length;

    /// <summary>The locations for the methods that use a grid. On a line they are the K frequencies −1 + 2k/K.</summary>
    public virtual Location[] Grid(int size) => Array.ConvertAll(Reals.Range(size), k => new Location(((2.0 * k) - size) / size));

    /// <summary>The longest distance between neighbours on that grid.</summary>
    public virtual double GridStep(int size) => 2.0 / size;

    /// <summary>Pairs of indices that link all the locations, and that join each to its nearest neighbour.</summary>
    public abstract (int First, int Second)[] Neighbours(Location[] locations);

    /// <summary>A, with a column for each location.</summary>
    public abstract ComplexMatrix Steering(ReadOnlySpan<Location> locations);

    /// <summary>
    /// The derivatives of A of the orders from first to last, side by side in blocks of A's shape. Order 0 is A, order 1 has a
    /// block for each axis, and order 2 one for each ordered pair of axes. A is passed in because it is the costly part; if
    /// its columns were turned by a phase, so are the derivatives.
    /// </summary>
    public abstract ComplexMatrix Derivatives(Location[] locations, ComplexMatrix steering, int first, int last);

    /// <summary>‖Wᴴa(ν)‖² over the whole range.</summary>
    public abstract Pattern Scan(ComplexMatrix w);

    /// <summary>The sum of such patterns over the bins of a band, with a W for each. Most manifolds have one bin.</summary>
    public virtual Pattern ScanBand(ComplexMatrix[] w) => Scan(w[0]);

    /// <summary>The other locations whose steering vector is the same as this one's, or nearly.</summary>
    public virtual IEnumerable<Location> Aliases(Location location) => [];

    /// <summary>The locations of all steering vectors in a fit: the sources, their mirror images, then the fixed terms.</summary>
    public virtual Location[] Expand(Location[] sources) => sources;

    /// <summary>
    /// The nearest location that a fitted source may have: in range, and clear of what <see cref="Expand"/> adds.
    /// </summary>
    public virtual Location ConfineSource(Location location) => Confine(location);

    /// <summary>Fitted sources after a fraction of a step, whose coordinates are listed axis by axis.</summary>
    public Location[] MoveSources(Location[] sources, ReadOnlySpan<double> step, double fraction)
    {
        var moved = new Location[sources.Length];
        for (int k = 0; k < moved.Length; k++)
        {
            moved[k] = ConfineSource(Step(sources[k], fraction * Location.FromAxes(step, k, moved.Length)));
        }

        return moved;
    }

    /// <summary>A, with each column turned so that its phase is zero at the first sensor.</summary>
    public ComplexMatrix SteeringFromFirstSensor(ReadOnlySpan<Location> locations)
    {
        var a = Steering(locations);
        return new(Sensors, a.Columns, (m, k) => a[m, k] * Complex.Conjugate(a[0, k]));
    }

    /// <summary>weight·‖Wᴴa(ν)‖² at each location.</summary>
    public double[] Response(ComplexMatrix w, ReadOnlySpan<Location> locations, double weight)
    {
        // The steering vectors are formed a piece at a time, so that a long array and a fine grid need little memory.
        const int EntriesInPiece = 1024;
        var result = new double[locations.Length];
        for (int first = 0, piece = Math.Max(EntriesInPiece / Sensors, 1); first < result.Length; first += piece)
        {
            using var temporaries = Temporaries.Begin();
            var products = w.AdjointTimes(Steering(locations[first..Math.Min(first + piece, result.Length)]));
            for (int k = 0; k < products.Columns; k++)
            {
                result[first + k] = weight * products.SquaredNorm(k);
            }
        }

        return result;
    }
}
