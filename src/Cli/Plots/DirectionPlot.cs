using OxyPlot;
using OxyPlot.Axes;
using SparrowSdp.Cli.Printing;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Plots;

/// <summary>The sources over the beamformer, and below them the optimum's atoms on the dual polynomial.</summary>
internal static class DirectionPlot
{
    /// <summary>Draws against the angle from broadside, finely enough for a beam pattern of so many lobes.</summary>
    public static void Save(string path, string title, DirectionEstimate estimate, double lobes)
    {
        var plot = Create(title, estimate);
        var angleAxis = plot.AddAxis(AxisPosition.Bottom, "Angle from broadside (degrees, positive towards the last sensor)");
        (angleAxis.Minimum, angleAxis.Maximum) = (-90, 90);
        (angleAxis.MajorStep, angleAxis.MinorStep) = (15, 5);
        AddCurves(
            plot, estimate, (-90, 90, lobes), (source => source.Angle, atom => Units.Angle(atom.Frequency)),
            angles => estimate.Beamformer(Array.ConvertAll(angles, Units.Frequency)),
            angles => estimate.DualPolynomial(Array.ConvertAll(angles, Units.Frequency)));
        plot.Save(path);
    }

    public static PlotModel Create(string title, DirectionEstimate estimate) => Chart.Create(title,
        $"{Numbers.Counted(estimate.Sources.Count, "source")} by {estimate.Method.Name()}, from "
        + $"{Numbers.Counted(estimate.Sensors, "sensor")} and {Numbers.Counted(estimate.Snapshots, "snapshot")}");

    /// <summary>Adds both curves over a range of some angle, given that angle of a source and of an atom.</summary>
    public static void AddCurves(
        PlotModel plot,
        DirectionEstimate estimate,
        (double From, double To, double Lobes) range,
        (Func<Source, double> OfSource, Func<Atom, double> OfAtom) angle,
        Func<double[], double[]> beamformer,
        Func<double[], double[]?> dualPolynomial)
    {
        double[] atoms = [.. estimate.Optimum?.Atoms.Select(angle.OfAtom) ?? []];
        DataPoint[] sources = [.. estimate.Sources.Select(source => new DataPoint(angle.OfSource(source), source.Power))];
        var angles = Curves.Abscissae(range.From, range.To, range.Lobes, atoms.Concat(sources.Select(source => source.X)));
        var powerAxis = plot.AddPowers("Power (dB)", ("Beamformer", angles, beamformer(angles)), "Sources", sources);
        if (dualPolynomial(angles) is { } dual)
        {
            var dualAxis = plot.AddAxis(AxisPosition.Left, "Dual polynomial");
            dualAxis.Key = "dual";
            (dualAxis.Minimum, dualAxis.Maximum) = (0, 1.15 * Math.Max(1, dual.Max()));
            (dualAxis.EndPosition, powerAxis.StartPosition) = (0.36, 0.4);
            (powerAxis.ExtraGridlines, powerAxis.ExtraGridlineColor) = ([powerAxis.Minimum], OxyColors.Gray);
            plot.AddLine("Dual polynomial", Curves.Thinned(angles, dual)).YAxisKey = dualAxis.Key;
            var markers =
                plot.AddPoints("Atoms of the optimum", atoms.Zip(dualPolynomial(atoms)!, (x, y) => new DataPoint(x, y)));
            markers.YAxisKey = dualAxis.Key;
            markers.MarkerFill = OxyColors.Black;
        }
    }
}
