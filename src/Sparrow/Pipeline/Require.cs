namespace SparrowSdp.Sparrow.Pipeline;

/// <summary>Refuses bad input. Messages are shown to people as they are, so they carry no parameter name and no locale.</summary>
internal static class Require
{
    public static ArgumentException Refusal(FormattableString message) => new(FormattableString.Invariant(message));

    public static double Positive(double value, string what) =>
        value > 0 && double.IsFinite(value) ? value : throw Refusal($"{what} must be a positive number, but is {value}.");

    public static int InRange(int value, int least, int most, string what) =>
        value >= least && value <= most ? value : throw Refusal($"{what} must be from {least} to {most}, but is {value}.");
}
