using System.CommandLine;
using SparrowSdp.Cli.Shell;
using SparrowSdp.Formats;

namespace SparrowSdp.Cli.Measurements;

/// <summary>What a file's numbers are: snapshots, waveforms or a covariance, and of which sensors.</summary>
internal sealed class SampleOptions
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
        "--window", "N", $"Samples of a waveform in each snapshot at --frequency. Default: {UsualWindow}.", least: 4);

    public ArrayOptions Array { get; } = new();

    public Option<bool> Covariance { get; } =
        Define.Flag("--covariance", "The file holds the sample covariance R. Needs --snapshots.");

    public void AddTo(Command command)
    {
        Array.AddTo(command);
        command.AddAll(channels, transpose, Covariance, snapshots, rate, window, radio.Band, radio.Centre);
    }

    /// <summary>
    /// Whether --channels steps over the first row or column, as one does with times. It then counts as the file does.
    /// </summary>
    public bool StepsOverFirst(ParseResult arguments) => arguments.GetList(channels) is { } chosen && !chosen.Contains(0);

    /// <summary>Refuses the contradictions that show before any file is read.</summary>
    public void Check(ParseResult arguments)
    {
        Array.Check(arguments, fileMayTune: radio.MayTune(arguments));
        arguments.Require(Covariance, snapshots, "the count of sources and their errors depend on how many were averaged.");
        arguments.Require(snapshots, Covariance, "a file of snapshots shows their number itself.");
        arguments.Exclude(Covariance, transpose, "a covariance has no snapshots, and its transpose mirrors every angle.");
        arguments.Exclude(radio.Band, window, "a band is picked out of the whole recording.");
        foreach (var option in new Option[] { rate, window, radio.Band })
        {
            arguments.Exclude(Covariance, option, "a covariance holds no waveforms.");
        }

        foreach (var option in arguments.Has(radio.Band) || arguments.Has(radio.Centre) ? [] : new Option[] { rate, window })
        {
            arguments.Require(option, Array.Frequency, "waveforms become snapshots at that frequency.");
        }
    }

    public SnapshotSource Read(ParseResult arguments, DataFile file, ICollection<string> warnings)
    {
        var geometry = Array.Read(arguments, warnings, radio.Carrier(arguments, file));
        var layout = SensorLayout.Of(
            file.Rows, file.Columns, Orientation(arguments, file, geometry, warnings), geometry, arguments.GetList(channels));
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

        var conversion = ReadConversion(arguments, file, samples: layout.Transposed ? file.Rows : file.Columns);
        var tuning = radio.Read(arguments, file, Rate(arguments, file), arguments.Has(radio.Band) && IsReal(file), warnings);
        Option[] unused = conversion switch
        {
            null when arguments.Has(Array.Speed) => [rate, window],
            null => [Array.Frequency, rate, window],
            _ => [],
        };
        foreach (var option in unused.Where(option => arguments.Has(option) && (tuning is null || option != rate)))
        {
            var remedy = option == Array.Frequency ? " Add --speed to make it a wavelength." : "";
            warnings.Add($"{option.Name} has no effect, since the file holds no real waveforms.{remedy}");
        }

        if (arguments.Has(radio.Centre) && tuning is null && (!arguments.Has(Array.Speed) || arguments.Has(Array.Frequency)))
        {
            warnings.Add("--centre has no effect without --band, unless it gives the wavelength together with --speed.");
        }

        return new SnapshotSource(layout, conversion, arguments.GetValue(snapshots)) { Tuning = tuning };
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
