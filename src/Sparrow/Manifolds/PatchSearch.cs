namespace SparrowSdp.Sparrow.Manifolds;

/// <summary>
/// What <see cref="PeakSearch"/> does on a line, for directions in space: every patch is split until the error of its
/// <see cref="PatchModel"/> settles whether q exceeds 1 in it, and by how much.
/// </summary>
internal sealed class PatchSearch(SpatialArray array, WaveSum waves)
{
    /// <summary>An error that no longer matters beside the solver's target for the gap.</summary>
    private const double Resolution = 1e-12;

    /// <summary>A patch is settled once the error is below this share of the amount by which q exceeds 1 there.</summary>
    private const double RelativeResolution = 0.05;

    /// <summary>Peaks with less than this share of the highest one's excess over 1 are left for a later round.</summary>
    private const double LowestListed = 0.125;

    /// <summary>
    /// A ridge of q at the height 1 would take patches without end. Once a depth has so many for each tile, and as many more
    /// as evaluate this number of waves, the bound is left as coarse as it then is.
    /// </summary>
    private const int MostPerTile = 16, MostWaves = 20_000_000;

    /// <summary>The rest of the work on a patch takes as long as this many waves.</summary>
    private const int WavesOfOverhead = 100;

    /// <summary>A top on a patch's border is a peak only if it stays within this many times the patch's size.</summary>
    private const double Overlap = 1.5;

    /// <summary>Newton steps from a settled patch to its peak. Each doubles the digits.</summary>
    private const int ClimbingSteps = 3;

    /// <summary>In beamwidths. Tops this close are one peak, found from neighbouring patches.</summary>
    private const double SamePeak = 0.02;

    /// <summary>Only this many of the highest peaks are listed, since a round of the solver adds no more.</summary>
    private const int MostPeaks = 256;

    private readonly List<(Patch Patch, Peak Top)> hills = [];
    private readonly Patch range = array.Region.Bounds;
    private (Patch Patch, Peak Top)? highest;

    /// <summary>The maximum of q, or 1 if that is larger, lies between these.</summary>
    private double reached = 1, bound = 1;

    private double Level => 1 + (LowestListed * (reached - 1));

    public Violations Run()
    {
        List<Patch> open = [.. array.Tiles];
        for (int most = (MostWaves / (waves.Waves + WavesOfOverhead)) + (MostPerTile * open.Count); open.Count > 0;)
        {
            open = Deepen(open, isLast: open.Count > most);
        }

        return new(bound, Peaks());
    }

    /// <summary>Settles what it can of these patches, and returns the parts of the others.</summary>
    private List<Patch> Deepen(List<Patch> patches, bool isLast)
    {
        List<(Patch Patch, double Upper)> unsettled = [];
        foreach (var patch in patches)
        {
            var model = new PatchModel(waves, patch);
            double top = model.Top(patch).Height, upper = top + model.Error;
            reached = Math.Max(reached, top - model.Error);
            if (!(upper > Level))
            {
                continue;
            }

            if (isLast || model.Error <= Math.Max(Resolution, RelativeResolution * (top - 1)))
            {
                bound = Math.Max(bound, upper);
                Record(patch, model);
            }
            else
            {
                unsettled.Add((patch, upper));
            }
        }

        List<Patch> parts = [];
        foreach (var (patch, upper) in unsettled)
        {
            if (upper > Level)
            {
                patch.Split(parts);
            }
        }

        return parts;
    }

    private void Record(Patch patch, in PatchModel model)
    {
        var (azimuth, elevation, height) = model.Top(patch);
        if (height > (highest?.Top.Height ?? 1))
        {
            highest = (patch, new(new(azimuth, elevation), height));
        }

        var wider = Around(patch, new(patch.Azimuth, patch.Elevation), Overlap);
        (azimuth, elevation, height) = model.Top(wider);
        bool goesSideways = (azimuth == wider.From || azimuth == wider.To)
            && (range.IsRound || (azimuth > range.From && azimuth < range.To));
        bool goesUpOrDown = (elevation == wider.Lowest || elevation == wider.Highest)
            && elevation > range.Lowest && elevation < range.Highest;
        if (height > 1 && !goesSideways && !goesUpOrDown)
        {
            hills.Add((patch, new(new(azimuth, elevation), height)));
        }
    }

    /// <summary>The part of the range round an azimuth and elevation that is so many times a patch's size.</summary>
    private Patch Around(Patch patch, Location middle, double size) =>
        range.Around(middle.X, middle.Y, size * (patch.To - patch.From) / 2, size * (patch.Highest - patch.Lowest) / 2);

    private List<Peak> Peaks()
    {
        if (highest is { } best)
        {
            hills.Add(best);
        }

        hills.Sort((a, b) => Peak.HighestFirst(a.Top, b.Top));
        List<Peak> peaks = [];
        bool IsNew(Location location) =>
            peaks.TrueForAll(other => array.Distance(other.Location, location) > SamePeak * array.Beamwidth);
        for (int i = 0; i < hills.Count && hills[i].Top.Height > Level && peaks.Count < MostPeaks; i++)
        {
            if (IsNew(LocationOf(hills[i].Top.Location)) && Climb(hills[i].Patch, hills[i].Top) is { Height: > 1 } peak
                && IsNew(peak.Location))
            {
                peaks.Add(peak);
            }
        }

        return peaks;
    }

    private Peak Climb(Patch patch, Peak top)
    {
        for (int step = 0; step < ClimbingSteps; step++)
        {
            var (a, e) = top.Location;
            var (azimuth, elevation, height) = new PatchModel(waves, new(a, a, e, e)).Top(Around(patch, top.Location, 1));
            top = new(new(azimuth, elevation), height);
        }

        return new(LocationOf(top.Location), waves.ValueAt(SpaceVector.Towards(top.Location.X, top.Location.Y)));
    }

    private Location LocationOf(Location angles) => array.Confine(array.Region.At(angles.X, angles.Y));
}
