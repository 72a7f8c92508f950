using System.CommandLine;

namespace SparrowSdp.Cli.Shell;

/// <summary>Defines options whose values are checked as they are read. An absent one is null.</summary>
internal static class Define
{
    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string?> Text(string name, string valueName, string description) =>
        Parsed<string?>(name, valueName, description, text => text.Length > 0 ? text : throw new FormatException("it is empty."));

    public static Option<double?> Number(string name, string valueName, string description) =>
        Parsed<double?>(name, valueName, description, text => Typed.Number(text));

    public static Option<double?> Positive(string name, string valueName, string description) =>
        Parsed<double?>(name, valueName, description, text =>
            Typed.Number(text) is > 0 and var value ? value : throw new FormatException($"it must be above zero, not {text}."));

    public static Option<int?> Count(string name, string valueName, string description, int least = 1, int most = int.MaxValue) =>
        Parsed<int?>(name, valueName, description, text => Typed.Count(text, least, most));

    public static Option<double[]?> Numbers(string name, string valueName, string description) =>
        Parsed<double[]?>(name, valueName, description, Typed.Numbers);

    /// <summary>One of a few words, in any letter case, or whatever <paramref name="orElse"/> accepts.</summary>
    public static Option<T?> Choice<T>(
        string name, string description, (string Word, T Value)[] choices, Func<string, T?>? orElse = null)
    {
        var words = Array.ConvertAll(choices, choice => choice.Word);
        return Parsed(name, string.Join('|', words), description, text =>
        {
            int index = Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
            var value = index >= 0 ? choices[index].Value : orElse is null ? default : orElse(text);
            return value ?? throw new FormatException(Suggestion.Unknown(text, words));
        });
    }

    public static Option<int?> Threads() =>
        Count("--threads", "T", "The most threads to use. Default: one for each core.", most: 1024);

    public static Option<bool> Json() => Flag("--json", "Print JSON in place of the table.");

    /// <summary>An option read by <paramref name="parse"/>, whose <see cref="FormatException"/> says what is wrong.</summary>
    public static Option<T?> Parsed<T>(string name, string valueName, string description, Func<string, T> parse) => new(name)
    {
        Description = description,
        HelpName = valueName,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            try
            {
                return parse(result.Tokens[0].Value);
            }
            catch (FormatException exception)
            {
                result.AddError($"{name}: {exception.Message}");
                return default;
            }
        },
    };
}
