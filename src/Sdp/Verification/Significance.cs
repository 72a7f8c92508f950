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
    private readonly PriorityQueue<int, double> waiting = new();

    public double[] OfEquations { get; } = new double[terms.Length];

    public double[] OfValues { get; } = new double[values.Length];

    /// <summary>Lets an equation matter at least so much. <see cref="Spread"/> draws the consequences.</summary>
    public void RaiseEquation(int equation, double level)
    {
        if (level > OfEquations[equation])
        {
            OfEquations[equation] = level;
            foreach (var (value, modulus) in byEquation[equation])
            {
                RaiseValue(value, level * Math.Min(1, modulus * values[value] / terms[equation]));
            }
        }
    }

    /// <summary>Lets a value matter at least so much.</summary>
    public void RaiseValue(int value, double level)
    {
        if (level > OfValues[value])
        {
            OfValues[value] = level;
            waiting.Enqueue(value, -level);
        }
    }

    public void Spread()
    {
        while (waiting.TryDequeue(out int value, out double priority))
        {
            foreach (ref readonly var link in -priority == OfValues[value] ? byValue[value] : [])
            {
                RaiseEquation(link.To, OfValues[value]);
            }
        }
    }
}
