using System.Globalization;
using System.Text.Json;
using SparrowSdp.Native.Arguments;

namespace SparrowSdp.Native.Calls;

/// <summary>Finds a value by a path such as <c>sources[0].angle</c>, for callers that have no JSON reader.</summary>
internal static class JsonPath
{
    public static double Number(string json, string path) => Find(json, path) switch
    {
        { ValueKind: JsonValueKind.Number } number => number.GetDouble(),
        { ValueKind: JsonValueKind.Array } list => list.GetArrayLength(),
        { ValueKind: JsonValueKind.True } => 1,
        { ValueKind: JsonValueKind.False } => 0,
        _ => double.NaN,
    };

    public static string? Text(string json, string path) =>
        Find(json, path) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

    /// <summary>An undefined element where the path leads nowhere.</summary>
    private static JsonElement Find(string json, string path) => json.Length == 0
        ? default
        : path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries).Aggregate(JsonElement.Parse(json), Step);

    private static JsonElement Step(JsonElement from, string step) => from.ValueKind switch
    {
        JsonValueKind.Object => from.EnumerateObject().FirstOrDefault(field => Spelling.AreSame(field.Name, step)).Value,
        JsonValueKind.Array when int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out int index)
            && index < from.GetArrayLength() => from[index],
        _ => default,
    };
}
