using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Verification;

/// <summary>
/// Says how much each equation of a linear system matters at one point, from 0 to 1, in a way that no change of units alters.
/// <para>
/// An equation is judged against its own terms, but those of x − y = 0 vanish if x and y tend to zero, and then no accuracy is
/// enough. So an equation with a constant matters fully. A value matters as much as its share of the terms of an equation that
/// matters, and an equation matters as much as the foremost of its values. The best such chain to each equation is found as
/// Dijkstra's shortest paths are. An equation that matters little could be met exactly with no visible change elsewhere.
/// </para>
/// </summary>
/// <param name="byEquation">The moduli of each equation's coefficients.</param>
/// <param name="byValue">The same for each value.</param>
/// <param name="terms">The sum of the moduli of each equation's terms.</param>
/// <param name="values">The modulus of each value.</param>
internal sealed class Significance(Links byEquation, Links byValue, double[] terms, double[] values)
{
    /// <summary>Levels are taken in order, to a factor of 2, down to so many such factors. The rest share a queue.</summary>
    private const int Octaves = 63;

    private const int MantissaBits = 52;

    // What has been raised and has yet to pass that on: a value, or the complement ~ of an equation.
    private readonly Queue<int>?[] waiting = new Queue<int>?[Octaves + 1];
    private readonly bool[] isEquationWaiting = new bool[terms.Length], isValueWaiting = new bool[values.Length];

    public double[] OfEquations { get; } = new double[terms.Length];

    public double[] OfValues { get; } = new double[values.Length];

    /// <summary>Lets an equation matter at least so much. <see cref="Spread"/> draws the consequences.</summary>
    public void RaiseEquation(int equation, double level)
    {
        if (level > OfEquations[equation])
        {
            Raise(~equation, level, ref OfEquations[equation], ref isEquationWaiting[equation]);
        }
    }

    /// <summary>Lets a value matter at least so much.</summary>
    public void RaiseValue(int value, double level)
    {
        if (level > OfValues[value])
        {
            Raise(value, level, ref OfValues[value], ref isValueWaiting[value]);
        }
    }

    /// <summary>Nothing passes on more than its own level, so each queue is finished once those before it are.</summary>
    public void Spread()
    {
        for (int octave = 0; octave <= Octaves; octave++)
        {
            while (waiting[octave] is { } queue && queue.TryDequeue(out int item))
            {
                if (item >= 0 && isValueWaiting[item])
                {
                    isValueWaiting[item] = false;
                    foreach (ref readonly var link in byValue[item])
                    {
                        RaiseEquation(link.To, OfValues[item]);
                    }
                }
                else if (item < 0 && isEquationWaiting[~item])
                {
                    isEquationWaiting[~item] = false;
                    double level = OfEquations[~item], sum = terms[~item];
                    foreach (var (value, modulus) in byEquation[~item])
                    {
                        double share = modulus * values[value] / sum;
                        RaiseValue(value, share >= 1 ? level : level * share);
                    }
                }
            }
        }
    }

    private static int OctaveOf(double level) => (int)Math.Clamp(
        (BitConverter.DoubleToInt64Bits(1) - BitConverter.DoubleToInt64Bits(level)) >> MantissaBits, 0, Octaves);

    private void Raise(int item, double level, ref double present, ref bool isWaiting)
    {
        if (!isWaiting || OctaveOf(level) < OctaveOf(present))
        {
            (waiting[OctaveOf(level)] ??= new()).Enqueue(item);
        }

        (present, isWaiting) = (level, true);
    }
}
