using MathNet.Numerics.Statistics;

namespace SparrowSdp.Sparrow.Studies;

/// <summary>
/// Every trial of a study, each in its own place. The statistics are taken only when all are in, so they cannot depend on the
/// order of arrival, and hence not on threads, shards or interruptions.
/// </summary>
internal sealed class TrialTable(Scenario scenario, IReadOnlyList<StudyPoint> points)
{
    private readonly bool[,] present = new bool[points.Count, scenario.Trials];
    private readonly Cell[][] cells =
        [.. points.Select(p => scenario.Methods.Select(_ => new Cell(scenario.Trials, p.Coordinates)).ToArray())];

    public IReadOnlyList<StudyPoint> Points => points;

    public void Add(Trial trial)
    {
        if (Fault(trial) is { } fault)
        {
            throw new ArgumentException($"Trial {trial.Number} of point {trial.Point} {fault}.", nameof(trial));
        }

        present[trial.Point, trial.Number] = true;
        for (var method = 0; method < trial.Outcomes.Count; method++)
        {
            cells[trial.Point][method].Set(trial.Number, trial.Outcomes[method]);
        }
    }

    /// <summary>The estimates of each trial that the method answered.</summary>
    public IEnumerable<double[]> Estimates(int point, int method) => cells[point][method].Estimates;

    /// <summary>The time of each trial that the method answered.</summary>
    public IEnumerable<double> Seconds(int point, int method) => cells[point][method].Seconds;

    /// <summary>One row for each method and point, method by method.</summary>
    public IReadOnlyList<StudyRow> Rows()
    {
        for (var point = 0; point < points.Count; point++)
        {
            for (var number = 0; number < scenario.Trials; number++)
            {
                if (!present[point, number])
                {
                    throw new ArgumentException($"Trial {number} of point {point} is missing.");
                }
            }
        }

        double[] bounds = [.. points.Select(point => point.Bound())];
        return [.. scenario.Methods.SelectMany((_, method) => bounds.Select((bound, point) => Row(point, method, bound)))];
    }

    private StudyRow Row(int point, int method, double bound)
    {
        var cell = cells[point][method];
        var sample = points[point].Errors(cell.Estimates);
        return new StudyRow
        {
            Method = scenario.Methods[method],
            Value = scenario.Values[point],
            Trials = sample.Errors.Count,
            Bias = sample.Bias,
            Deviation = sample.Deviation,
            Rmse = sample.Rmse,
            Resolved = sample.Resolved,
            Bound = bound,
            Seconds = cell.Seconds.Median(),
            Problems = cell.Problems,
            FirstProblem = cell.FirstProblem?.Text,
        };
    }

    private string? Fault(Trial trial)
    {
        if ((uint)trial.Point >= points.Count || (uint)trial.Number >= scenario.Trials)
        {
            return "is not in the scenario";
        }

        if (trial.Outcomes.Count != scenario.Methods.Count || !trial.Outcomes.All(each => Fits(each, points[trial.Point])))
        {
            return "does not fit the scenario's methods and sources";
        }

        return present[trial.Point, trial.Number] ? "is repeated" : null;
    }

    private static bool Fits(TrialOutcome outcome, StudyPoint point) =>
        (outcome.Frequencies.Count == point.Scene.Sources || outcome is { Frequencies.Count: 0, Problem: not null })
        && outcome.Frequencies.All(frequency => Math.Abs(frequency) <= 1)
        && outcome.Seconds >= 0
        && (point.HasDirections && outcome.Frequencies.Count > 0
            ? AreAngles(outcome.Azimuths, point, 360) && AreAngles(outcome.Elevations, point, 90)
            : outcome is { Azimuths: null, Elevations: null });

    private static bool AreAngles(IReadOnlyList<double>? angles, StudyPoint point, double most) =>
        angles?.Count == point.Scene.Sources && angles.All(angle => Math.Abs(angle) <= most);

    /// <summary>One method at one point, in flat arrays: a large study has tens of millions of outcomes.</summary>
    private sealed class Cell(int trials, int width)
    {
        private readonly double[] estimates = new double[trials * width];
        private readonly double[] seconds = new double[trials];

        public int Problems { get; private set; }

        public (int Trial, string Text)? FirstProblem { get; private set; }

        public IEnumerable<double[]> Estimates =>
            Answered.Select(trial => estimates[(trial * width)..((trial + 1) * width)]);

        public IEnumerable<double> Seconds => Answered.Select(trial => seconds[trial]);

        private IEnumerable<int> Answered => Enumerable.Range(0, trials).Where(trial => !double.IsNaN(seconds[trial]));

        public void Set(int trial, TrialOutcome outcome)
        {
            seconds[trial] = outcome.Frequencies.Count > 0 ? outcome.Seconds : double.NaN;
            (outcome.Azimuths?.Concat(outcome.Elevations!) ?? outcome.Frequencies).ToArray().CopyTo(estimates, trial * width);
            if (outcome.Problem is { } text)
            {
                Problems++;
                FirstProblem = FirstProblem?.Trial < trial ? FirstProblem : (trial, text);
            }
        }
    }
}
