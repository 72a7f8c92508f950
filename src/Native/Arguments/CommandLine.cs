using System.CommandLine;
using System.Globalization;
using SparrowSdp.Cli;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;
using SparrowSdp.Formats.Arrays;

namespace SparrowSdp.Native.Arguments;

/// <summary>
/// Types a call's arguments as a command line of the tool. What an option takes is read off the command's own definition, so a
/// new option of the tool needs nothing here. An array where the tool wants a file becomes one of <paramref name="files"/>.
/// </summary>
internal sealed class CommandLine(Subcommand command, MemoryFiles files)
{
    private const string Json = "--json";

    /// <summary>The options that name a matrix to write. Given "yes" for a path, they hand the matrix back.</summary>
    private static readonly string[] MatrixOutputs = ["--signals", "--output"];

    /// <summary>The one other FILE that is written, not read.</summary>
    private const string TextOutput = "--solution";

    /// <summary>The made-up path of an array in memory. Messages show it.</summary>
    public static string PathOf(string name) => $"<{name}>";

    public static string NameOf(string path) => path[1..^1];

    public ParseResult Parse(IReadOnlyList<Value> values)
    {
        var data = values.Where(value => value.Name == Value.Data).ToList();
        if (data.Count == 0)
        {
            throw new UsageException($"'{Value.Data}' is missing: give an array, or the path of a file.");
        }

        string[] words =
        [
            Json,
            .. values.Where(value => value.Name != Value.Data).SelectMany(Words),
            "--",
            .. data.Select((value, k) => value.Text ?? Mount(Value.Data + (k == 0 ? "" : $" {k + 1}"), value.RequireNumbers())),
        ];
        var parsed = Tool.Parse(command, words);
        return parsed.Errors.Count == 0 ? parsed : throw new UsageException(UsageCheck.Describe(parsed));
    }

    private static string Typed(Option option, Variable numbers)
    {
        var array = numbers.Load!();
        if (array.IsComplex || numbers.Count == 0 || numbers.Count > Limits.Values || numbers.Shape.Count(size => size > 1) > 1)
        {
            string given = numbers.Count == 1 ? "number" : $"array of {Wording.Shape(numbers.Shape)}";
            throw new UsageException($"{option.Name} takes a real number or a list of them, not a {numbers.Kind} {given}.");
        }

        var list = array.ReadFrames(1, (int)numbers.Rows, (int)(numbers.Count / numbers.Rows)).Single();
        return string.Join(',', list.Select(number => number.Real.ToString("R", CultureInfo.InvariantCulture)));
    }

    private static bool IsOn(Option option, Value value) => value switch
    {
        { Truth: { } truth } => truth,
        { Numbers: { Count: 1 } one } when Typed(option, one) is var digit and ("0" or "1") => digit == "1",
        _ => throw new UsageException($"{option.Name} is a switch: give true or false."),
    };

    private string[] Words(Value value)
    {
        var option = Find(value.Name);
        if (option.ValueType == typeof(bool))
        {
            return IsOn(option, value) ? [option.Name] : [];
        }

        if (MatrixOutputs.Contains(option.Name) && value.Text is null)
        {
            return IsOn(option, value) ? [option.Name, Expect(Spelling.Keyword(option.Name))] : [];
        }

        bool namesFile = option.HelpName?.StartsWith("FILE", StringComparison.Ordinal) == true;
        string word = value switch
        {
            { Text: { } text } => text,
            { Truth: { } truth } when option.HelpName == "yes|no" => truth ? "yes" : "no",
            { Numbers: { } numbers } when !namesFile => Typed(option, numbers),
            { Numbers: { } numbers } when option is { HelpName: "FILE", Name: not TextOutput } =>
                Mount(Spelling.Keyword(option.Name), numbers),
            _ => throw new UsageException($"{option.Name} takes {(namesFile ? "a file's path" : "a value, not true or false")}."),
        };
        return [option.Name, word];
    }

    private Option Find(string name)
    {
        var options = command.Options.Where(option => option.Name != Json);
        if (options.FirstOrDefault(option => Spelling.AreSame(option.Name, name)) is { } found)
        {
            return found;
        }

        string[] keywords = [.. options.Select(option => Spelling.Keyword(option.Name))];
        throw new UsageException($"The option {Suggestion.Unknown(name, keywords)}");
    }

    private string Mount(string name, Variable numbers)
    {
        files.Inputs[PathOf(name)] = [numbers with { Name = "" }];
        return PathOf(name);
    }

    private string Expect(string name)
    {
        files.Outputs[PathOf(name)] = null;
        return PathOf(name);
    }
}
