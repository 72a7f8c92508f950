using System.CommandLine;
using SparrowSdp.Cli.Measurements;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Simulate;

/// <summary>The options that describe a scene. Their defaults are the paper's experiment.</summary>
internal sealed class SceneOptions
{
    private readonly ArrayOptions array = new();
    private readonly ImperfectionOptions imperfections = new();

    private readonly Option<int?> sensors =
        Define.Count("--sensors", "M", "The number of sensors on a line or a circle. Default: 6.", 2, ArrayOptions.MostSensors);

    private readonly Option<double[]?> angles = Define.Parsed(
        "--angles", "-20,10", "The sources' angles in degrees from broadside, or 'none' for noise alone.", ParseAngles);

    private readonly Option<double[]?> frequencies = Define.Numbers(
        "--frequencies", "0.35,0.5", "The sources' spatial frequencies -sin(angle), in place of --angles. Default: 0.35,0.5.");

    private readonly Option<double[]?> azimuths = Define.Parsed(
        "--azimuths", "40,250", "With --geometry or --circle: the sources' azimuths in degrees, or 'none'.", ParseList);

    private readonly Option<double[]?> elevations =
        Define.Numbers("--elevations", "30,45", "Their elevations in degrees, or one for all. Default: 0.");

    private readonly Option<double[]?> powers = Define.Numbers("--powers", "1,0.1", "The sources' powers. Default: 1 each.");

    private readonly Option<double?> correlation =
        Define.Number("--correlation", "R", "Between every two sources: from 0, the default, to 1 for coherent ones.");

    private readonly Option<double?> snr =
        Define.Number("--snr", "DB", "The signal-to-noise ratio in decibels of a source of power 1. Default: 10.");

    private readonly Option<double?> noisePower =
        Define.Number("--noise-power", "S", "The noise power at each sensor, in place of --snr; 0 for none.");

    private readonly Option<int?> snapshots = Define.Count("--snapshots", "N", "The number of snapshots. Default: 50.");

    public void AddTo(Command command)
    {
        command.Add(sensors);
        array.AddTo(command);
        array.AddGeometryTo(command);
        command.AddAll(angles, frequencies, azimuths, elevations, powers, correlation, snr, noisePower, snapshots);
        imperfections.AddTo(command);
    }

    public Scene Read(ParseResult arguments, ICollection<string> warnings)
    {
        array.Check(arguments);
        arguments.Require(array.Frequency, array.Speed, "the wavelength is their ratio. For the sources, use --frequencies.");
        arguments.Exclude(angles, frequencies, "each of them places the sources.");
        arguments.Exclude(snr, noisePower, "each of them sets the noise.");
        var geometry = array.Read(arguments, warnings);
        geometry.RefuseRepeats(Enumerable.Range(0, geometry.Positions?.Length ?? 0));
        int count = arguments.GetValue(sensors) ?? geometry.Count ?? 6;
        if (geometry.Count is { } listed && listed != count)
        {
            string list = (geometry.Listed is null ? array.Positions : (Option)array.GeometryPath).Name;
            throw new UsageException($"--sensors is {count}, but {list} lists {listed}. Leave out --sensors.");
        }

        if (arguments.GetValue(noisePower) < 0)
        {
            throw new UsageException("--noise-power cannot be negative. For decibels, use --snr.");
        }

        return (geometry.Places(count) is { } places ? OffLine(arguments, places) : OnLine(arguments, geometry, count)) with
        {
            Powers = arguments.GetList(powers),
            Correlation = arguments.GetValue(correlation) ?? 0,
            SnrDecibels = arguments.GetValue(noisePower) is { } power ? -10 * Math.Log10(power) : arguments.GetValue(snr) ?? 10,
            Snapshots = arguments.GetValue(snapshots) ?? 50,
            Imperfections = imperfections.Read(arguments),
        };
    }

    private Scene OnLine(ParseResult arguments, Geometry geometry, int count)
    {
        if (arguments.Has(azimuths) || arguments.Has(elevations))
        {
            throw new UsageException("--azimuths and --elevations need --geometry or --circle. On a line, use --angles.");
        }

        var sources = arguments.GetList(angles)?.Select(Units.Frequency).ToArray() ?? arguments.GetList(frequencies);
        return new()
        {
            Positions = [.. Enumerable.Range(0, count).Select(geometry.PositionOf)],
            Frequencies = sources ?? [0.35, 0.5],
        };
    }

    private Scene OffLine(ParseResult arguments, Position[] places) =>
        arguments.GetList(azimuths) is { } turns && !arguments.Has(angles) && !arguments.Has(frequencies)
            ? new() { Geometry = places, Directions = DirectionList.Of(turns, arguments.GetList(elevations)) }
            : throw new UsageException("With --geometry or --circle, place the sources by --azimuths and --elevations alone.");

    private static double[] ParseList(string text) => text == "none" ? [] : Typed.Numbers(text);

    private static double[] ParseAngles(string text)
    {
        double[] degrees = ParseList(text);
        return degrees.All(angle => Math.Abs(angle) <= 90) ? degrees : throw new FormatException("each must be from -90 to 90.");
    }
}
