using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp;

namespace SparrowSdp.Formats.SeDuMi;

/// <summary>Where each entry of SeDuMi's vector c − Aᵀy goes among the cones of a program.</summary>
internal sealed class ConeLayout
{
    private static readonly double RootHalf = Math.Sqrt(0.5);

    private readonly List<Cone> cones = [];
    private readonly List<long> starts = [];
    private readonly HashSet<int> rotated = [];
    private readonly Dictionary<long, (int Cone, int Row)> imaginaryParts = [];

    public ConeLayout(ConeDescription description)
    {
        // The slack of a free variable is zero.
        Append(ConeKind.Zero, description.Free);
        Append(ConeKind.Nonnegative, description.Linear);
        Array.ForEach(description.Quadratic, size => Append(ConeKind.SecondOrder, size));
        rotated.UnionWith(Enumerable.Range(cones.Count, description.Rotated.Length));
        Array.ForEach(description.Rotated, size => Append(ConeKind.SecondOrder, size));
        foreach (var (block, order) in description.Semidefinite.Index())
        {
            Append(Array.BinarySearch(description.ComplexBlocks, block) >= 0 ? ConeKind.Hermitian : ConeKind.Symmetric, order);
        }

        Array.ForEach(description.ComplexX, PlaceImaginaryPart);
    }

    /// <summary>Lays out any cones one after another, with each matrix whole and column by column, as SeDuMi has it.</summary>
    public ConeLayout(IEnumerable<Cone> cones)
    {
        foreach (var cone in cones)
        {
            Append(cone);
        }
    }

    public IReadOnlyList<Cone> Cones => cones;

    /// <summary>The number of entries in the vector.</summary>
    public long Length { get; private set; }

    /// <summary>Whether some datum had an imaginary part where K declares x real, so that it has no effect.</summary>
    public bool DroppedImaginaryPart { get; private set; }

    /// <summary>Adds to the coefficient of a variable, or with none to the constant.</summary>
    public void Add(ConicProgram program, int? variable, long position, Complex value)
    {
        var (cone, offset) = Locate(position);
        var (kind, size) = cones[cone];
        if (kind is ConeKind.Symmetric or ConeKind.Hermitian)
        {
            AddToMatrix(program, variable, cone, (int)(offset % size), (int)(offset / size), value);
            return;
        }

        // 2uv ≥ ‖w‖² is (u + v)/√2 ≥ ‖((u − v)/√2, w)‖.
        if (offset < 2 && rotated.Contains(cone))
        {
            AddToVector(program, variable, cone, 0, RootHalf * value.Real);
            AddToVector(program, variable, cone, 1, (offset == 0 ? RootHalf : -RootHalf) * value.Real);
        }
        else
        {
            AddToVector(program, variable, cone, (int)offset, value.Real);
        }

        if (imaginaryParts.TryGetValue(position, out var place))
        {
            AddToVector(program, variable, place.Cone, place.Row, value.Imaginary);
        }
        else
        {
            DroppedImaginaryPart |= value.Imaginary != 0;
        }
    }

    /// <summary>The way back: the vector whose parts are given cone by cone, such as the multipliers of a solution.</summary>
    public Complex[] Gather(Func<int, Matrix<Complex>> valueOf)
    {
        var parts = cones.Select((_, cone) => valueOf(cone).ToColumnMajorArray()).ToArray();
        var vector = new Complex[Length];
        foreach (var (cone, start) in starts.Index())
        {
            var part = parts[cone];
            Array.Copy(part, 0, vector, start, (cone + 1 < starts.Count ? starts[cone + 1] : Length) - start);
            if (rotated.Contains(cone))
            {
                (vector[start], vector[start + 1]) = (RootHalf * (part[0] + part[1]), RootHalf * (part[0] - part[1]));
            }
        }

        foreach (var (position, place) in imaginaryParts)
        {
            vector[position] = new Complex(vector[position].Real, parts[place.Cone][place.Row].Real);
        }

        return vector;
    }

    private static void AddToVector(ConicProgram program, int? variable, int cone, int row, double value)
    {
        if (variable is { } index)
        {
            program.AddCoefficient(cone, index, row, value);
        }
        else
        {
            program.AddConstant(cone, row, value);
        }
    }

    /// <summary>Only the Hermitian part of a block counts, and the program mirrors what it is given: hence the half.</summary>
    private void AddToMatrix(ConicProgram program, int? variable, int cone, int row, int column, Complex value)
    {
        bool isComplex = cones[cone].Kind == ConeKind.Hermitian;
        DroppedImaginaryPart |= !isComplex && value.Imaginary != 0;
        var part = row == column ? value.Real : 0.5 * (isComplex ? value : value.Real);
        if (variable is { } index)
        {
            program.AddCoefficient(cone, index, row, column, part);
        }
        else
        {
            program.AddConstant(cone, row, column, part);
        }
    }

    private void Append(ConeKind kind, int size) => Append(new Cone(kind, size));

    private void Append(Cone cone)
    {
        if (cone.Size > 0)
        {
            cones.Add(cone);
            starts.Add(Length);
            Length += cone.Kind is ConeKind.Symmetric or ConeKind.Hermitian ? (long)cone.Size * cone.Size : cone.Size;
        }
    }

    private (int Cone, long Offset) Locate(long position)
    {
        int found = starts.BinarySearch(position);
        int cone = found >= 0 ? found : ~found - 1;
        return (cone, position - starts[cone]);
    }

    /// <summary>
    /// Under a norm, an imaginary part lengthens that cone. Anywhere else it is free, in a last cone of its own.
    /// </summary>
    private void PlaceImaginaryPart(int position)
    {
        var (cone, offset) = Locate(position);
        if (cones[cone].Kind != ConeKind.SecondOrder || offset < (rotated.Contains(cone) ? 2 : 1))
        {
            cone = starts.Count;
            cones.AddRange(cones.Count == cone ? [new Cone(ConeKind.Zero, 0)] : []);
        }

        imaginaryParts[position] = (cone, cones[cone].Size);
        cones[cone] = cones[cone] with { Size = cones[cone].Size + 1 };
    }
}
