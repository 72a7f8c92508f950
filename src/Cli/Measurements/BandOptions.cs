using System.CommandLine;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;

namespace SparrowSdp.Cli.Measurements;

/// <summary>The options that choose a band: of waveforms, or of a radio's complex samples.</summary>
internal sealed class BandOptions
{
    public const string NeedsRate = "--band needs --rate: the file does not state its sample rate.";

    /// <summary>A band that is wider than this share of its middle has no single wavelength: angles blur by degrees.</summary>
    private const double Narrow = 0.1;

    public Option<double[]?> Band { get; } = Define.Parsed(
        "--band", "LO,HI", "Use the frequencies from LO to HI hertz together. Default for waveforms: chosen.", text =>
            Typed.Numbers(text) is [var low, var high] ends && low < high
                ? ends
                : throw new FormatException("the band is empty. Write two frequencies, the lower one first, like 300,4000."));

    public Option<double?> Centre { get; } =
        Define.Positive("--centre", "HZ", "The frequency that complex samples were mixed down from. SigMF states its own.");

    /// <summary>The centre of complex samples if the band has no single wavelength; otherwise null.</summary>
    public double? CentreOfWideBand(ParseResult arguments, DataFile file) =>
        arguments.GetList(Band) is [var low, var high] && high - low > Narrow * Carrier(arguments, file)
            ? arguments.GetValue(Centre) ?? file.CentreFrequency
            : null;

    /// <summary>The frequency on the air, if it is known: the middle of the band, or else the centre.</summary>
    public double? Carrier(ParseResult arguments, DataFile file) =>
        (arguments.GetValue(Centre) ?? file.CentreFrequency) is not (> 0 and var centre) ? null
        : arguments.GetList(Band) is [var low, var high] ? (low + high) / 2
        : centre;

    /// <summary>Null if no band is asked for.</summary>
    public Tuning? Read(ParseResult arguments, DataFile file, double? rate, bool isReal, ICollection<string> warnings)
    {
        if (arguments.GetValue(Centre) is { } given && file.CentreFrequency is { } stated && given != stated)
        {
            warnings.Add(FormattableString.Invariant($"The file states a centre of {stated} Hz, but --centre is used."));
        }

        if (arguments.GetList(Band) is not [var low, var high])
        {
            return null;
        }

        if (isReal)
        {
            throw new UsageException("Gains hold at one frequency. For real waveforms, give --frequency in place of --band.");
        }

        if (CentreOfWideBand(arguments, file) is not null)
        {
            warnings.Add("The band is too wide for one wavelength, so the angles are blurred. Give a narrower --band, "
                + "or --speed and the sensors' places to use each frequency at its own wavelength.");
        }

        return new Tuning(
            low,
            high,
            rate ?? throw new UsageException(NeedsRate),
            arguments.GetValue(Centre) ?? file.CentreFrequency ?? 0);
    }
}
