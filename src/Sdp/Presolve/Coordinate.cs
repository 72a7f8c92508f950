using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>One real number of a cone's value: the real or the imaginary part of an entry with Row ≤ Column.</summary>
internal readonly record struct Coordinate(int Row, int Column, bool IsImaginary)
{
    public static Coordinate RealOf(in Entry entry) => new(entry.Row, entry.Column, false);

    public static Coordinate ImaginaryOf(in Entry entry) => new(entry.Row, entry.Column, true);

    /// <summary>The length of an array that <see cref="Index"/> can address.</summary>
    public static int Count(Cone cone) => cone.IsMatrix ? cone.Size * cone.Size : cone.Size;

    /// <summary>
    /// For each coordinate, the number of variables with an entry there, up to 2. Basis vectors are not counted.
    /// </summary>
    public static byte[] CountUsers(ConeBlock block)
    {
        var cone = block.Cone;
        var users = new byte[Count(cone)];
        foreach (ref readonly var term in block.Terms.AsSpan())
        {
            if (term.Column < cone.Size)
            {
                ref byte real = ref users[RealOf(term).Index(cone)], imaginary = ref users[ImaginaryOf(term).Index(cone)];
                real += (byte)(term.Re != 0 && real < 2 ? 1 : 0);
                imaginary += (byte)(term.Im != 0 && imaginary < 2 ? 1 : 0);
            }
        }

        return users;
    }

    /// <summary>Real parts are numbered in the upper triangle, and imaginary parts in the lower.</summary>
    public int Index(Cone cone) => !cone.IsMatrix ? Row : IsImaginary ? Column + Row * cone.Size : Row + Column * cone.Size;

    public double In(ConeValue value) => IsImaginary ? value[Row, Column].Imaginary : value[Row, Column].Real;
}
