using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SparrowSdp.Sdp.Conic;

/// <summary>
/// One number of a variable's coefficient in a cone. Row ≤ Column, and an entry off the diagonal stands for its conjugate
/// below the diagonal too. Vector cones are laid out as diagonals: Row = Column. It is packed, since entries are most of the
/// memory of a large program.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Entry(int Variable, int Row, int Column, double Re, double Im = 0)
{
    /// <summary>The <see cref="Variable"/> of an entry of the constant term.</summary>
    public const int Constant = -1;

    public Complex Value => new(Re, Im);

    /// <summary>The larger part, which is the modulus to within √2.</summary>
    public double Size => double.MaxNative(Math.Abs(Re), Math.Abs(Im));

    /// <summary>How often the entry counts in an inner product.</summary>
    public int Weight => Row == Column ? 1 : 2;

    /// <summary>The entry that puts <paramref name="value"/> at (row, column), on either side of the diagonal.</summary>
    public static Entry At(int variable, int row, int column, Complex value) => row <= column
        ? new(variable, row, column, value.Real, row == column ? 0 : value.Imaginary)
        : new(variable, column, row, value.Real, -value.Imaginary);

    /// <summary>The entry that stands for the Hermitian part of <paramref name="value"/> placed at (row, column) alone.</summary>
    public static Entry HermitianPart(int variable, int row, int column, Complex value) =>
        At(variable, row, column, row == column ? value : 0.5 * value);

    /// <summary>The order of a block's entries: by variable, then column, then row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Precedes(in Entry other) => Variable != other.Variable ? Variable < other.Variable
        : Column != other.Column ? Column < other.Column
        : Row < other.Row;
}
