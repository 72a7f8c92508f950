using System.CommandLine;
using System.CommandLine.Parsing;

namespace SparrowSdp.Cli.Shell;

/// <summary>How options go together.</summary>
internal static class OptionRules
{
    public static void AddAll(this Command command, params ReadOnlySpan<Option> options)
    {
        foreach (var option in options)
        {
            command.Add(option);
        }
    }

    public static bool Has(this ParseResult arguments, Option option) =>
        arguments.GetResult(option) is OptionResult { Implicit: false };

    /// <summary>Null for a list that was not given, where the parser itself would make up an empty one.</summary>
    public static T[]? GetList<T>(this ParseResult arguments, Option<T[]?> option) =>
        arguments.Has(option) ? arguments.GetValue(option) : null;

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
}
