using System.CommandLine;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;

namespace SparrowSdp.Cli.Measurements;

/// <summary>A data file, and the options that settle what it leaves open.</summary>
internal sealed class DataFileOptions(string description, bool takesSeveral = false)
{
    private readonly Argument<string[]> file = new("FILE")
    {
        Description = description,
        Arity = takesSeveral ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne,
        CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
    };

    private readonly Option<string?> variable =
        Define.Text("--variable", "NAME", "Which array of a .mat or .npz file, or sheet of a workbook, to read.");

    private readonly Option<char?> delimiter = Define.Choice<char?>(
        "--delimiter",
        "What separates the cells of a text file. Default: detected.",
        [("comma", ','), ("semicolon", ';'), ("tab", '\t'), ("space", ' ')],
        orElse: text => text is [var character] ? character : null);

    private readonly Option<char?> decimalSeparator = Define.Choice<char?>(
        "--decimal",
        "The decimal separator of a text file. Default: detected.",
        [("point", '.'), ("comma", ',')],
        orElse: text => text is "." or "," ? text[0] : null);

    // Not a bool, for which the parser would take only "true" and "false".
    private readonly Option<string?> header = Define.Choice<string>(
        "--header", "Whether a text file's first row names the columns. Default: detected.", [("yes", "yes"), ("no", "no")]);

    private readonly Option<int?> skip = Define.Count("--skip", "N", "Lines to ignore at the top of a text file.", least: 0);

    private readonly Option<string?> frameAxis = Define.Choice<string>(
        "--frame-axis",
        "Where a batch's frames are; last is MATLAB's Y(:,:,k). Default: first.",
        [("first", "first"), ("last", "last")]);

    private readonly Option<bool> asIs =
        Define.Flag("--as-is", "Every row and column of numbers is data, even one that looks like a time or an index.");

    /// <summary>Adds the options that only a matrix or a batch has.</summary>
    public void AddLayoutTo(Command command, bool batches = true) => command.AddAll(batches ? [frameAxis, asIs] : [asIs]);

    public void AddTo(Command command)
    {
        command.Add(file);
        command.AddAll(variable, delimiter, decimalSeparator, header, skip);
    }

    public string[] PathsIn(ParseResult arguments) => arguments.GetRequiredValue(file);

    public string PathIn(ParseResult arguments) => PathsIn(arguments)[0];

    public DataFile Open(ParseResult arguments, bool keepsAll = false) =>
        DataFile.OpenChannels(PathsIn(arguments), Options(arguments, keepsAll));

    private ReadOptions Options(ParseResult arguments, bool keepsAll) => new()
    {
        Variable = arguments.GetValue(variable),
        Delimiter = arguments.GetValue(delimiter),
        DecimalSeparator = arguments.GetValue(decimalSeparator),
        Header = arguments.GetValue(header) is { } answer ? answer == "yes" : null,
        SkipLines = arguments.GetValue(skip) ?? 0,
        FramesLast = arguments.GetValue(frameAxis) is { } axis ? axis == "last" : null,
        AsIs = keepsAll || arguments.GetValue(asIs),
    };
}
