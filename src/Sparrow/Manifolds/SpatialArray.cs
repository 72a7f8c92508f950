using System.Numerics;

namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>
/// Sensors anywhere, at the places pₘ, with the steering vectors a(u)ₘ = exp(+jπ(pₘ − mean p)·u) for the directions u of a
/// <see cref="Manifolds.Region"/>.
/// </summary>
internal sealed class SpatialArray : Manifold
{
    /// <summary>An array much smaller than a wavelength has no null. Its beam counts as this many radians.</summary>
    private const double WidestBeam = 1.5;

    /// <summary>
    /// In beamwidths: the side of the patches that a search starts from, and the spacing of samples on a surface.
    /// </summary>
    private const double TileSide = 0.4, SampleSpacing = 0.25;

    /// <summary>A search evaluates about this many patches for each tile, and a wave costs so many multiplications.</summary>
    private const double PatchesPerTile = 3, WorkOfWave = 15;

    /// <summary>Directions whose steering vectors agree to this share of their power are one to the solver.</summary>
    private const double TwinGain = 1 - 1e-8;

    /// <summary>The heights of two such peaks differ only by rounding.</summary>
    private const double TwinHeights = 1e-10;

    /// <summary>In Rice's formula a surface's rim counts as half a curve, over the root of a usual threshold of 10.</summary>
    private const double RimShare = 0.16;

    /// <summary>In radians: the side of the patches over which the number of cells is summed.</summary>
    private const double QuadratureSide = 0.4;

    private readonly SpaceVector[] places;
    private readonly Baselines baselines;

    /// <summary>The frequency of each bin of a band, and that of this array, as multiples of the baselines'.</summary>
    private readonly double[] scales;
    private readonly double scale = 1;

    /// <summary>The array that this is a bin of, whose mesh it shares; or itself.</summary>
    private readonly SpatialArray whole;

    /// <param name="positions">Distinct, in half wavelengths.</param>
    /// <param name="region">The directions to search.</param>
    /// <param name="scales">For a band, each bin's frequency over the highest, at which the positions are given.</param>
    public SpatialArray(SpaceVector[] positions, Region region, double[]? scales = null)
    {
        (this.scales, whole) = (scales ?? [1], this);
        var mean = 1.0 / positions.Length * positions.Aggregate((a, b) => a + b);
        places = Array.ConvertAll(positions, position => position - mean);
        (Region, Sensors, Dimension, Limit) = (region, places.Length, region.Dimension, region.Limit);

        // M sensors spread evenly over a length L have the deviation L/√12 and their first null at 2/L.
        var spread = new ComplexMatrix(3, 3, (i, j) => places.Average(place => place[i] * place[j]));
        Beamwidth = Math.Min(1 / Math.Sqrt(3 * Eigenpairs.Of(spread).Values[0]), WidestBeam);
        Cells = CountCells(spread);
        Limits.CheckBeams(Size(region.Bounds, TileSide * Beamwidth));
        baselines = new(places);
        ScanWork = PatchesPerTile * WorkOfWave * Size(region.Bounds, TileSide * Beamwidth) * baselines.Vectors.Length
            * this.scales.Length / Sensors;
        Limits.CheckScan(ScanWork * Sensors);
    }

    private SpatialArray(SpatialArray whole, double scale)
    {
        (this.whole, this.scale, scales, baselines) = (whole, scale, [scale], whole.baselines);
        places = Array.ConvertAll(whole.places, place => scale * place);
        (Region, Sensors, Dimension, Limit) = (whole.Region, whole.Sensors, whole.Dimension, whole.Limit);
        (Beamwidth, Cells, ScanWork, Compass) =
            (whole.Beamwidth, whole.Cells, whole.ScanWork / whole.scales.Length, whole.Compass);
    }

    public Region Region { get; }

    public override SpaceVector[] Places => places;

    /// <summary>Patches that cover the region, each a fraction of a beam.</summary>
    public Patch[] Tiles => field ??= [.. Region.Bounds.Tiles(TileSide * Beamwidth).SelectMany(row => row)];

