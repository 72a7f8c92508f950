using SparrowSdp.Sparrow;

namespace SparrowSdp.Validation.Paper;

/// <summary>One method in one figure: our value beside each published one.</summary>
internal sealed record Curve(Method Method, CurvePoint[] Points)
{
    /// <summary>The points that we have a value for. An oversampled criterion has none below six snapshots.</summary>
    public int Compared => Points.Count(point => double.IsFinite(point.Ours.Value));

    public int Agreeing => Points.Count(point => point.Agrees);

    /// <summary>Every published curve of a figure, with our value from a point's index and a method's.</summary>
    public static Curve[] All(Scenario scenario, Published published, Func<int, int, Measured> ours) =>
    [
        .. from method in scenario.Methods.Index()
           let points = published.Of(method.Item)
               .Select(p => new CurvePoint(p.X, p.Y, ours(scenario.Values.ToList().IndexOf(p.X), method.Index), scenario.Trials))
               .ToArray()
           where points.Length > 0
           select new Curve(method.Item, points),
    ];
}

/// <summary>A published value and ours, from <paramref name="Trials"/> trials.</summary>
internal sealed record CurvePoint(double X, double Published, Measured Ours, int Trials)
{
    private const double Share = 0.15, StandardErrors = 2, PublishedTrials = 1000;

    /// <summary>
    /// Within 15%, or within two standard errors of the difference, with the paper's spread taken to be like ours.
    /// </summary>
    public bool Agrees => Math.Abs(Ours.Value - Published)
        <= Math.Max(Share * Published, StandardErrors * Ours.StandardError * Math.Sqrt(1 + (Trials / PublishedTrials)));
}
