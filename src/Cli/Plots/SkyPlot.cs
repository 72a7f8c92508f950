using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using SparrowSdp.Cli.Printing;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Plots;

/// <summary>
/// The sources over the beamformer, against azimuth and elevation; or against azimuth alone at a known elevation.
/// </summary>
internal static class SkyPlot
{
    private const string AzimuthTitle = "Azimuth (degrees, anticlockwise from +x)";

    /// <summary>In degrees: the side of the map's cells.</summary>
    private const double Cell = 1;

    /// <summary>In decibels: the most that the map's shades span.</summary>
    private const double MostRange = 20;

    /// <summary>A curve against azimuth is sampled finely enough for this many lobes.</summary>
    private const int Lobes = 500;

    public static void Save(string path, string title, DirectionEstimate estimate, DirectionOptions options)
    {
        var plot = DirectionPlot.Create(title, estimate);
        var azimuthAxis = plot.AddAxis(AxisPosition.Bottom, AzimuthTitle);
        (azimuthAxis.Minimum, azimuthAxis.Maximum, azimuthAxis.MajorStep, azimuthAxis.MinorStep) = (0, 360, 45, 15);
        if (options.Elevation is { } elevation)
        {
            (double, double)[] Directions(double[] azimuths) => Array.ConvertAll(azimuths, azimuth => (azimuth, elevation));
            DirectionPlot.AddCurves(
                plot, estimate, (0, 360, Lobes), (source => source.Azimuth!.Value, atom => atom.Azimuth!.Value),
                azimuths => estimate.BeamformerTowards(Directions(azimuths)),
                azimuths => estimate.DualPolynomialTowards(Directions(azimuths)));
        }
        else
        {
            AddMap(plot, estimate, lowest: options.Geometry!.All(place => place.Z == options.Geometry![0].Z) ? 0 : -90);
        }

        plot.Save(path);
    }

    private static void AddMap(PlotModel plot, DirectionEstimate estimate, int lowest)
    {
        var axis = plot.AddAxis(AxisPosition.Left, "Elevation (degrees)");
        (axis.Minimum, axis.Maximum, axis.MajorStep, axis.MinorStep) = (lowest - 3, 93, lowest < 0 ? 30 : 15, 5);
        int columns = (int)(360 / Cell) + 1, rows = (int)((90 - lowest) / Cell) + 1;
        double[] powers = estimate.BeamformerTowards(
            [.. Enumerable.Range(0, columns * rows).Select(i => (i / rows * Cell, lowest + (i % rows * Cell)))]);
        double top = powers.Max();
        var levels = new double[columns, rows];
        for (int i = 0; i < powers.Length; i++)
        {
            levels[i / rows, i % rows] = top > 0 ? Math.Max(Curves.Decibels(powers[i] / top), -MostRange) : -MostRange;
        }

        plot.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Title = "Beamformer (dB below its peak)",
            AxisTitleDistance = 12,
            Maximum = 0,
            Minimum = Math.Min(levels.Cast<double>().Min(), -1),
            Palette = OxyPalette.Interpolate(64, OxyColors.White, Chart.Palette[5]),
        });
        plot.Series.Add(
            new HeatMapSeries { X0 = 0, X1 = 360, Y0 = lowest, Y1 = 90, Data = levels, Interpolate = true });

        var sources = plot.AddPoints("Sources, numbered by power", estimate.Sources.Select(PointOf));
        (sources.MarkerType, sources.MarkerSize) = (MarkerType.Circle, 6);
        var atoms = plot.AddPoints("Atoms of the optimum", (estimate.Optimum?.Atoms ?? [])
            .Select(atom => new DataPoint(atom.Azimuth!.Value, atom.Elevation!.Value)));
        (atoms.MarkerType, atoms.MarkerStroke, atoms.MarkerSize) = (MarkerType.Plus, OxyColors.Black, 4);
        foreach (var (index, source) in estimate.Sources.Index())
        {
            plot.Annotations.Add(new TextAnnotation
            {
                Text = Numbers.Whole(index + 1),
                TextPosition = PointOf(source),
                Offset = new(source.Azimuth > 180 ? -14 : 14, source.Elevation > 45 ? 18 : 0),
                StrokeThickness = 0,
            });
        }
    }

    private static DataPoint PointOf(Source source) => new(source.Azimuth!.Value, source.Elevation!.Value);
}
