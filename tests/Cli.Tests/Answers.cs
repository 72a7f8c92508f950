using System.Text.Json;

namespace SparrowSdp.Cli.Tests;

/// <summary>Reads and checks the tool's JSON.</summary>
internal static class Answers
{
    public static double Number(this JsonElement element, string name) => element.GetProperty(name).GetDouble();

    public static string Text(this JsonElement element, string name) => element.GetProperty(name).GetString()!;

    public static JsonElement Optimum(this JsonElement answer) => answer.GetProperty("optimum");

    public static double[] Each(this JsonElement element, string array, string field) =>
        [.. element.GetProperty(array).EnumerateArray().Select(item => item.Number(field))];

    /// <summary>The sources' angles in ascending order.</summary>
    public static double[] Angles(this JsonElement answer) => [.. answer.Each("sources", "angle").Order()];

    public static string Warnings(this JsonElement answer) =>
        string.Join('\n', answer.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString()));

    public static void HasAngles(this JsonElement answer, double[] ascending, double tolerance) =>
        Close(ascending, answer.Angles(), tolerance);

    public static void Close(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    public static void Mentions(this string text, params string[] words) =>
        Assert.All(words, word => Assert.Contains(word, text, StringComparison.Ordinal));
}
