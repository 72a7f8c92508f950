using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sparrow.Wideband;

namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>Checks waveforms as they arrive in blocks, and keeps of them only what a band's estimate needs.</summary>
internal sealed class WaveformIntake
{
    /// <summary>A long matrix is copied this many samples at a time.</summary>
    private const int Piece = 1 << 14;

    private readonly DirectionOptions options;
    private readonly List<Warning> warnings;
    private readonly ShortTimeTransform transform;
    private readonly BandSpectra spectra;
    private readonly int sensors;

    public WaveformIntake(
        IEnumerable<Matrix<Complex>> blocks, Waveforms waveforms, DirectionOptions options, List<Warning> warnings,
        CancellationToken cancellation)
    {
        (this.options, this.warnings) = (options, warnings);
        if (options.Speed is null || options is { Positions: null, Geometry: null })
        {
            throw Require.Refusal(
                $"A band has many wavelengths, so it needs the speed and the sensors' places in its unit of length.");
        }

        Require.Positive(waveforms.SampleRate, "The sample rate");
        Require.Positive(waveforms.Centre ?? 1, "The centre frequency");
        using var pieces = Pieces(blocks, isReal: waveforms.Centre is null).GetEnumerator();
        List<ComplexMatrix> first = pieces.MoveNext() ? [pieces.Current] : throw Require.Refusal($"There are no samples.");
        sensors = first[0].Rows;
        Require.InRange(sensors, 2, Limits.SensorsOffLine, "The number of sensors (rows) of a band");
        var delays = Array.ConvertAll(new Placement(options, sensors).Places, place => 1 / options.Speed.Value * place);

        // The default window depends on the length of a short recording, so some of it is read ahead.
        long length = first[0].Columns;
        for (long enough = BinPlan.Lookahead(waveforms, delays); length < enough && pieces.MoveNext();)
        {
            first.Add(pieces.Current);
            length += pieces.Current.Columns;
        }

        Plan = new(waveforms, delays, length, warnings);
        transform = new(Plan, sensors);
        spectra = new(Math.Max(Plan.Count, 1), sensors, phasesOnly: options.Method == Method.SteeredResponse);
        var corrections = Plan.Count > 1 ? Intake.Corrections(options, sensors) : null;
        for (int i = 0; i < first.Count || pieces.MoveNext(); i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var piece = i < first.Count ? first[i] : pieces.Current;
            if (!warnings.Exists(warning => warning.Kind == WarningKind.Clipping))
            {
                Clipping.Check(piece, options, warnings);
            }

            foreach (var cells in transform.Add(corrections is null ? piece : piece.TimesRows(corrections)))
            {
                spectra.Add(cells);
            }
        }
    }

    public BinPlan Plan { get; }

    /// <summary>The caller's options with the places in half wavelengths of a frequency.</summary>
    public DirectionOptions OptionsAt(double frequency)
    {
        double unit = 2 * frequency / options.Speed!.Value;
        return options with
        {
            Positions = options.Positions?.Select(position => unit * position).ToArray(),
            Geometry = options.Geometry?.Select(at => new Position(unit * at.X, unit * at.Y, unit * at.Z)).ToArray(),
        };
    }

    /// <summary>The snapshots of a band of one bin.</summary>
    public Matrix<Complex> Snapshots() => Matrix<Complex>.Build.DenseOfColumnArrays(spectra.Kept);

    /// <summary>The bins of a wider band, without the sensors that are dead or wired twice.</summary>
    public BandData Band()
    {
        var total = spectra.Sums().Aggregate(new ComplexMatrix(sensors, sensors), (sum, bin) => sum.Add(1, bin));
        double power = Reals.Sum(spectra.Powers) / spectra.Windows;
        Intake.CheckPower(power, isZero: spectra.Kept.TrueForAll(cells => Array.TrueForAll(cells, cell => cell == 0)));
        int[] rows = power == 0 ? Reals.Range(sensors)
            : Channels.Usable(total, Array.ConvertAll(Reals.Range(sensors), m => total[m, m].Real), options, warnings);
        return new(Plan, Array.ConvertAll(Reals.Range(Plan.Count), transform.Offset), spectra, rows,
            (highest, scales) => new Placement(OptionsAt(highest), sensors).ForBand(rows, scales, warnings));
    }

    private static IEnumerable<ComplexMatrix> Pieces(IEnumerable<Matrix<Complex>> blocks, bool isReal)
    {
        var (rows, before) = (-1, 0L);
        foreach (var block in blocks)
        {
            rows = rows < 0 || rows == block.RowCount ? block.RowCount
                : throw Require.Refusal($"A block has {block.RowCount} rows, and the one before it {rows}.");
            for (int start = 0; start < block.ColumnCount; start += Piece)
            {
                var piece = ComplexMatrix.From(block.SubMatrix(0, rows, start, Math.Min(Piece, block.ColumnCount - start)));
                if (!double.IsFinite(piece.SquaredNorm()))
                {
                    Intake.CheckFinite(piece, before + start);
                    Intake.CheckPower(double.PositiveInfinity, isZero: false);
                }

                yield return !isReal || piece.IsReal() ? piece
                    : throw Require.Refusal(
                        $"The samples are complex, so the frequency that they were mixed down from is needed.");
            }

            before += block.ColumnCount;
        }
    }
}
