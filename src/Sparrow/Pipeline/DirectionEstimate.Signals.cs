using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sparrow.Solvers;

namespace SparrowSdp.Sparrow;

public sealed partial class DirectionEstimate
{
    /// <summary>
    /// SPARROW's signals X = SAᴴ(ASAᴴ + λI)⁻¹Y, which solve the mixed-norm problem: a row for each of the optimum's atoms, as the
    /// first live sensor receives it, and a column for each snapshot.
    /// </summary>
    /// <param name="snapshots">The snapshots that were estimated from, or others from the same sensors.</param>
    /// <exception cref="InvalidOperationException">The method is not SPARROW, so there is no optimum.</exception>
    public Matrix<Complex> AtomSignals(Matrix<Complex> snapshots) => Optimum is { } optimum
        ? Signals(snapshots, [.. optimum.Atoms.Select(atom => (atom.Location, atom.Magnitude))], Lambda + optimum.Floor)
        : throw new InvalidOperationException($"{Method.Name()} has no atoms. Use {nameof(SourceSignals)}.");

    /// <summary>
    /// The signals of least mean squared error, given the sources' powers and the noise power: a row for each source, as the
    /// first live sensor receives it, and a column for each snapshot.
    /// </summary>
    /// <param name="snapshots">The snapshots that were estimated from, or others from the same sensors.</param>
    public Matrix<Complex> SourceSignals(Matrix<Complex> snapshots) =>
        Signals(snapshots, [.. Sources.Select(source => (source.Location, source.Power))], NoisePower);

    private Matrix<Complex> Signals(Matrix<Complex> snapshots, (Location Location, double Weight)[] terms, double ridge)
    {
        ArgumentNullException.ThrowIfNull(snapshots);
        if (bins.Length > 1)
        {
            throw new InvalidOperationException("Signals are recovered at one frequency, and this estimate is of a band.");
        }

        bool someDead = Warnings.Any(warning => warning.Kind == WarningKind.DeadChannel);
        if (corrections is not null ? snapshots.RowCount != corrections.Length
            : someDead ? snapshots.RowCount <= Math.Max(data.Rows[^1], Sensors) : snapshots.RowCount != Sensors)
        {
            throw Require.Refusal($"The snapshots have {snapshots.RowCount} rows, not those that the estimate was made from.");
        }

        var a = data.Manifold.SteeringFromFirstSensor(Array.ConvertAll(terms, term => term.Location));
        var y = ComplexMatrix.From(snapshots);
        y = (corrections is null ? y : y.TimesRows(corrections)).SelectRows(data.Rows);
        return SignalRecovery.Of(a, Array.ConvertAll(terms, term => term.Weight), ridge, y).ToMathNet();
    }
}
