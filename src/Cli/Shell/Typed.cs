using System.Globalization;

namespace SparrowSdp.Cli.Shell;

/// <summary>Reads typed values, in the same way under every locale. A <see cref="FormatException"/> says what is wrong.</summary>
internal static class Typed
{
    public static string[] List(string text) => text.Trim().Trim('[', ']').Split(',', StringSplitOptions.TrimEntries);

    public static int Count(string text, int least, int most)
    {
        var value = Number(text);
        var range = most == int.MaxValue && value < most ? $"of at least {least}" : $"from {least} to {most}";
        return double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw new FormatException($"it must be a whole number {range}, not {text}.");
    }

    public static double[] Numbers(string text) => Array.ConvertAll(List(text), Number);

    public static double Number(string text) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : throw new FormatException($"'{text}' is not a finite number. Write it like 12, -0.5 or 1e-3.");
}
