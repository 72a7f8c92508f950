using SparrowSdp.Sdp.Dense;

namespace SparrowSdp.Sdp.Cones;

/// <summary>An iterate of the homogeneous embedding, or a direction. It is one vector, so that a step is one operation.</summary>
internal sealed class Point
{
    private readonly Flat all;

    public Point(Workspace workspace, int coneLength, int unknowns)
    {
        all = new Flat(workspace, 2 * coneLength + unknowns + 2);
        (Input, Output) = (all.Slice(0, coneLength), all.Slice(coneLength, coneLength));
        Unknowns = all.Slice(2 * coneLength, unknowns);
    }

    public Flat Input { get; }

    public Flat Output { get; }

    /// <summary>w = (x, y).</summary>
    public Flat Unknowns { get; }

    public ref double Tau => ref all.Span[^2];

    public ref double Kappa => ref all.Span[^1];

    public void Add(double factor, Point other) => all.Add(factor, other.all);

    public void Clear() => all.Clear();

    public void CopyFrom(Point other) => all.CopyFrom(other.all);
}
