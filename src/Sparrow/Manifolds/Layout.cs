using static System.FormattableString;

namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>
/// A caller's geometry: whether its sensors lie on a line, in a plane or in space, and so which directions they can tell apart.
/// The manifold has axes of its own, in which a line runs along x and a plane is the x-y plane.
/// </summary>
internal sealed class Layout : Compass
{
    /// <summary>
    /// Sensors within this many half wavelengths of a line or a plane, and within this share of the array's size, are on it.
    /// The phase errors are then below 0.02°.
    /// </summary>
    private const double Thinness = 1e-4;

    /// <summary>
    /// An array that is less than this share as wide as it is long, and under a half wavelength, is nearly a line.
    /// </summary>
    private const double Slenderness = 0.02;

    private static readonly SpaceVector East = new(1), North = new(0, 1), Up = new(0, 0, 1);

    private readonly DirectionOptions options;

    /// <summary>The manifold's axes in the caller's coordinates.</summary>
    private readonly SpaceVector x = East, y = North, z = Up;

    /// <summary>The sensors in the manifold's axes.</summary>
    private readonly SpaceVector[] places;

    private readonly bool isNearlyLine;

    /// <param name="positions">Two or more, distinct, in half wavelengths.</param>
    /// <param name="options">For the elevation, the sector and the speed.</param>
    public Layout(SpaceVector[] positions, DirectionOptions options)
    {
        this.options = options;
        var from = positions.MaxBy(position => (position - positions[0]).Length);
        var offsets = Array.ConvertAll(positions, position => position - from);
        var length = offsets.MaxBy(offset => offset.Length);
        var width = offsets.Select(length.Unit.Cross).MaxBy(normal => normal.Length);
        double thin = Thinness * Math.Min(length.Length, 1);
        bool IsAcross(SpaceVector normal) => Array.TrueForAll(offsets, offset => Math.Abs(offset.Dot(normal)) <= thin);

        Rank = width.Length <= thin ? 1 : IsAcross(Up) || IsAcross(width.Unit) ? 2 : 3;
        isNearlyLine = width.Length < Math.Min(Slenderness * length.Length, 1);
        bool isLevel = IsAcross(Up);
        if (Rank == 1)
        {
            x = Oriented(length.Unit, East, North, Up);
        }
        else if (Rank == 2 && !isLevel && options.Elevation is null)
        {
            (x, z) = (length.Unit, Oriented(width.Unit, Up, North, East));
            y = z.Cross(x);
        }

        bool hasHeights = Rank == 3 || (Rank == 2 && !isLevel && options.Elevation is not null);
        places = Array.ConvertAll(positions, p => new SpaceVector(p.Dot(x), Rank > 1 ? p.Dot(y) : 0, hasHeights ? p.Dot(z) : 0));
        Whole = RegionOf(0, Math.Tau);
    }

    /// <summary>1 for a line, 2 for a plane, 3 for space.</summary>
    public int Rank { get; }

    /// <summary>All the directions that the sensors tell apart, at the given elevation if there is one.</summary>
    private Region Whole { get; }

    /// <summary>Whether the plane is not the x-y plane, so that a sector of azimuths is none in the manifold's axes.</summary>
    private bool IsTilted => z != Up;

    /// <summary>
    /// Whether a line's angles are turned into azimuths, as they are for a caller who names an elevation or a sector.
    /// </summary>
    private bool GivesAzimuths => Rank > 1 || (x.Across > Thinness && options is not { Elevation: null, Sector: null });

