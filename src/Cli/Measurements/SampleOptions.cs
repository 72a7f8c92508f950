using System.CommandLine;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;
using SparrowSdp.Sparrow;

namespace SparrowSdp.Cli.Measurements;

/// <summary>What a file's numbers are: snapshots, waveforms or a covariance, and of which sensors.</summary>
/// <param name="takesBands">Whether the command can use all the frequencies of a band together.</param>
internal sealed class SampleOptions(bool takesBands = false)
{
    /// <summary>The same as the library's default for <see cref="Narrowband.Snapshots"/>.</summary>
    private const int UsualWindow = 256;

    private readonly BandOptions radio = new();

    private readonly Option<int[]?> channels = Define.Parsed(
        "--channels", "1-4,8", "Select or reorder sensors, counted from 1. Each keeps its own position.", ChannelList.Parse);

    private readonly Option<bool> transpose = Define.Flag("--transpose", "The rows are snapshots and the columns sensors.");

    private readonly Option<int?> snapshots = Define.Count("--snapshots", "N", "How many snapshots the covariance averages.");

    private readonly Option<double?> rate =
        Define.Positive("--rate", "HZ", "The sample rate of waveforms. A WAV or SigMF file states its own.");

    private readonly Option<int?> window = Define.Count(
        "--window", "N", $"Samples of a waveform in each window. Default: {UsualWindow}, or what suits a band.", least: 4);

    public ArrayOptions Array { get; } = new();

    public TimeOptions Time { get; } = new();

    public Option<bool> Covariance { get; } =
        Define.Flag("--covariance", "The file holds the sample covariance R. Needs --snapshots.");

    public void AddTo(Command command)
    {
        Array.AddTo(command);
        command.AddAll(channels, transpose, Covariance, snapshots, rate, window, radio.Band, radio.Centre, Time.Span);
    }

    /// <summary>
    /// Whether --channels steps over the first row or column, as one does with times. It then counts as the file does.
    /// </summary>
    public bool StepsOverFirst(ParseResult arguments) => arguments.GetList(channels) is { } chosen && !chosen.Contains(0);

    /// <summary>Refuses the contradictions that show before any file is read.</summary>
    public void Check(ParseResult arguments)
    {
        Array.Check(arguments, fileMayTune: true);
        arguments.Require(Covariance, snapshots, "the count of sources and their errors depend on how many were averaged.");
        arguments.Require(snapshots, Covariance, "a file of snapshots shows their number itself.");
        arguments.Exclude(Covariance, transpose, "a covariance has no snapshots, and its transpose mirrors every angle.");
        foreach (var option in new Option[] { rate, window, radio.Band, Time.Span, Time.Track })
        {
            arguments.Exclude(Covariance, option, "a covariance holds no waveforms.");
        }

        Option[] usesOfRate = [radio.Band, radio.Centre, Array.Speed, Time.Span, Time.Track];
        foreach (var option in usesOfRate.Any(arguments.Has) ? [] : new Option[] { rate, window })
        {
            arguments.Require(option, Array.Frequency, "waveforms become snapshots at that frequency. For a band, give --speed.");
        }
    }

    /// <summary>How to read a file. <paramref name="isJoined"/> says that it is several, whose channels are its rows.</summary>
    public SnapshotSource Read(ParseResult arguments, DataFile file, ICollection<string> warnings, bool isJoined = false)
    {
        var wideband = takesBands ? ReadWideband(arguments, file) : null;
        var geometry = wideband is null
            ? Array.Read(arguments, warnings, radio.Carrier(arguments, file))
            : Array.Read(arguments, unit: 1, warnings);
        bool? transposed = isJoined ? false : Orientation(arguments, file, geometry, warnings);
        var layout = SensorLayout.Of(file.Rows, file.Columns, transposed, geometry, arguments.GetList(channels));
        if (layout.Doubt is not null)
        {
            warnings.Add(layout.Doubt);
        }

        int sensors = layout.Transposed ? file.Columns : file.Rows;
        if (geometry.Radius is not null && layout.Channels.Length < sensors)
        {
            warnings.Add($"The circle has a place for each of the file's {sensors} sensors. If only the chosen channels are "
                + "on it, give their places with --geometry.");
        }

        int samples = layout.Transposed ? file.Rows : file.Columns;
        var span = Time.ReadSpan(arguments, Rate(arguments, file), samples, warnings);
        var source =
            new SnapshotSource(layout, null, arguments.GetValue(snapshots)) { Span = span, Rate = Rate(arguments, file) };
        samples = Math.Min(span?.Count ?? samples, Time.ReadTrack(arguments, source.Rate) ?? samples);
        return wideband is null ? AtOneFrequency(arguments, file, source, samples, warnings)
            : source with { Wideband = wideband };
    }

