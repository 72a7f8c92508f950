using System.Text.Json;
using SparrowSdp.Cli.Shell;

namespace SparrowSdp.Cli.Study;

/// <summary>A JSON object with a fixed set of keys. Every fault is a <see cref="FormatException"/> that names the key.</summary>
internal sealed class JsonFields
{
    private readonly Dictionary<string, JsonElement> fields = [];

    public JsonFields(JsonElement element, string what, params string[] keys)
    {
        if (element.ValueKind != JsonValueKind.Object)
        {
            throw new FormatException($"{what} must be a JSON object, in braces.");
        }

        foreach (var field in element.EnumerateObject())
        {
            if (!keys.Contains(field.Name))
            {
                var hint = $"{Suggestion.For(field.Name, keys)} The keys are {string.Join(", ", keys)}.";
                throw new FormatException($"unknown key '{field.Name}' in {what}.{hint}");
            }

            if (!fields.TryAdd(field.Name, field.Value))
            {
                throw new FormatException($"the key '{field.Name}' appears twice in {what}. Keep one.");
            }
        }
    }

    public JsonElement this[string key] =>
        fields.TryGetValue(key, out var value) ? value : throw new FormatException($"the key '{key}' is missing. Add it.");

    /// <summary>Refuses a file from a later release for that reason, before its new keys can be called unknown.</summary>
    public static void CheckVersion(JsonElement element, int latest)
    {
        if (element.ValueKind == JsonValueKind.Object
            && (!element.TryGetProperty("version", out var given)
                || !Enumerable.Range(1, latest).Any(version => version == AsNumber(given, "version"))))
        {
            var found = given.ValueKind == JsonValueKind.Undefined ? "no version" : $"version {given.GetRawText()}";
            var known = string.Join(" or ", Enumerable.Range(1, latest));
            throw new FormatException($"the file has {found}, and this sparrow reads \"version\": {known}.");
        }
    }

    public bool Has(string key) => fields.ContainsKey(key);

    public double Number(string key) => AsNumber(this[key], key);

    public int Whole(string key, int least, int most = int.MaxValue) =>
        Number(key) is var value && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw Wrong(key, $"a whole number from {least} to {most}", this[key]);

    public bool Flag(string key) => this[key].ValueKind is JsonValueKind.True or JsonValueKind.False
        ? this[key].GetBoolean()
        : throw Wrong(key, "true or false", this[key]);

    public string Text(string key) => AsText(this[key], key);

    public double[] Numbers(string key) => [.. Items(key).Select(item => AsNumber(item, key))];

    public double[][] Rows(string key) => [.. Items(key).Select(row => row.ValueKind == JsonValueKind.Array
        ? row.EnumerateArray().Select(item => AsNumber(item, key)).ToArray()
        : throw Wrong(key, "a list of rows, each in brackets", row))];

    public string[] Texts(string key) => [.. Items(key).Select(item => AsText(item, key))];

    private JsonElement.ArrayEnumerator Items(string key) =>
        this[key].ValueKind == JsonValueKind.Array
            ? this[key].EnumerateArray()
            : throw Wrong(key, "a list in brackets", this[key]);

    private static double AsNumber(JsonElement value, string key) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : throw Wrong(key, "a finite number", value);

    private static string AsText(JsonElement value, string key) =>
        value.ValueKind == JsonValueKind.String ? value.GetString()! : throw Wrong(key, "a name in quotes", value);

    private static FormatException Wrong(string key, string expected, JsonElement found)
    {
        var text = found.GetRawText().ReplaceLineEndings(" ");
        return new($"'{key}' needs {expected}, not {(text.Length > 40 ? text[..40] + "…" : text)}.");
    }
}
