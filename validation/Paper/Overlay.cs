using OxyPlot;
using OxyPlot.Axes;
using SparrowSdp.Cli.Plots;
using SparrowSdp.Cli.Study;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Validation.Paper;

/// <summary>Our curves over the published points.</summary>
internal static class Overlay
{
    public static PlotModel Draw(string title, string axis, bool logarithmic, Scenario scenario, Curve[] curves)
    {
        var plot = Chart.Create(title, $"Lines: ours, {scenario.Trials} trials. Open markers: Steffens, Pesavento and Pfetsch.");
        plot.AddSweepAxis(scenario);
        var vertical = plot.AddAxis(AxisPosition.Left, axis, logarithmic);
        vertical.MinimumPadding = vertical.MaximumPadding = 0.03;
        foreach (var curve in curves)
        {
            // A method has one look in all figures, and the legend shows its line and its marker together.
            int index = scenario.Methods.ToList().IndexOf(curve.Method);
            var line = plot.AddLine(curve.Method.Name(), curve.Points.Select(point => new DataPoint(point.X, point.Ours.Value)));
            var marks = plot.AddPoints("", curve.Points.Select(point => new DataPoint(point.X, point.Published)));
            line.Color = marks.MarkerStroke = Chart.Palette[index];
            (marks.MarkerFill, marks.MarkerSize, marks.RenderInLegend) = (OxyColors.Transparent, 3, false);
            marks.MarkerType = (MarkerType)((int)MarkerType.Circle + (index % 4));
        }

        return plot;
    }
}
