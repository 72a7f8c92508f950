using System.Globalization;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Validation.Paper;

/// <summary>The points of one of the paper's figures.</summary>
internal sealed class Published(string figure)
{
    private readonly ILookup<string, (double X, double Y)> curves =
        File.ReadLines(Path.Join(AppContext.BaseDirectory, "Paper", "published", figure + ".csv")).Skip(1)
            .Select(line => line.Split(','))
            .ToLookup(cells => cells[0], cells => (Number(cells[1]), Number(cells[2])), StringComparer.OrdinalIgnoreCase);

    public IEnumerable<(double X, double Y)> Bound => curves["CRB"];

    /// <summary>A method's curve; empty if the figure has none.</summary>
    public IEnumerable<(double X, double Y)> Of(Method method) => curves[method switch
    {
        Method.Gridless => "GL-SPARROW",
        Method.SpiceOversampled => "OS-SPICE",
        Method.SpiceUndersampled => "US-SPICE",
        Method.GlsOversampled => "OS-GLS",
        Method.GlsUndersampled => "US-GLS",
        _ => method.Name(),
    }];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
