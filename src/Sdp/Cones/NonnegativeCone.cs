using SparrowSdp.Sdp.Dense;
using SparrowSdp.Sdp.Kkt;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.Cones;

/// <summary>Scalar inequalities, where W = diag(output / input).</summary>
internal sealed class NonnegativeCone(MixedBlock block, int offset, Workspace workspace) : BarrierCone(block, offset, workspace)
{
    private readonly RowProducts products = new(block.Data.Terms, block.Data.Cone.Size, workspace);
    private readonly double[] ratio = new double[block.Data.Cone.Size], inverse = new double[block.Data.Cone.Size];

    public override bool TryLinearize(Point point)
    {
        Span<double> input = Stretch(point.Input), output = Stretch(point.Output);
        bool inside = true;
        for (int i = 0; i < ratio.Length; i++)
        {
            inverse[i] = 1 / input[i];
            ratio[i] = output[i] * inverse[i];
            inside &= input[i] > 0 && output[i] > 0;
        }

        return inside;
    }

    public override void AddToSystem(MatrixView system) => products.AddTo(system, ratio);

    public override void Respond(Flat input, Flat output)
    {
        Span<double> from = Stretch(input), to = Stretch(output);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = -ratio[i] * from[i];
        }
    }

    public override void Correct(double mu, Point predictor, Flat output)
    {
        Span<double> a = Stretch(predictor.Input), b = Stretch(predictor.Output), to = Stretch(output);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = (mu - a[i] * b[i]) * inverse[i];
        }
    }

    public override double LongestStep(Point point, Point direction, double limit, StepSearch search) => RatioTest(
        Stretch(point.Output), Stretch(direction.Output), RatioTest(Stretch(point.Input), Stretch(direction.Input), limit));

    /// <summary>The longest step up to the limit that keeps every value nonnegative.</summary>
    public static double RatioTest(ReadOnlySpan<double> values, ReadOnlySpan<double> changes, double limit)
    {
        for (int i = 0; i < values.Length; i++)
        {
            limit = values[i] + limit * changes[i] < 0 ? -values[i] / changes[i] : limit;
        }

        return limit;
    }
}