    /// <summary>The caller's geometry, once checked.</summary>
    public static SpaceVector[] Check(DirectionOptions options, int count)
    {
        var geometry = options.Geometry!;
        if (options.Positions is not null)
        {
            throw Require.Refusal($"Give positions on a line or a geometry, not both: each of them places the sensors.");
        }

        if (geometry.Count != count)
        {
            throw Require.Refusal($"The geometry has {geometry.Count} rows for {count} sensors. Give one for each.");
        }

        Require.InRange(count, 2, Limits.SensorsOffLine, "The number of sensors in a geometry");
        SpaceVector[] positions = [.. geometry.Select(position => new SpaceVector(position.X, position.Y, position.Z))];
        if (!Array.TrueForAll(positions, position => double.IsFinite(position.Length)))
        {
            throw Require.Refusal($"Every coordinate of the geometry must be a finite number.");
        }

        for (int m = 1; m < count; m++)
        {
            if (Array.FindIndex(positions, 0, m, other => (other - positions[m]).Length <= Lattice.Tolerance) is >= 0 and var n)
            {
                int Name(int row) => options.ChannelNumbers?[row] ?? row + 1;
                throw Require.Refusal(
                    $"The position of sensor {Name(n)} is repeated for sensor {Name(m)}. Each sensor needs a place of its own.");
            }
        }

        return options.Elevation is null or (> -90 and < 90) ? positions : throw Require.Refusal(
            $"The elevation must lie between -90 and 90, where directions have an azimuth, but is {options.Elevation}.");
    }

    /// <summary>The manifold of all directions. A line gets a line's, and so all of its methods.</summary>
    public Manifold Everywhere() => Rank == 1
        ? new LinearArray(LinearArray.Check(Array.ConvertAll(places, place => place.X), places.Length)) { Compass = this }
        : ForBand(null);

    /// <summary>The same for bins at these shares of the frequency.</summary>
    public SpatialArray ForBand(double[]? scales) => new(places, Whole, scales) { Compass = this };

    /// <summary>The manifold of a sector; null if its directions are no region in the manifold's axes.</summary>
    public SpatialArray? Within(Sector sector, double[]? scales)
    {
        double from = double.DegreesToRadians(Degrees.Turned(sector.From));
        return Rank == 1 || IsTilted ? null
            : new(places, RegionOf(from, from + double.DegreesToRadians(sector.Width)), scales) { Compass = this };
    }

    /// <summary>What the sensors cannot tell, if the caller may think that they can.</summary>
    public Warning? Blindness() => (Rank, GivesAzimuths) switch
    {
        (1, false) => new(WarningKind.Ambiguous, $"The sensors are collinear, along {Name(x)}, so they give each source's angle "
            + "from broadside and no azimuth or elevation. For an azimuth, give the elevation or a sector."),
        (1, true) => new(WarningKind.Ambiguous, $"The sensors are collinear, along {Name(x)}, so "
            + Invariant($"the azimuths hold only for an elevation of {options.Elevation ?? 0}°, ")
            + "and the mirror image of each in that line fits as well. A sector on one side chooses between them."),
        _ when isNearlyLine => new(WarningKind.Ambiguous, "The sensors are nearly collinear, so they tell little more than each "
            + "source's angle to their line. Its azimuth and elevation may be far off."),
        _ when IsTilted => new(WarningKind.Ambiguous, $"The sensors lie in a plane, and sources are taken to be on the side of "
            + $"{Name(z)}. The mirror image of each in that plane fits as well; a sector on the other side chooses it."),
        _ => null,
    };

    public override Location Locate(double azimuth, double elevation)
    {
        var u = SpaceVector.Towards(double.DegreesToRadians(azimuth), double.DegreesToRadians(elevation));
        var own = new SpaceVector(u.Dot(x), u.Dot(y), u.Dot(z));

        // A line has only its first axis: the others need not be square to it.
        return Rank == 1 ? -own.X : Whole.At(Math.Atan2(own.Y, own.X), Math.Atan2(own.Z, own.Across));
    }

    /// <summary>How fast a direction's location moves along the manifold's axes, for each radian of either angle.</summary>
    public (Location OfAzimuth, Location OfElevation) Rates(double azimuth, double elevation)
    {
        var (location, a, e) = (Locate(azimuth, elevation), double.DegreesToRadians(azimuth), double.DegreesToRadians(elevation));
        Location Seen(SpaceVector move) =>
            Location.Of(Whole.Dimension, axis => Whole.Slope(location, axis).Dot(new(move.Dot(x), move.Dot(y), move.Dot(z))));
        return (Seen(Math.Cos(e) * SpaceVector.Towards(a + (Math.PI / 2), 0)), Seen(SpaceVector.Towards(a, e + (Math.PI / 2))));
    }

