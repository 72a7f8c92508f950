using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using SparrowSdp.Sparrow.Studies;

namespace SparrowSdp.Sparrow;

/// <summary>
/// Runs a <see cref="Sparrow.Scenario"/>. A trial depends on nothing but the scenario and its own number, so the statistics are
/// the same to the last bit however the trials are divided among threads, processes and sittings.
/// </summary>
public sealed class Study
{
    /// <summary>Every estimate and time is kept until the end, and this many take 2 GB.</summary>
    private const long MostNumbers = 250_000_000;

    /// <summary>Every point keeps the positions of its array, and this many take 80 MB.</summary>
    private const int MostPositions = 10_000_000;

    private readonly StudyPoint[] points;

    /// <summary>Checks the scenario at every point.</summary>
    /// <exception cref="ArgumentException">The scenario is not valid; the message says why.</exception>
    public Study(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        var scene = scenario.Scene;
        Scenario = scenario with
        {
            Scene = scene with
            {
                Positions = [.. scene.Positions],
                Frequencies = [.. scene.Frequencies],
                Geometry = scene.Geometry is null ? null : [.. scene.Geometry],
                Directions = [.. scene.Directions],
                Powers = scene.Powers is null ? null : [.. scene.Powers],
            },
            Values = [.. scenario.Values],
            Methods = [.. scenario.Methods],
        };
        points = Fault(Scenario) is { } fault
            ? throw new ArgumentException(fault)
            : [.. Scenario.Values.Select(value => new StudyPoint(Scenario, value))];
    }

    /// <summary>The scenario.</summary>
    public Scenario Scenario { get; }

    /// <summary>Runs every trial, by default on all cores, and returns one row for each method and point.</summary>
    public IReadOnlyList<StudyRow> Run(int? threads = null, CancellationToken cancellationToken = default)
    {
        var table = NewTable();
        RunTrials((_, _) => true, table.Add, threads, cancellationToken);
        return table.Rows();
    }

    /// <summary>
    /// Runs a part of the study, for a caller that keeps the trials and passes them to <see cref="Summarize"/>.
    /// </summary>
    /// <param name="wanted">Whether to run a trial, given its point and its number.</param>
    /// <param name="finished">Receives each trial as it ends: in no fixed order, but never two at once.</param>
    /// <param name="threads">The most threads to use. The default is one for each core.</param>
    /// <param name="cancellationToken">Stops the run with an <see cref="OperationCanceledException"/>.</param>
    public void RunTrials(
        Func<int, int, bool> wanted, Action<Trial> finished, int? threads = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(wanted);
        ArgumentNullException.ThrowIfNull(finished);
        ArgumentOutOfRangeException.ThrowIfLessThan(threads ?? 1, 1, nameof(threads));

        // All points advance together, so the share that is done predicts the time that is left.
        var work =
            from number in Enumerable.Range(0, Scenario.Trials)
            from point in Enumerable.Range(0, points.Length)
            where wanted(point, number)
            select (Point: point, Number: number);
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount,
            CancellationToken = cancellationToken,
        };
        var gate = new Lock();
        try
        {
            Parallel.ForEach(Partitioner.Create(work, EnumerablePartitionerOptions.NoBuffering), options, item =>
            {
                var trial = new Trial(item.Point, item.Number, points[item.Point].Run(item.Number, cancellationToken));
                lock (gate)
                {
                    finished(trial);
                }
            });
        }
        catch (AggregateException exception)
        {
            ExceptionDispatchInfo.Throw(exception.InnerExceptions[0]);
        }
    }

    /// <summary>The rows that <see cref="Run"/> would return, from all of the study's trials in any order.</summary>
    /// <exception cref="ArgumentException">A trial is missing or repeated, or does not fit the scenario.</exception>
    public IReadOnlyList<StudyRow> Summarize(IEnumerable<Trial> trials)
    {
        ArgumentNullException.ThrowIfNull(trials);
        var table = NewTable();
        foreach (var trial in trials)
        {
            table.Add(trial);
        }

        return table.Rows();
    }

    internal TrialTable NewTable() => new(Scenario, points);

    private static string? Fault(Scenario s) => s switch
    {
        { Scene.Sources: 0 } => "A study needs at least one source.",
        { Methods.Count: 0 } => "A study needs at least one method.",
        { Values.Count: 0 } => "The sweep needs at least one value.",
        { Trials: < 1 } => "A study needs at least one trial.",
        { GridSize: < 2 or > Limits.GridSize } => $"The grid must have from 2 to {Limits.GridSize} points.",
        { Sweep: SweptQuantity.Separation or SweptQuantity.Correlation, Scene.Sources: 1 } =>
            "A sweep of the separation or the correlation needs at least two sources.",
        { Sweep: SweptQuantity.Sensors, Scene.Geometry: not null } =>
            "A sweep of the number of sensors makes uniform lines. For other geometries, run a study for each.",
        { Sweep: SweptQuantity.Sensors, Scene.Positions.Count: > 0 } =>
            "A sweep of the number of sensors makes its own uniform arrays. Leave the positions out.",
        _ when !Enum.IsDefined(s.Sweep) || !s.Methods.All(Enum.IsDefined) => "The swept quantity or a method does not exist.",
        _ when s.Methods.Distinct().Count() < s.Methods.Count => "A method is listed twice. List each once.",
        _ when s.Values.Distinct().Count() < s.Values.Count => "A swept value is listed twice. List each once.",
        { Sweep: SweptQuantity.Sensors } when s.Values.Sum(Math.Abs) > MostPositions =>
            $"The study is too large: its arrays may have at most {MostPositions} sensors in all. Split the sweep.",
        _ when (double)s.Values.Count * s.Trials * s.Methods.Count * (s.Scene.Sources + s.Scene.Directions.Count + 1)
            > MostNumbers => "The study is too large: points × trials × methods × "
            + $"({(s.Scene.Geometry is null ? "" : "2 × ")}sources + 1) may be at most {MostNumbers}. Split the sweep.",
        _ => null,
    };
}
