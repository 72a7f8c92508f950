using System.Numerics;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Kkt;

/// <summary>The residuals of the embedding's three equations at the current point, and their norms.</summary>
internal sealed unsafe class Residuals
{
    /// <summary>A step cuts the residuals a hundredfold at best, so an error of this part of them does not show.</summary>
    private const double HarmlessPart = 0.003;

    private readonly Embedding embedding;
    private readonly NaturalSizes sizes;

    // For each row of each cone, one over the size of its slack and of its multiplier at the start.
    private readonly double[][] slackWeights, multiplierWeights;

    public Residuals(Embedding embedding, NaturalSizes sizes)
    {
        this.embedding = embedding;
        this.sizes = sizes;
        Affine = embedding.NewConeVector();
        Unknowns = new double[embedding.Order];
        slackWeights = new double[embedding.Cones.Length][];
        multiplierWeights = new double[embedding.Cones.Length][];
        for (int k = 0; k < slackWeights.Length; k++)
        {
            var start = sizes.Affines[k];
            slackWeights[k] = new double[start.Length];
            multiplierWeights[k] = new double[start.Length];
            for (int i = 0; i < start.Length; i++)
            {
                slackWeights[k][i] = i < embedding.Cones[k].Split ? start[i] / sizes.Mu : 1 / start[i];
                multiplierWeights[k][i] = 1 / start[i];
            }
        }
    }

    /// <summary>G(w) + gτ − affine.</summary>
    public Flat Affine { get; }

    /// <summary>G*(complement) + Kw − qτ.</summary>
    public double[] Unknowns { get; }

    /// <summary>qᵀw + ⟨g, complement⟩ + κ.</summary>
    public double Gap { get; private set; }

    /// <summary>Both objectives, times τ and without the offset.</summary>
    public (double Primal, double Dual) Objectives { get; private set; }

    /// <summary>⟨S, Z⟩.</summary>
    public double Complementarity { get; private set; }

    public double Mu { get; private set; }

    /// <summary>The residuals of the constraints on x and S.</summary>
    public Norms Primal { get; private set; }

    /// <summary>The residuals of the constraints on y and Z.</summary>
    public Norms Dual { get; private set; }

    /// <summary>A weighted error of a direction that is small beside the residuals, which fall in step with μ.</summary>
    public double HarmlessError => HarmlessPart * Mu / sizes.Mu;

    /// <summary>Whether <see cref="Affine"/> is so small that a direction need not cut it.</summary>
    public bool IsAffineMet { get; private set; }

    public void Update(Point point)
    {
        Affine.SetSum(point.Affine, -2, point.Affine);
        embedding.AddImage(point.Unknowns.Span, point.Tau, Affine);
        Unknowns.AsSpan().Clear();
        embedding.AddEquations(point, Unknowns);
        Objectives = embedding.Objectives(point);
        Gap = Objectives.Primal - Objectives.Dual + point.Kappa;
        Complementarity = embedding.Complementarity(point);
        Mu = (Complementarity + point.Tau * point.Kappa) / embedding.Degree;

        Norms primal = default, dual = default;
        for (int k = 0; k < slackWeights.Length; k++)
        {
            Measure(k, ref primal, ref dual);
        }

        IsAffineMet = primal.ScaledSquared + dual.ScaledSquared <= HarmlessError * HarmlessError;
        for (int i = 0; i < Unknowns.Length; i++)
        {
            ref var norms = ref i < embedding.Program.PrimalCount ? ref dual : ref primal;
            norms.Add(Unknowns[i] * Unknowns[i], sizes.Weights[i] * sizes.Weights[i]);
        }

        Primal = primal;
        Dual = dual;
    }

    /// <summary>The inner product of two vectors like <see cref="Unknowns"/>, each entry over its natural size.</summary>
    public double WeightedDot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<double> weights = sizes.Weights;
        var (sums, i) = (Vector<double>.Zero, 0);
        for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var weight = Vector.Create(weights[i..]);
            sums += Vector.Create(a[i..]) * weight * (Vector.Create(b[i..]) * weight);
        }

        double sum = Vector.Sum(sums);
        for (; i < a.Length; i++)
        {
            sum += a[i] * weights[i] * (b[i] * weights[i]);
        }

        return sum;
    }

    private void Measure(int k, ref Norms primal, ref Norms dual)
    {
        var cone = embedding.Cones[k];
        var residual = cone.View(Affine);
        for (int column = 0; column < residual.Columns; column++)
        {
            bool isDual = column < cone.Split;
            var weights = isDual ? multiplierWeights[k] : slackWeights[k];
            double* re = residual.Re + (long)column * residual.Stride, im = residual.Im + (long)column * residual.Stride;
            double plain = 0, scaled = 0;
            for (int row = cone.Cone.IsMatrix ? 0 : column; row < column; row++)
            {
                double square = residual.IsComplex ? re[row] * re[row] + im[row] * im[row] : re[row] * re[row];
                plain += square;
                scaled += square * weights[row];
            }

            double diagonal = re[column] * re[column];
            ref var norms = ref isDual ? ref dual : ref primal;
            norms.Add(diagonal, weights[column] * weights[column]);
            norms.PlainSquared += 2 * plain;
            norms.ScaledSquared += 2 * scaled * weights[column];
        }
    }

    /// <summary>The Euclidean norm of some residuals as they stand, and with each over its natural size.</summary>
    public struct Norms
    {
        public double PlainSquared, ScaledSquared;

        public readonly double Plain => Math.Sqrt(PlainSquared);

        public readonly double Scaled => Math.Sqrt(ScaledSquared);

        public void Add(double square, double weight)
        {
            PlainSquared += square;
            ScaledSquared += square * weight;
        }
    }
}
