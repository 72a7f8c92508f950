using System.CommandLine;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Estimate;

/// <summary>The options that say in which directions to look.</summary>
internal sealed class SearchOptions
{
    private readonly Option<double?> elevation =
        Define.Number("--elevation", "E", "The sources' elevation in degrees, if known; 0 for a search in the plane.");

    private readonly Option<Sector?> sector = Define.Parsed<Sector?>(
        "--sector", "A,B", "Look only from angle or azimuth A to B, in degrees. This also chooses among aliases.", text =>
            Typed.Numbers(text) is [var from, var to] ? new(from, to)
                : throw new FormatException("write two angles, like 0,90."));

    public void AddTo(Command command) => command.AddAll(elevation, sector);

    public DirectionOptions Read(ParseResult arguments, DirectionOptions options) =>
        options with { Elevation = arguments.GetValue(elevation), Sector = arguments.GetValue(sector) };
}
