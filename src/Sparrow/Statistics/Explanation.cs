namespace SparrowSdp.Sparrow.Statistics;

/// <summary>One account of the data that allows for an imperfect array: a noise, a signal space, and the sources in it.</summary>
/// <param name="Space">The noise and the signal space.</param>
/// <param name="Family">The noise's family; null if it is white.</param>
/// <param name="Fit">The sources; null if there are none.</param>
/// <param name="Score">The negative log-likelihood with the price of all that was fitted: the lower the better.</param>
internal sealed record Explanation(SignalSpace Space, NoiseFamily? Family, SubspaceFit? Fit, double Score)
{
    /// <summary>Steering errors of this size, 1.2 dB and 8°, are no longer those of an array in working order.</summary>
    private const double LargeError = 0.2;

    public bool HasLargeErrors => SteeringError > LargeError;

    /// <summary>Whether the data were first seen through a lens (see <see cref="Wavefront"/>).</summary>
    public bool IsCurved { get; init; }

    public int Count => Fit?.Locations.Length ?? 0;

    /// <summary>Whether anything but sources in white noise was needed.</summary>
    public bool IsImperfect => Family is not null || IsCurved || Fit is { HasErrors: true };

    /// <summary>The root mean square ε, or zero.</summary>
    public double SteeringError => Fit is { HasErrors: true } ? Math.Sqrt(Fit.Variance) : 0;

    /// <summary>Each source's power, on the scale of the normalised data.</summary>
    public double[] Powers() =>
        Fit is null ? [] : Likelihood.At(Space.Model, Fit.Locations)!.CovarianceFactor().RowPowers();

    /// <summary>The sources in the caller's unit, strongest first.</summary>
    public Source[] ToSources()
    {
        Location[] errors = Fit?.StandardErrors() ?? [];
        return new AtomSet(Fit?.Locations ?? [], Powers()).ToSources(Space.Model.Data, k => errors[k]);
    }
}
