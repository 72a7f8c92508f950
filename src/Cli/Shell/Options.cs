using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace SparrowSdp.Cli.Shell;

/// <summary>Options whose values are checked as they are read, in the same way under every locale. An absent one is null.</summary>
internal static class Options
{
    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string?> Text(string name, string valueName, string description) =>
        Parsed<string?>(name, valueName, description, text => text.Length > 0 ? text : throw new FormatException("it is empty."));

    public static Option<double?> Number(string name, string valueName, string description) =>
        Parsed<double?>(name, valueName, description, text => ParseNumber(text));

    public static Option<double?> Positive(string name, string valueName, string description) =>
        Parsed<double?>(name, valueName, description, text =>
            ParseNumber(text) is > 0 and var value ? value : throw new FormatException($"it must be above zero, not {text}."));

    public static Option<int?> Count(string name, string valueName, string description, int least = 1, int most = int.MaxValue) =>
        Parsed<int?>(name, valueName, description, text => ParseCount(text, least, most));

    public static Option<double[]?> Numbers(string name, string valueName, string description) =>
        Parsed<double[]?>(name, valueName, description, text => Array.ConvertAll(SplitList(text), ParseNumber));

    public static Option<int?> Threads() => Count("--threads", "T", "The most threads to use. Default: one for each core.", most: 1024);

    public static Option<bool> Json() => Flag("--json", "Print JSON in place of the table.");

    /// <summary>An option read by <paramref name="parse"/>, which throws <see cref="FormatException"/> to say what is wrong.</summary>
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

    public static bool Has(this ParseResult arguments, Option option) => arguments.GetResult(option) is OptionResult { Implicit: false };

    /// <summary>Refuses two options that contradict each other.</summary>
    public static void Exclude(this ParseResult arguments, Option first, Option second, string reason)
    {
        if (arguments.Has(first) && arguments.Has(second))
        {
            throw new UsageException($"{first.Name} and {second.Name} cannot be used together: {reason}");
        }
    }

    /// <summary>Refuses an option that means nothing without another.</summary>
    public static void Require(this ParseResult arguments, Option option, Option needed, string reason)
    {
        if (arguments.Has(option) && !arguments.Has(needed))
        {
            throw new UsageException($"{option.Name} needs {needed.Name}: {reason}");
        }
    }

    public static string[] SplitList(string text) => text.Trim().Trim('[', ']').Split(',', StringSplitOptions.TrimEntries);

    public static int ParseCount(string text, int least, int most)
    {
        var value = ParseNumber(text);
        var range = most == int.MaxValue && value < most ? $"of at least {least}" : $"from {least} to {most}";
        return double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw new FormatException($"it must be a whole number {range}, not {text}.");
    }

    private static double ParseNumber(string text) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw new FormatException($"'{text}' is not a finite number. Write it like 12, -0.5 or 1e-3.");
}
