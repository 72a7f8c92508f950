using System.CommandLine;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Estimate;

/// <summary>The options that choose the estimator and tell it what is known.</summary>
internal sealed class MethodOptions
{
    private static readonly string[] Names = Array.ConvertAll(Enum.GetValues<Method>(), MethodNames.Name);

    private readonly Option<Method?> method = Define.Parsed<Method?>(
        "--method",
        "NAME",
        $"One of {string.Join(", ", Names)}. Default: gridless on a short, even line, and otherwise atoms.",
        name => Parse(name));

    private readonly Option<double?> noisePower =
        Define.Positive("--noise-power", "S", "The noise power at each sensor. Default: estimated.");

    private readonly Option<double?> lambda =
        Define.Positive("--lambda", "L", "The regularisation parameter, in place of --noise-power.");

    private readonly Option<int?> sources = Define.Count("--sources", "L", "The number of sources. Default: estimated.");

    private readonly Option<int?> grid =
        Define.Count("--grid", "K", "The number of grid points, for the methods that use a grid. Default: 1000.", least: 2);

    private readonly Option<bool> noRefine =
        Define.Flag("--no-refine", "Report the optimum's atoms as the sources, as the paper does.");

    private readonly Option<int?> threads = Define.Threads();

    public static Method Parse(string name) =>
        MethodNames.TryParse(name, out var found) ? found : throw new FormatException(Suggestion.Unknown(name, Names));

    public void AddTo(Command command) => command.AddAll(method, noisePower, lambda, sources, grid, noRefine, threads);

    public DirectionOptions Read(ParseResult arguments, ICollection<string> warnings)
    {
        arguments.Exclude(noisePower, lambda, "the noise power sets lambda.");
        var chosen = arguments.GetValue(method);
        var named = chosen is null ? "the default method" : $"--method {chosen.Value.Name()}";
        foreach (var option in Unused(chosen, arguments.Has(sources)).Where(arguments.Has))
        {
            warnings.Add($"{option.Name} has no effect with {named}.");
        }

        var defaults = new DirectionOptions();
        return defaults with
        {
            Method = chosen,
            NoisePower = arguments.GetValue(noisePower),
            Lambda = arguments.GetValue(lambda),
            SourceCount = arguments.GetValue(sources),
            GridSize = arguments.GetValue(grid) ?? defaults.GridSize,
            Refine = !arguments.GetValue(noRefine),
            Threads = arguments.GetValue(threads),
        };
    }

    private List<Option> Unused(Method? chosen, bool countIsKnown)
    {
        bool usesGrid = chosen is Method.CoordinateDescent or Method.GridN or Method.GridM or Method.L21
            or Method.SpiceUndersampled or Method.SpiceOversampled or Method.Music;
        List<Option> unused = usesGrid ? [] : [grid];
        if (chosen >= Method.SpiceUndersampled)
        {
            // SPARROW's rivals are never refined, and need the noise power only to count the sources.
            unused.AddRange(countIsKnown ? [noRefine, noisePower, lambda] : [noRefine]);
        }

        return unused;
    }
}
