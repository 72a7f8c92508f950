using System.Numerics;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// How the rows of a real block [A −B; B A] pair up, so that it stands for the Hermitian A + iB: its real twin.
/// </summary>
/// <param name="Order">The order of the Hermitian matrix.</param>
/// <param name="Step">Its row i has its real part in row i · Step of the twin.</param>
/// <param name="Offset">The imaginary part lies so many rows further.</param>
internal sealed record TwinPairing(int Order, int Step, int Offset)
{
    /// <summary>The pairing of a block whose data are all twins, in halves or interleaved; otherwise null.</summary>
    public static TwinPairing? Of(ConeBlock block)
    {
        if (block.Cone.Kind != ConeKind.Symmetric || block.Cone.Size % 2 != 0 || block.Basis.Length > 0)
        {
            return null;
        }

        int order = block.Cone.Size / 2;
        TwinPairing[] usual = [new(order, Step: 1, Offset: order), new(order, Step: 2, Offset: 1)];
        return Array.Find(usual, pairing => pairing.Fits(block.Constant) && pairing.Fits(block.Terms));
    }

    /// <summary>The Hermitian block.</summary>
    public ConeBlock Fold(ConeBlock twin) =>
        ConeBlock.From(new Cone(ConeKind.Hermitian, Order), Fold(twin.Constant), Fold(twin.Terms));

    /// <summary>Sets the twin of a multiple of a Hermitian value.</summary>
    public unsafe MatrixView Unfold(MatrixView value, double factor, MatrixView twin)
    {
        for (int j = 0; j < Order; j++)
        {
            double* a = value.Column(j), b = a + value.ImaginaryOffset;
            double* left = twin.Column(j * Step), right = twin.Column(j * Step + Offset);
            for (int i = 0; i < Order; i++)
            {
                left[i * Step] = right[i * Step + Offset] = factor * a[i];
                left[i * Step + Offset] = factor * b[i];
                right[i * Step] = -factor * b[i];
            }
        }

        return twin;
    }

    /// <summary>Whether every entry has its exact partner: the same in the other copy of A, or its negative in B.</summary>
    private bool Fits(Entry[] entries)
    {
        foreach (ref readonly var entry in entries.AsSpan())
        {
            Interruption.Poll(1);
            double value = IsImaginary(entry.Row) == IsImaginary(entry.Column) ? entry.Re : -entry.Re;
            var partner = Entry.At(entry.Variable, Partner(entry.Row), Partner(entry.Column), value);
            int place = entries.AsSpan().BinarySearch(new PlaceOf(partner));
            if (place < 0 || entries[place] != partner)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Every number stands twice in the twin, so each entry gives half of it.</summary>
    private List<Entry> Fold(Entry[] entries) => [.. entries.Select(entry =>
    {
        int turns = (IsImaginary(entry.Row) ? 1 : 0) - (IsImaginary(entry.Column) ? 1 : 0);
        var unit = turns == 0 ? Complex.One : new Complex(0, turns);
        return Entry.At(entry.Variable, Index(entry.Row), Index(entry.Column), 0.5 * entry.Re * unit);
    })];

    private bool IsImaginary(int row) => row / Offset % 2 == 1;

    private int Partner(int row) => IsImaginary(row) ? row - Offset : row + Offset;

    private int Index(int row) => Math.Min(row, Partner(row)) / Step;

    private readonly struct PlaceOf(Entry sought) : IComparable<Entry>
    {
        public int CompareTo(Entry other) => sought.Precedes(other) ? -1 : other.Precedes(sought) ? 1 : 0;
    }
}
