namespace SparrowSdp.Sdp.Kkt;

/// <summary>
/// The relative shift of a diagonal that rounding has made necessary. It grows until a factorisation succeeds, and the next one
/// starts a step lower. Refinement removes its effect.
/// </summary>
/// <param name="largest">The last shift to try. Refinement could not undo a larger one.</param>
internal sealed class DiagonalShift(double largest)
{
    private const double First = 1e-15, Growth = 10;

    public double Value { get; private set; }

    /// <summary>Moves to the first shift to try on a new matrix.</summary>
    public void Lower() => Value /= Value > First ? Growth : 1;

    /// <summary>Moves to the next shift. False if this one is the largest, but for rounding.</summary>
    public bool TryRaise()
    {
        bool canRise = 2 * Value < largest;
        Value = canRise ? Math.Max(Growth * Value, First) : Value;
        return canRise;
    }
}
