using SparrowSdp.Sdp.Cones;
using SparrowSdp.Sdp.Dense;
using SparrowSdp.Sdp.Kkt;
using SparrowSdp.Sdp.Presolve;

namespace SparrowSdp.Sdp.InteriorPoint;

/// <summary>Mehrotra's predictor-corrector method on the homogeneous embedding.</summary>
internal static class PredictorCorrector
{
    private static StepSearch Rough => new(0.5);

    private static StepSearch Fine => new(0.15);

    public static ConicSolution Solve(Presolver presolved, Limits limits, Workspace workspace)
    {
        var embedding = new Embedding(presolved.Program, workspace);
        var scaling = new Scaling(presolved.Program);
        Point point = embedding.Start(scaling), predictor = embedding.NewPoint(), direction = embedding.NewPoint();
        var residuals = new Residuals(embedding, scaling);
        var newton = new NewtonSystem(embedding, residuals, point);
        var termination = new Termination(presolved, embedding, scaling, limits);

        for (double step = 0; ; point.Add(step, direction))
        {
            residuals.Update(point);
            if (termination.Check(point, residuals, step) is { } solution)
            {
                return solution;
            }

            if (!newton.TryFactor())
            {
                return termination.GiveUp(point);
            }

            // The further the predictor can go, the less the corrector has to centre.
            newton.Predict(predictor);
            double reach = LongestStep(embedding, point, predictor, 1, Rough);
            newton.Correct(Math.Pow(1 - reach, 3), predictor, direction);

            // Stop short of the boundary, the more so when progress is slow.
            double longest = LongestStep(embedding, point, direction, 1.01, Fine);
            step = longest * (0.9 + (0.99 - 0.9) * Math.Min(longest, 1));
        }
    }

    private static double LongestStep(Embedding embedding, Point point, Point direction, double limit, StepSearch search)
    {
        limit = NonnegativeCone.RatioTest([point.Tau, point.Kappa], [direction.Tau, direction.Kappa], limit);
        foreach (var cone in embedding.Cones)
        {
            limit = cone.LongestStep(point, direction, limit, search);
        }

        return limit;
    }
}
