using SparrowSdp.Sdp.Dense;

namespace SparrowSdp.Sdp.Cones;

/// <summary>A vector in a workspace's memory.</summary>
internal readonly unsafe struct Flat(double* start, int length)
{
    public Flat(Workspace workspace, int length)
        : this(workspace.Allocate(length), length)
    {
    }

    public double* Start { get; } = start;

    public Span<double> Span => new(Start, length);
}

/// <summary>An iterate of the homogeneous embedding, or a direction. It is one vector, so that a step is one operation.</summary>
internal sealed unsafe class Point
{
    private readonly Flat all;

    public Point(Workspace workspace, int coneLength, int unknowns)
    {
        all = new Flat(workspace, 2 * coneLength + unknowns + 2);
        Input = new Flat(all.Start, coneLength);
        Output = new Flat(all.Start + coneLength, coneLength);
        Unknowns = new Flat(all.Start + 2 * coneLength, unknowns);
    }

    public Flat Input { get; }

    public Flat Output { get; }

    /// <summary>w = (x, y).</summary>
    public Flat Unknowns { get; }

    public ref double Tau => ref all.Span[^2];

    public ref double Kappa => ref all.Span[^1];

    public void Add(double factor, Point other) => Vectors.Add(all.Span, factor, other.all.Span);

    public void Clear() => all.Span.Clear();

    public void CopyFrom(Point other) => other.all.Span.CopyTo(all.Span);
}
