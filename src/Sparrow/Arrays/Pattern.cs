using SparrowSdp.Sparrow.Numerics;

namespace SparrowSdp.Sparrow.Arrays;

/// <summary>q(ν) = ‖Wᴴa(ν)‖² for a fixed W: the dual polynomial, or a beamformer.</summary>
internal abstract class Pattern
{
    /// <summary>Samples in one period of q's fastest term, at least.</summary>
    protected const int Oversampling = 8;

    /// <summary>Past this many lattice points to a sensor, sums over the sensors are shorter than sums over the lags.</summary>
    private const int SparsestLattice = 16;

    /// <summary>q on an even grid that covers the array's whole range of frequencies, ends included.</summary>
    public double[] Samples { get; protected init; } = [];

    /// <summary>The first sample's frequency.</summary>
    public double Start { get; protected init; }

    public double Spacing { get; protected init; }

    /// <summary>Ω and S such that the nth derivative of q is at most ΩⁿS in size (Bernstein's inequality).</summary>
    public (double Bandwidth, double Swing) Smoothness { get; protected init; }

    public static Pattern Of(SensorArray array, ComplexMatrix w) =>
        array.Step > 0 && array.Length <= SparsestLattice * array.Count
        ? new LatticePattern(array, w)
        : new IrregularPattern(array, w);

    /// <summary>q and q′.</summary>
    public abstract (double Value, double Slope) At(double frequency);

    /// <summary>
    /// How far, in samples, the top of the parabola through a local maximum and its two neighbours lies from it.
    /// </summary>
    public static double Vertex(double before, double peak, double after) =>
        (2 * peak) - before - after is > 0 and var bend ? (after - before) / (2 * bend) : 0;
}
