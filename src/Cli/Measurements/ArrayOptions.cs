using System.CommandLine;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Measurements;

/// <summary>The options that say where the sensors stand.</summary>
internal sealed class ArrayOptions
{
    /// <summary>Bounds the lists that a few typed characters can ask for.</summary>
    public const int MostSensors = 1_000_000;

    /// <summary>The relative error of a few operations on a typed number.</summary>
    private const double Rounding = 1e-14;

    private readonly Option<double?> spacing = Define.Positive(
        "--spacing", "D", "The distance between neighbours of a uniform array, in the same unit. Default: half a wavelength.");

    private readonly Option<double?> wavelength = Define.Positive("--wavelength", "W", "The wavelength in metres.");

    private readonly Option<double?> circle =
        Define.Positive("--circle", "R", "A uniform circle of this radius: the first sensor on +x, the others anticlockwise.");

    public Option<string?> GeometryPath { get; } =
        Define.Text("--geometry", "FILE", "A row for each sensor: x, y and perhaps z, in the unit of --positions.");

    public Option<double[]?> Positions { get; } = Define.Numbers(
        "--positions", "0,1,4,7", "Where each sensor stands: in half wavelengths, or in metres once the wavelength is known.");

    public Option<double?> Frequency { get; } =
        Define.Positive("--frequency", "HZ", "The signal's frequency. With --speed it gives the wavelength.");

    public Option<double?> Speed { get; } = Define.Positive("--speed", "C", "The wave's speed in metres a second.");

    private Option[] Placing => [Positions, spacing, GeometryPath, circle];

    public void AddTo(Command command) => command.AddAll(Positions, spacing, wavelength, Frequency, Speed);

    /// <summary>Adds the options for sensors off a line, to a command that can use them.</summary>
    public void AddGeometryTo(Command command) => command.AddAll(GeometryPath, circle);

    /// <summary>Whether the line gives any distance.</summary>
    public bool Places(ParseResult arguments) => Placing.Any(arguments.Has);

    /// <summary>Refuses contradictions. <paramref name="fileMayTune"/> says that a file may yet give the frequency.</summary>
    public void Check(ParseResult arguments, bool fileMayTune = false)
    {
        if (Array.FindAll(Placing, arguments.Has) is [var first, var second, ..])
        {
            arguments.Exclude(first, second, "each of them places the sensors.");
        }

        arguments.Exclude(wavelength, Speed, "each of them sets the wavelength.");
        if (!fileMayTune)
        {
            arguments.Require(Speed, Frequency, "the wavelength is their ratio. Only waveforms of a known rate do without.");
        }
    }

    /// <summary>Places the sensors. <paramref name="carrier"/> is the frequency of a radio's samples, if it is known.</summary>
    public Geometry Read(ParseResult arguments, ICollection<string> warnings, double? carrier = null)
    {
        Check(arguments, fileMayTune: carrier is not null);
        double? frequency = arguments.GetValue(Frequency) ?? carrier;
        var metres = arguments.GetValue(wavelength) ?? arguments.GetValue(Speed) / frequency;
        bool placed = Places(arguments);
        if (metres is not null && !placed)
        {
            warnings.Add("The wavelength has no effect without --spacing or --positions: the sensors are taken to stand " +
                "half a wavelength apart.");
        }
        else if (metres is null && placed && frequency is not null)
        {
            warnings.Add("Distances are read in half wavelengths. If they are in metres, add --speed.");
        }

        return Read(arguments, 2 / metres ?? 1, warnings);
    }

    /// <summary>Places the sensors, with every typed distance multiplied by a factor.</summary>
    public Geometry Read(ParseResult arguments, double unit, ICollection<string> warnings)
    {
        Position Scaled(Position at) => new(Rounded(at.X * unit), Rounded(at.Y * unit), Rounded(at.Z * unit));
        var positions = arguments.GetList(Positions)?.Select(position => Rounded(position * unit)).ToArray();
        return new Geometry(positions, Rounded(arguments.GetValue(spacing) * unit ?? 1))
        {
            Typed = arguments.GetList(Positions),
            Radius = arguments.GetValue(circle) * unit,
            Listed = arguments.GetValue(GeometryPath) is not { } path ? null
                : Array.ConvertAll(GeometryFile.Read(path, warnings), Scaled),
        };
    }

    // 0.15 m at a wavelength of 0.1 m is 2.9999999999999996 half wavelengths, and must count as the whole number it is.
    private static double Rounded(double position) =>
        Math.Abs(position - Math.Round(position)) <= Rounding * Math.Abs(position) ? Math.Round(position) : position;
}
