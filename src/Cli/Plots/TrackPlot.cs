using OxyPlot;
using OxyPlot.Axes;
using SparrowSdp.Cli.Printing;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Plots;

/// <summary>Angle against frame or time. Of a long batch it keeps evenly spaced frames, to bound memory and file size.</summary>
internal sealed class TrackPlot(int frames, Func<int, (double Start, double End)>? times)
{
    /// <summary>More markers than the first would only cover each other. Past the second they are drawn small.</summary>
    private const int MostFrames = 2000, MostLargeMarkers = 200;

    private readonly int stride = (frames - 1) / MostFrames + 1;
    private readonly List<DataPoint> strongest = [], others = [];
    private bool hasAzimuths;

    /// <summary>Adds the sources of a frame, which is numbered from 1.</summary>
    public void Add(int frame, IReadOnlyList<Source> sources)
    {
        double x = times?.Invoke(frame) is var (start, end) ? (start + end) / 2 : frame;
        for (int i = 0; (frame - 1) % stride == 0 && i < sources.Count; i++)
        {
            (i == 0 ? strongest : others).Add(new DataPoint(x, sources[i].Azimuth ?? sources[i].Angle));
            hasAzimuths |= sources[i].Azimuth is not null;
        }
    }

    public void Save(string path, string title)
    {
        var plot = Chart.Create(title, Numbers.Counted(frames, "frame") + (stride > 1 ? $", one in {stride} drawn" : ""));
        var frameAxis = plot.AddAxis(AxisPosition.Bottom, times is null ? "Frame" : "Time (s)");
        (frameAxis.Minimum, frameAxis.Maximum) = times is null ? (0, frames + 1) : (times(1).Start, times(frames).End);
        if (times is null)
        {
            frameAxis.StringFormat = "0";
            (frameAxis.MinimumMajorStep, frameAxis.MinimumMinorStep) = (1, 1);
        }

        var angleAxis = plot.AddAxis(AxisPosition.Left, hasAzimuths ? "Azimuth (degrees)" : "Angle from broadside (degrees)");
        (angleAxis.AbsoluteMinimum, angleAxis.AbsoluteMaximum) = hasAzimuths ? (-4, 364) : (-92, 92);
        angleAxis.MinimumRange = 10;
        (angleAxis.MinimumPadding, angleAxis.MaximumPadding) = (0.1, 0.1);
        double size = frames > MostLargeMarkers ? 1.8 : 3.5;
        plot.AddPoints("Strongest source", strongest).MarkerSize = size;
        plot.AddPoints("Other sources", others).MarkerSize = size;
        plot.Save(path);
    }
}
