using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Formats.Arrays;
using SparrowSdp.Formats.Binary;
using SparrowSdp.Formats.Series;
using SparrowSdp.Formats.Wav;

namespace SparrowSdp.Formats;

/// <summary>An open text, Excel, NumPy, MATLAB, WAV or SigMF file, read as a matrix, a series or a batch of frames.</summary>
/// <remarks>Every fault of the file is a <see cref="DataFileException"/>. Use an instance on one thread at a time.</remarks>
public sealed partial class DataFile : IDisposable
{
    private readonly InputFile? input;
    private readonly Source source;
    private readonly List<string> notes;
    private readonly bool asIs;

    private DataFile(string path, InputFile? input, Source source, bool asIs, List<string> notes)
    {
        this.asIs = asIs;
        Path = path;
        this.input = input;
        this.source = source;
        this.notes = notes;
    }

    /// <summary>The file, as the caller named it.</summary>
    public string Path { get; }

    /// <summary>The name of the array or the sheet that was taken, in formats that name them.</summary>
    public string? Variable => source.Variable;

    /// <summary>Rows of the matrix or of each frame. For a WAV file, the channels.</summary>
    public int Rows => source.Rows;

    /// <summary>Columns of the matrix or of each frame. For a WAV file, the samples in each channel.</summary>
    public int Columns => source.Columns;

    /// <summary>Whether the array has three dimensions: frames × rows × columns.</summary>
    public bool IsBatch => source.IsBatch;

    /// <summary>The number of frames; 1 unless the file is a batch.</summary>
    public int FrameCount => source.FrameCount;

    /// <summary>Whether the values are stored without imaginary parts.</summary>
    public bool IsReal => source.IsReal;

    /// <summary>
    /// True if a time column or names such as "ch1" show that each column is a sensor, so that the matrix needs transposing;
    /// false if the file shows that each row is one; null if it does not say.
    /// </summary>
    public bool? SensorsInColumns => source.SensorsInColumns;

    /// <summary>Samples a second, for a WAV or SigMF recording that states them.</summary>
    public double? SampleRate => (source as Recording)?.SampleRate;

    /// <summary>In hertz, the frequency that a SigMF recording was mixed down from, if it states one.</summary>
    public double? CentreFrequency => (source as Recording)?.Centre;

    /// <summary>The names of the matrix's columns; empty if the file gives none.</summary>
    public IReadOnlyList<string> ColumnNames => source.ColumnNames;

    /// <summary>What was assumed or left out so far, in sentences for the user.</summary>
    public IReadOnlyList<string> Notes =>
        [.. parts.SelectMany(part => part.Notes.Select(note => $"{part.Path}: {note}")).Concat(notes).Distinct()];

    /// <summary>Opens a file, or "-" for standard input. Its content decides the format, and may be gzipped.</summary>
    public static DataFile Open(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Refusal.Guard(path, () =>
        {
            List<string> notes = [];
            options ??= new ReadOptions();
            if (MemoryFiles.InputAt(path) is { } variables)
            {
                return new DataFile(path, null, ArraySource.Choose(variables, options, notes), options.AsIs, notes);
            }

            var input = InputFile.Open(path);
            try
            {
                return new DataFile(path, input, FormatDetector.Open(input, options, notes), options.AsIs, notes);
            }
            catch
            {
                input.Dispose();
                throw;
            }
        });
    }

    /// <summary>Reads the matrix in a file, in one call.</summary>
    public static Matrix<Complex> ReadMatrix(string path, ReadOptions? options = null)
    {
        using var file = Open(path, options);
        return file.ReadMatrix();
    }