    public double Spacing => SampleSpacing * Beamwidth * Dimension / 2;

    /// <summary>Where patterns are sampled.</summary>
    public Mesh Mesh => field ??= whole == this ? new(Region, Spacing) : whole.Mesh;

    /// <summary>
    /// The same sensors at one bin's frequency. It keeps the band's beamwidth and mesh, so that the bins add up.
    /// </summary>
    public SpatialArray Bin(int bin) => scales is [var only] && only == scale ? this : new(this, scales[bin]);

    /// <summary>The rectangular lattice that the sensors lie on, if there is one.</summary>
    public PlanarLattice? PlanarLattice => field ??= PlanarLattice.Find(places);

    /// <summary>About so many directions, spread evenly over the region.</summary>
    public override Location[] Grid(int size) => new Mesh(Region, GridStep(size)).Locations;

    public override double GridStep(int size) => Region.Bounds is var (from, to, lowest, highest) && Dimension == 2
        ? Math.Sqrt((to - from) * (Math.Sin(highest) - Math.Sin(lowest)) / size)
        : (Region.Bounds.To - Region.Bounds.From) * Region.Bounds.Radius / size;

    public override SpaceVector Direction(Location location) => Region.Direction(location);

    public override Location Confine(Location location) => Region.Confine(location);

    public override int Edge(Location location, int axis) => Region.Edge(location, axis);

    public override bool IsHeld(Location location, int axis) => Region.IsHeld(location, axis);

    public override Location Step(Location from, Location step) => Region.Step(from, step);

    public override Location Difference(Location to, Location from) => Region.Difference(to, from);

    /// <summary>The shortest tree that spans the locations, by Prim's algorithm.</summary>
    public override (int First, int Second)[] Neighbours(Location[] locations)
    {
        var pairs = new (int First, int Second)[Math.Max(locations.Length - 1, 0)];
        var (directions, lengths) = (Array.ConvertAll(locations, Direction), new double[pairs.Length]);
        for (int i = 0; i < pairs.Length; i++)
        {
            (pairs[i], lengths[i]) = ((0, i + 1), (directions[0] - directions[i + 1]).Length);
        }

        // The pairs before i are the tree so far. Each later one joins a location to its nearest in the tree.
        for (int i = 0; i < pairs.Length; i++)
        {
            int shortest = i + Reals.IndexOfLargest(Reals.Times(lengths.AsSpan(i), -1));
            (pairs[i], pairs[shortest], lengths[shortest]) = (pairs[shortest], pairs[i], lengths[i]);
            for (int j = i + 1; j < pairs.Length; j++)
            {
                if ((directions[pairs[i].Second] - directions[pairs[j].Second]).Length is var length && length < lengths[j])
                {
                    (pairs[j].First, lengths[j]) = (pairs[i].Second, length);
                }
            }
        }

        return pairs;
    }

    public override ComplexMatrix Steering(ReadOnlySpan<Location> locations)
    {
        var (a, phases) = (new ComplexMatrix(Sensors, locations.Length), new double[ComplexMatrix.Padded(Sensors)]);
        for (int k = 0; k < locations.Length; k++)
        {
            var u = Direction(locations[k]);
            for (int m = 0; m < places.Length; m++)
            {
                phases[m] = places[m].Dot(u);
            }

            a.SetPhasors(k, phases, Math.PI);
        }

        return a;
    }

