using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using SparrowSdp.Cli.Plots;
using SparrowSdp.Cli.Printing;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Study;

/// <summary>A study's statistics in panels above one another, with the Cramér-Rao bound beside the errors.</summary>
internal static class StudyPlot
{
    private const int PixelsOfUnitHeight = 150;

    /// <summary>Past a decade and a half, a linear axis crowds the small values together.</summary>
    private const double WidestLinearRatio = 30;

    private static readonly Panel[] Panels =
    [
        new("RMSE (frequency)", row => row.Rmse, Height: 2, Bounded: true),
        new("Deviation (frequency)", row => row.Deviation, Height: 1.4, Bounded: true),
        new("Bias (frequency)", row => row.Bias, Height: 1.2),
        new("Resolved (%)", row => 100 * row.Resolved, Logarithmic: false),
        new("Time (s)", row => row.Seconds),
    ];

    public static string Svg(Scenario scenario, IReadOnlyList<StudyRow> rows)
    {
        var plot = Chart.Create("Errors in spatial frequency", Setting(scenario));
        plot.PlotAreaBorderColor = OxyColors.Transparent;
        plot.AddSweepAxis(scenario);
        var panels = Array.FindAll(Panels, panel => rows.Any(row => panel.Shows(panel.Of(row))));
        double total = panels.Sum(panel => panel.Height);
        double above = 0;
        foreach (var panel in panels)
        {
            var axis = plot.AddAxis(AxisPosition.Left, panel.Title, panel.Logarithmic);
            axis.Key = panel.Title;
            axis.MinimumPadding = axis.MaximumPadding = 0.06;
            axis.EndPosition = 1 - above / total;
            above += panel.Height;
            axis.StartPosition = 1 - (above - (panel == panels[^1] ? 0 : 0.18)) / total;
            plot.Annotations.Add(Frame(axis));
            AddCurves(plot, panel, rows, inLegend: panel == panels[0]);
        }

        return plot.ToSvg(height: 200 + (int)(total * PixelsOfUnitHeight));
    }

    /// <summary>Adds the horizontal axis, logarithmic where the swept values span a wide range.</summary>
    public static void AddSweepAxis(this PlotModel plot, Scenario scenario)
    {
        var title = scenario.Sweep switch
        {
            SweptQuantity.Snr => "SNR (dB)",
            SweptQuantity.Separation when ScenarioFile.IsLine(scenario) => "Separation (spatial frequency)",
            SweptQuantity.Separation => "Separation (degrees of azimuth)",
            _ => scenario.Sweep.ToString(),
        };
        var (least, most) = (scenario.Values.Min(), scenario.Values.Max());
        bool logarithmic = scenario.Sweep != SweptQuantity.Snr && least > 0 && most > WidestLinearRatio * least;
        plot.AddAxis(AxisPosition.Bottom, title, logarithmic);
    }

    /// <summary>Adds the bound as a dashed black line, or as a cross if there is only one point.</summary>
    public static LineSeries AddBound(this PlotModel plot, IEnumerable<DataPoint> points)
    {
        var series = plot.AddLine("Cramér-Rao bound", points);
        (series.Color, series.LineStyle) = (OxyColors.Black, LineStyle.Dash);
        if (series.Points.Count == 1)
        {
            (series.MarkerType, series.MarkerStroke) = (MarkerType.Plus, OxyColors.Black);
        }

        return series;
    }

    // With no limits of its own, a rectangle fills its axes.
    private static RectangleAnnotation Frame(Axis axis) =>
        new() { YAxisKey = axis.Key, Fill = OxyColors.Transparent, Stroke = OxyColors.Gray, StrokeThickness = 2 };

    private static void AddCurves(PlotModel plot, Panel panel, IReadOnlyList<StudyRow> rows, bool inLegend)
    {
        var curves = rows.OrderBy(row => row.Value).GroupBy(row => row.Method).ToArray();
        var first = plot.Series.Count;
        foreach (var (index, curve) in curves.Index())
        {
            var series = plot.AddLine(curve.Key.Name(), panel.Points(curve, panel.Of), markers: true);

            // A method keeps the look that it has in the first panel.
            var look = (LineSeries)plot.Series[index];
            (series.Color, series.MarkerFill, series.MarkerType) = (look.Color, look.MarkerFill, look.MarkerType);
        }

        if (panel.Bounded && rows.Any(row => panel.Shows(row.Bound)))
        {
            plot.AddBound(panel.Points(curves[0], row => row.Bound));
        }

        foreach (var series in plot.Series.Skip(first).Cast<LineSeries>())
        {
            series.YAxisKey = panel.Title;
            series.RenderInLegend = inLegend;
        }
    }

    private static string Setting(Scenario s)
    {
        (SweptQuantity? Quantity, string Text)[] parts =
        [
            (SweptQuantity.Sensors, Numbers.Counted(s.Scene.Geometry?.Count ?? s.Scene.Positions.Count, "sensor")),
            (null, Numbers.Counted(ScenarioFile.Sources(s), "source")),
            (SweptQuantity.Correlation, $"correlation {Numbers.Significant(s.Scene.Correlation)}"),
            (SweptQuantity.Snr, $"{Numbers.Significant(s.Scene.SnrDecibels)} dB"),
            (SweptQuantity.Snapshots, Numbers.Counted(s.Scene.Snapshots, "snapshot")),
            (null, Numbers.Counted(s.Trials, "trial")),
        ];
        return string.Join(", ", parts.Where(part => part.Quantity != s.Sweep).Select(part => part.Text));
    }

    private sealed record Panel(
        string Title, Func<StudyRow, double> Of, double Height = 1, bool Logarithmic = true, bool Bounded = false)
    {
        public bool Shows(double value) => double.IsFinite(value) && (value > 0 || !Logarithmic);

        // NaN leaves a gap in the curve.
        public IEnumerable<DataPoint> Points(IEnumerable<StudyRow> rows, Func<StudyRow, double> of) =>
            rows.Select(row => new DataPoint(row.Value, Shows(of(row)) ? of(row) : double.NaN));
    }
}