    /// <summary>Reads the matrix, all of whose values must be finite. A one-dimensional array is one column.</summary>
    public Matrix<Complex> ReadMatrix() => Refusal.Guard(Path, () =>
    {
        RefuseBatch("one matrix");
        var values = source.ReadFrames().Single();
        notes.AddRange(source.ChoosesItsData || asIs ? [] : MatrixLayout.Doubts(values, Rows));
        return FirstNotFinite(values) is { } place
            ? throw new Refusal(place, "the value is not finite", "Replace it, or leave out its row or column")
            : Matrix<Complex>.Build.Dense(Rows, Columns, values);
    });

    /// <summary>Reads a time series. Missing samples (empty cells, NaN, steps that a time column skips) are NaN.</summary>
    /// <param name="column">A name, or a number counted from 1; needed only if several columns could be the series.</param>
    public Complex[] ReadSeries(string? column = null) => Refusal.Guard(Path, () =>
    {
        RefuseBatch("a series");
        return new SeriesReader(source.ReadColumns(notes), new SeriesOptions { Column = column }, notes).ReadEven();
    });

    /// <summary>Reads a time series together with its times, even or not, and its errors.</summary>
    public TimeSeries ReadTimeSeries(SeriesOptions? options = null) => Refusal.Guard(Path, () =>
    {
        RefuseBatch("a series");
        return new SeriesReader(source.ReadColumns(notes), options ?? new SeriesOptions(), notes).Read();
    });

    /// <summary>
    /// Reads the frames one by one, in bounded memory. A frame with a value that is not finite does not stop the rest.
    /// </summary>
    public IEnumerable<Frame> ReadFrames()
    {
        using var frames = Refusal.Guard(Path, () => source.ReadFrames().GetEnumerator());
        for (int index = 0; Refusal.Guard(Path, frames.MoveNext); index++)
        {
            yield return FirstNotFinite(frames.Current) is { } place
                ? new Frame(index, null, $"the value in {place} is not finite")
                : new Frame(index, Matrix<Complex>.Build.Dense(Rows, Columns, frames.Current), null);
        }
    }

    /// <summary>Turns a WAV file of any length into channels × snapshots, as <see cref="Narrowband.Snapshots"/> does.</summary>
    /// <param name="frequency">In hertz.</param>
    /// <param name="windowLength">Samples in each window.</param>
    public Matrix<Complex> ReadSnapshots(double frequency, int windowLength = Narrowband.DefaultWindowLength) =>
        Refusal.Guard(Path, () => source is Recording wav
            ? wav.ReadSnapshots(frequency, windowLength)
            : throw new Refusal(null, "only a recording states its sample rate", "Read the matrix and use Narrowband.Snapshots"));

    /// <summary>Picks a signal out of a SigMF recording of any length, as <see cref="Narrowband.Band"/> does.</summary>
    /// <param name="low">The band's lower end, in hertz.</param>
    /// <param name="high">Its upper end.</param>
    /// <param name="centre">In place of <see cref="CentreFrequency"/>. With neither, the band is counted from the centre.</param>
    public Matrix<Complex> ReadBand(double low, double high, double? centre = null) =>
        Refusal.Guard(Path, () => source is Recording { SampleRate: { } rate } recording
            ? recording.ReadBand(new Band(low, high, rate, centre ?? recording.Centre ?? 0))
            : throw new Refusal(null, "it does not state its sample rate", "Read the matrix and use Narrowband.Band"));

    /// <summary>Closes the file.</summary>
    public void Dispose()
    {
        input?.Dispose();
        Array.ForEach(parts, part => part.Dispose());
    }

    private void RefuseBatch(string wanted)
    {
        if (FrameCount > 1)
        {
            throw new Refusal(
                null,
                $"it holds a batch of {FrameCount} frames of {Rows}x{Columns}, where {wanted} is needed",
                "Save one frame as an array of one or two dimensions");
        }
    }

    private string? FirstNotFinite(Complex[] values)
    {
        int index = Array.FindIndex(values, value => !Complex.IsFinite(value));
        return index < 0 ? null : $"row {index % Rows + 1}, column {index / Rows + 1}";
    }
}
