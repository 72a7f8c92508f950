using SparrowSdp.Sdp;

namespace SparrowSdp.Sparrow;

/// <summary>What a method is asked to solve. The noise power and λ are on the scale of the normalised data.</summary>
/// <param name="Data">The array and its normalised data.</param>
/// <param name="NoisePower">σ², given or estimated.</param>
/// <param name="Lambda">λ.</param>
/// <param name="Options">The caller's options, checked. A rival always finds a source count here, given or estimated.</param>
/// <param name="Cancellation">Methods throw when it is cancelled.</param>
internal sealed record Problem(
    Measurements Data, double NoisePower, double Lambda, DirectionOptions Options, CancellationToken Cancellation)
{
    /// <summary>
    /// The least noise power that is ever estimated, 100 dB below the data. With a lower λ the gap drowns in rounding, and the
    /// refined sources do not need it.
    /// </summary>
    public const double QuietestNoise = 1e-10;

    /// <summary>Within these noise powers, λ² and its reciprocal stay far inside the range of a double.</summary>
    private const double LeastNoise = 1e-100, MostNoise = 1e200;

    /// <summary>The problem with λ = √(σ² M ln M).</summary>
    public static Problem For(Measurements data, double noisePower, DirectionOptions options, CancellationToken cancellation) =>
        new(data, noisePower, Math.Sqrt(noisePower * data.Sensors * Math.Log(data.Sensors)), options, cancellation);

    /// <summary>Refuses a noise power that is out of range, relative to the data's power.</summary>
    public static double CheckNoise(double relative) => relative is >= LeastNoise and <= MostNoise
        ? relative
        : throw Require.Refusal($"The noise power or λ is out of all proportion to the data. Check its unit.");

    /// <summary>
    /// The frequencies that share the atoms: just the data, unless they fill a band. The objective is the sum over these, so each
    /// of F factors is divided by √F.
    /// </summary>
    public Measurements[] Bins { get; init; } = [Data];

    public Manifold Manifold => Data.Manifold;

    public (double NoisePower, double Lambda) InCallersUnit => (NoisePower * Data.Scale * Data.Scale, Lambda * Data.Scale);

    public SolverOptions SolverOptions() => Options.Threads is { } threads ? new() { Threads = threads } : new();

    public Location[] Grid() => Manifold.Grid(Options.GridSize);
}
