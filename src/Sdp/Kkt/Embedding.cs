using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Dense;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Kkt;

/// <summary>
/// The homogeneous self-dual embedding of a mixed program, with its cones laid out in flat vectors:
/// <code>
/// G(w) + gτ − input      = 0
/// G*(output) + Kw − qτ   = 0
/// qᵀw + ⟨g, output⟩ + κ  = 0
/// </code>
/// A solution with τ > 0 is an optimum times τ, and one with κ > 0 holds a certificate of infeasibility.
/// </summary>
internal sealed class Embedding
{
    private readonly int length;

    public Embedding(MixedProgram program, Workspace workspace)
    {
        (Program, Workspace, Cones) = (program, workspace, new BarrierCone[program.Blocks.Length]);
        var lags = ToeplitzPattern.GuessLags(program);
        for (int k = 0; k < Cones.Length; k++)
        {
            Cones[k] = BarrierCone.Create(program.Blocks[k], length, program, lags, workspace);
            length += (Cones[k].Length + 7) & ~7;
            Degree += Cones[k].Degree;
        }
    }

    public MixedProgram Program { get; }

    public Workspace Workspace { get; }

    public BarrierCone[] Cones { get; }

    /// <summary>⟨input, output⟩ + τκ over μ on the central path.</summary>
    public int Degree { get; } = 1;

    /// <summary>The length of w.</summary>
    public int Order => Program.Cost.Length;

    public Point NewPoint() => new(Workspace, length, Order);

    public Flat NewConeVector() => new(Workspace, length);

    /// <summary>A point on the central path, of the sizes that the scaling found.</summary>
    public Point Start(Scaling scaling)
    {
        // Though it is zero already: the first touch of fresh memory is slow, and this way the threads share it.
        var point = NewPoint();
        point.Clear();
        (point.Tau, point.Kappa) = (1, scaling.Mu);
        for (int k = 0; k < Cones.Length; k++)
        {
            MatrixView input = Cones[k].View(point.Input), output = Cones[k].View(point.Output);
            for (int i = 0; i < Cones[k].Degree; i++)
            {
                input[i, i] = scaling.Inputs[k][i];
                output[i, i] = scaling.Mu / scaling.Inputs[k][i];
            }
        }

        return point;
    }

    /// <summary>target += G(w) + gτ.</summary>
    public void AddImage(ReadOnlySpan<double> w, double tau, Flat target)
    {
        foreach (var cone in Cones)
        {
            cone.Coefficients.AddImage(w, cone.View(target));
            if (tau != 0)
            {
                cone.Constant.AddTo(cone.View(target), tau);
            }
        }
    }

    /// <summary>target += G*(output).</summary>
    public void AddAdjoint(Flat output, Span<double> target)
    {
        foreach (var cone in Cones)
        {
            cone.Coefficients.AddAdjoint(cone.View(output), target);
        }
    }

    /// <summary>target += G*(output) + Kw − qτ.</summary>
    public void AddEquations(Point point, Span<double> target)
    {
        var w = point.Unknowns.Span;
        AddAdjoint(point.Output, target);
        Vectors.Add(target, -point.Tau, Program.Cost);
        foreach (ref readonly var entry in Program.Equalities.AsSpan())
        {
            target[entry.Variable] += entry.Re * w[entry.Row];
            target[entry.Row] -= entry.Re * w[entry.Variable];
        }
    }

    /// <summary>The primal and the dual objective, times τ and without the offset.</summary>
    public (double Primal, double Dual) Objectives(Point point)
    {
        ReadOnlySpan<double> q = Program.Cost, w = point.Unknowns.Span;
        int n = Program.PrimalCount;
        double primal = Vectors.Dot(q[..n], w[..n]), dual = -Vectors.Dot(q[n..], w[n..]);
        foreach (var cone in Cones)
        {
            var (ofSlack, ofMultiplier) = cone.Constant.Dot(cone.View(point.Output), cone.Split);
            (primal, dual) = (primal + ofSlack, dual - ofMultiplier);
        }

        return (primal, dual);
    }

    /// <summary>qᵀw + ⟨g, output⟩ + κ.</summary>
    public double GapEquation(Point point)
    {
        var (primal, dual) = Objectives(point);
        return primal - dual + point.Kappa;
    }
}