    /// <summary>With the phase φ = πp·u, the derivatives of a are jφᵢa and (jφᵢⱼ − φᵢφⱼ)a.</summary>
    public override ComplexMatrix Derivatives(Location[] locations, ComplexMatrix steering, int first, int last)
    {
        int count = locations.Length, d = Dimension;
        int Blocks(int orders) => (orders > 0 ? 1 : 0) + (orders > 1 ? d : 0) + (orders > 2 ? d * d : 0);
        var result = new ComplexMatrix(Sensors, (Blocks(last + 1) - Blocks(first)) * count);
        for (int k = 0; k < count; k++)
        {
            SpaceVector x = Math.PI * Region.Slope(locations[k], 0), y = Math.PI * Region.Slope(locations[k], d - 1);
            for (int block = Blocks(first), column = k; column < result.Columns; block++, column += count)
            {
                var (i, j) = Math.DivRem(block - 1 - d, d);
                SpaceVector turn = block == 0 ? default
                    : block <= d ? (block == 1 ? x : y)
                    : Math.PI * Region.Bend(locations[k], i, j);
                SpaceVector left = block <= d ? default : i == 0 ? x : y, right = j == 0 ? x : y;
                for (int m = 0; m < places.Length; m++)
                {
                    double real = block == 0 ? 1 : -places[m].Dot(left) * places[m].Dot(right);
                    result[m, column] = new Complex(real, places[m].Dot(turn)) * steering[m, k];
                }
            }
        }

        return result;
    }

    public override Pattern Scan(ComplexMatrix w) => new SpatialPattern(this, new(baselines, [scale], [w]));

    public override Pattern ScanBand(ComplexMatrix[] w) => new SpatialPattern(this, new(baselines, scales, w));

    /// <summary>The other peaks of the beam towards this location that are nearly as high as its own.</summary>
    public override IEnumerable<Location> Aliases(Location location) => Aliases(location, Array.ConvertAll(scales, _ => 1.0));

    /// <summary>The same for the mean of the bins' beams, with these weights.</summary>
    public IEnumerable<Location> Aliases(Location location, double[] weights)
    {
        double unit = AliasGain * Math.Max(Reals.Sum(weights), double.Epsilon);
        var beam = new WaveSum(baselines, scales, Array.ConvertAll(
            Reals.Range(scales.Length), f => Bin(f).Steering([location]).Scale(Math.Sqrt(weights[f] / unit) / Sensors)));
        return new PatchSearch(this, beam).Run().Peaks.Select(lobe => lobe.Location)
            .Where(alias => Distance(alias, location) > Beamwidth / 2);
    }

    /// <summary>Whether two peaks have the same steering vector but for a phase. Their heights then agree too.</summary>
    public bool AreTwins(Peak first, Peak second)
    {
        using var temporaries = Temporaries.Begin();
        return Math.Abs(first.Height - second.Height) < TwinHeights * first.Height
            && Response(Steering([first.Location]), [second.Location], 1.0 / Sensors / Sensors)[0] > TwinGain;
    }

    /// <summary>About how many tiles of this side cover a patch.</summary>
    private static double Size(Patch patch, double side) => (1 + ((patch.To - patch.From) * patch.Radius / side))
        * (1 + ((Math.Sin(patch.Highest) - Math.Sin(patch.Lowest)) / side));

    /// <summary>
    /// The region's length over √π or its area over π, in the metric π²·spread, by which noise changes from place to place
    /// (R. J. Adler and J. E. Taylor, Random Fields and Geometry, 2007).
    /// </summary>
    private double CountCells(ComplexMatrix spread)
    {
        double Metric(SpaceVector a, SpaceVector b) =>
            Math.PI * Math.PI * Enumerable.Range(0, 9).Sum(i => a[i / 3] * spread[i / 3, i % 3].Real * b[i % 3]);
        double Measure(Patch tile)
        {
            var a = (tile.To - tile.From) * Math.Cos(tile.Elevation) * SpaceVector.Towards(tile.Azimuth + (Math.PI / 2), 0);
            var e = (tile.Highest - tile.Lowest) * SpaceVector.Towards(tile.Azimuth, tile.Elevation + (Math.PI / 2));
            return tile.Highest == tile.Lowest
                ? Math.Sqrt(Math.Max(Metric(a, a), 0) / Math.PI)
                : Math.Sqrt(Math.Max((Metric(a, a) * Metric(e, e)) - (Metric(a, e) * Metric(a, e)), 0)) / Math.PI;
        }

        double Sum(Patch patch) => patch.Tiles(QuadratureSide).Sum(row => row.Sum(Measure));
        return Sum(Region.Bounds) + (Dimension == 2 ? RimShare * Sum(Region.Bounds with { Lowest = 0, Highest = 0 }) : 0);
    }
}
