using OxyPlot;

namespace SparrowSdp.Cli.Plots;

/// <summary>Measures text with room to spare: the viewer picks the font, and OxyPlot clips a wider label.</summary>
internal sealed class RoomyTextMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
{
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new((0.55 * text.Length + 0.8) * fontSize, 1.1 * fontSize);
}