    /// <summary>Null unless all the frequencies of a band are to be used together.</summary>
    private Waveforms? ReadWideband(ParseResult arguments, DataFile file)
    {
        bool hasBand = arguments.Has(radio.Band), hasSpeed = arguments.Has(Array.Speed);
        if (!hasBand && (!hasSpeed || arguments.Has(Array.Frequency) || Rate(arguments, file) is null))
        {
            return null;
        }

        double? centre = radio.CentreOfWideBand(arguments, file);
        bool isReal = IsReal(file);
        if (!isReal && (centre is null || !hasSpeed || !Array.Places(arguments) || arguments.Has(Array.Frequency)))
        {
            return null;
        }

        arguments.Exclude(radio.Band, Array.Frequency, "waveforms are used at one frequency or over a band.");
        arguments.Require(radio.Band, Array.Speed, "it gives each frequency its wavelength.");
        if (!Array.Places(arguments))
        {
            throw new UsageException("A band of waveforms needs the sensors' places in metres: give --spacing, --positions, "
                + "--circle or --geometry. For one frequency, give --frequency.");
        }

        if (isReal && arguments.Has(radio.Centre))
        {
            throw new UsageException("--centre is for complex samples, and these are real. Leave it out.");
        }

        return new(Rate(arguments, file) ?? throw new UsageException(BandOptions.NeedsRate))
        {
            Band = arguments.GetList(radio.Band) is [var low, var high] ? (low, high) : null,
            Window = arguments.GetValue(window),
            Centre = isReal ? null : centre,
        };
    }

    private SnapshotSource AtOneFrequency(
        ParseResult arguments, DataFile file, SnapshotSource source, int samples, ICollection<string> warnings)
    {
        arguments.Exclude(radio.Band, window, "a narrow band is picked out of the whole recording.");
        var conversion = ReadConversion(arguments, file, samples);
        bool usesRate = arguments.Has(radio.Band) || arguments.Has(Time.Span) || arguments.Has(Time.Track);
        var tuning = radio.Read(arguments, file, Rate(arguments, file), arguments.Has(radio.Band) && IsReal(file), warnings);
        Option[] unused = conversion switch
        {
            null when arguments.Has(Array.Speed) => [rate, window],
            null => [Array.Frequency, rate, window],
            _ => [],
        };
        foreach (var option in unused.Where(option => arguments.Has(option) && (!usesRate || option != rate)))
        {
            var remedy = option == Array.Frequency ? " Add --speed to make it a wavelength." : "";
            warnings.Add($"{option.Name} has no effect, since the file holds no real waveforms.{remedy}");
        }

        if (arguments.Has(radio.Centre) && tuning is null && (!arguments.Has(Array.Speed) || arguments.Has(Array.Frequency)))
        {
            warnings.Add("--centre has no effect without --band, unless it gives the wavelength together with --speed.");
        }

        return source with { Conversion = conversion, Tuning = tuning };
    }

    private bool? Orientation(ParseResult arguments, DataFile file, Geometry geometry, ICollection<string> warnings)
    {
        if (arguments.Has(Covariance))
        {
            string frames = file.IsBatch ? " If the frames are the last axis, add --frame-axis last." : "";
            return file.Rows == file.Columns ? false : throw new UsageException(
                $"A covariance is square, not {file.Rows} by {file.Columns}. For snapshots, leave out --covariance.{frames}");
        }

        if (file.SampleRate is not null)
        {
            return arguments.Has(transpose)
                ? throw new UsageException("A WAV or SigMF file says which are its channels. Leave out --transpose.")
                : false;
        }

        // A lone row or column is one snapshot, whichever way it was saved.
        if (file.Rows == 1 || file.Columns == 1)
        {
            return file.Rows == 1;
        }

        if (arguments.Has(transpose))
        {
            if (file.SensorsInColumns == false)
            {
                warnings.Add("The file's times or names show a sensor in each row, but --transpose reads the rows as snapshots.");
            }

            return true;
        }

        // Positions that fit only the other side say more than names do.
        int? placed = arguments.Has(channels) || file.Rows == file.Columns ? null : geometry.Count;
        if (file.SensorsInColumns is not { } inColumns || placed == (inColumns ? file.Rows : file.Columns))
        {
            return null;
        }

        if (inColumns)
        {
            warnings.Add("The file's times or names show a sensor in each column, so its rows are read as snapshots, as with "
                + "--transpose. --as-is reads them as sensors.");
        }

        return inColumns;
    }

    private double? Rate(ParseResult arguments, DataFile file) =>
        file.SampleRate is { } stated && arguments.GetValue(rate) is { } given && given != stated
            ? throw new UsageException(FormattableString.Invariant($"The file states a rate of {stated} Hz. Leave out --rate."))
            : file.SampleRate ?? arguments.GetValue(rate);

    // Real samples are often saved as complex numbers.
    private static bool IsReal(DataFile file) =>
        file.IsReal || (file.SampleRate is null && file.ReadFrames().First().Matrix is { } first
            && first.ForAll(value => value.Imaginary == 0) && first.L1Norm() > 0);

    private Conversion? ReadConversion(ParseResult arguments, DataFile file, int samples)
    {
        bool isSeries = samples > 1 && !arguments.Has(Covariance);
        if (arguments.GetValue(Array.Frequency) is not { } frequency || !isSeries || !IsReal(file))
        {
            return null;
        }

        if (file.SampleRate is null)
        {
            arguments.Require(window, rate, "only the sample rate tells where the frequency lies in a window.");
        }

        int length = arguments.GetValue(window) ?? Math.Min(UsualWindow, samples);
        return new Conversion(frequency, Rate(arguments, file), length);
    }
}