    public override Source Describe(Location location, double power, Location? errors)
    {
        if (!GivesAzimuths)
        {
            return new(location.X, power, errors?.X);
        }

        bool isMirrored = options.Sector is { } sector && !sector.Contains(AzimuthOf(Direction(location, isMirrored: false)))
            && sector.Contains(AzimuthOf(Direction(location, isMirrored: true)));
        var u = Direction(location, isMirrored);

        // A quantity's error is its root mean square change one standard error away, which stays finite at the zenith and rim.
        SpaceVector[]? around = errors is not { } error ? null : [.. Enumerable.Range(0, 2 * Whole.Dimension)
            .Select(i => Location.Along(i / 2, (i % 2 == 0 ? 1 : -1) * Math.Min(error[i / 2], Whole.Limit / 2)))
            .Select(step => Direction(Whole.Confine(Whole.Step(location, step)), isMirrored))];
        double? ErrorOf(Func<SpaceVector, double> change) =>
            around is null ? null : Math.Sqrt(around.Sum(other => change(other) * change(other)) / 2);

        double? speed = options.Speed / u.Across;
        return new(Rank == 1 ? location.X : Math.Clamp(0 - u.X, -1, 1), power, Rank == 1 ? errors?.X : ErrorOf(v => v.X - u.X))
        {
            Azimuth = AzimuthOf(u),
            AzimuthStandardError = ErrorOf(v => Degrees.Between(AzimuthOf(v), AzimuthOf(u))),
            Elevation = options.Elevation ?? ElevationOf(u),
            ElevationStandardError = ErrorOf(v => Whole.Dimension == 1 ? 0 : ElevationOf(v) - ElevationOf(u)),
            ApparentSpeed = speed,
            ApparentSpeedStandardError = speed * ErrorOf(v => Whole.Dimension == 1 ? 0 : (v.Across / u.Across) - 1),
            Fix = (location, errors),
        };
    }

    private static double AzimuthOf(SpaceVector u) => Degrees.Turned(double.RadiansToDegrees(Math.Atan2(u.Y, u.X)));

    private static double ElevationOf(SpaceVector u) => double.RadiansToDegrees(Math.Atan2(u.Z, u.Across));

    private static string Name(SpaceVector unit) =>
        Invariant($"({Math.Round(unit.X, 2) + 0.0}, {Math.Round(unit.Y, 2) + 0.0}, {Math.Round(unit.Z, 2) + 0.0})");

    /// <summary>The vector or its opposite: whichever leans towards the first of these axes that it is not square to.</summary>
    private static SpaceVector Oriented(SpaceVector unit, params SpaceVector[] axes) =>
        Math.Sign(axes.Select(unit.Dot).First(lean => Math.Abs(lean) > Thinness)) * unit;

    private Region RegionOf(double from, double to) => Rank == 1 ? new Segment(-1, 1)
        : options.Elevation is { } elevation ? new Ring(from, to, double.DegreesToRadians(elevation))
        : Rank == 2 ? new Disc(from, to)
        : new Sphere(from, to);

    /// <summary>The caller's unit vector for a location, or its mirror image in the sensors' line or tilted plane.</summary>
    private SpaceVector Direction(Location location, bool isMirrored)
    {
        var own = Whole.Direction(location);
        if (Rank == 1)
        {
            // u·x = cos(elevation)·|x across|·cos(azimuth − that of x) + sin(elevation)·(x's height).
            double elevation = double.DegreesToRadians(options.Elevation ?? 0);
            double turn = Math.Acos(Math.Clamp((own.X - (Math.Sin(elevation) * x.Z)) / (Math.Cos(elevation) * x.Across), -1, 1));
            return SpaceVector.Towards(Math.Atan2(x.Y, x.X) + (isMirrored ? -turn : turn), elevation);
        }

        double height = Whole is Disc ? Math.Sqrt(1 - (location.Y * location.Y)) : own.Z;
        return (own.X * x) + (own.Y * y) + ((isMirrored && IsTilted ? -height : height) * z);
    }
}
