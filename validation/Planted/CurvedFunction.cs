using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp;
using static SparrowSdp.Sdp.Expression;

namespace SparrowSdp.Validation.Planted;

/// <summary>A convex function of a vector with positive entries, which takes exponential or power cones.</summary>
/// <param name="Body">The function of an expression. It is given a unit, which it uses inside and takes out again.</param>
/// <param name="Value">The function itself.</param>
/// <param name="Slope">Its gradient.</param>
internal sealed record CurvedFunction(
    Func<Expression, double, Expression> Body, Func<Vector<double>, double> Value, Func<Vector<double>, Vector<double>> Slope)
{
    public static CurvedFunction Draw(Random random)
    {
        double p = 1.2 + 2.6 * random.NextDouble();
        return random.Next(6) switch
        {
            0 => new(
                (v, unit) => Exp(v + Math.Log(unit) * Ones(v.Rows, 1)).Sum() / unit, v => v.Sum(Math.Exp), v => v.Map(Math.Exp)),
            1 => new(
                (v, _) => LogSumExp(v), v => v.Max() + Math.Log((v - v.Max()).Sum(Math.Exp)),
                v => v.Map(Math.Exp) / v.Sum(Math.Exp)),
            2 => new((v, unit) => v.Rows * Math.Log(unit) - Log(unit * v).Sum(), v => -v.Sum(Math.Log), v => -1 / v),
            3 => new(
                (v, unit) => -Entropy(unit * v).Sum() / unit - Math.Log(unit) * v.Sum(),
                v => v.Sum(x => x * Math.Log(Math.Max(x, double.Epsilon))), v => 1 + v.Map(Math.Log)),
            4 => new((v, unit) => Norm(unit * v, p) / unit, v => v.Norm(p), v => (v / v.Norm(p)).PointwisePower(p - 1)),
            _ => new(
                (v, unit) => Pow(unit * v, p).Sum() / Math.Pow(unit, p),
                v => v.Sum(x => Math.Pow(Math.Abs(x), p)), v => p * v.PointwisePower(p - 1)),
        };
    }
}
