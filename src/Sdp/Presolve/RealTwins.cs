using System.Numerics;
using SparrowSdp.Numerics.Dense;
using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Presolve;

/// <summary>
/// Finds real blocks [A −B; B A] that stand for Hermitian ones A + iB, and goes back to those. Tools for real solvers write every
/// complex LMI so. The Hermitian block takes half the arithmetic, its cliques share half as many entries, and its multiplier is
/// unique where that of the twin is not.
/// </summary>
internal sealed class RealTwins : IReduction<ConicData, ConicPoint>
{
    private readonly Pairing?[] pairings;

    private RealTwins(ConicData data, Pairing?[] pairings)
    {
        this.pairings = pairings;
        Reduced = data with { Blocks = [.. data.Blocks.Zip(pairings, (block, pairing) => pairing?.Fold(block) ?? block)] };
    }

    public ConicData Reduced { get; }

    /// <summary>The reduction, or null if no block is a twin.</summary>
    public static RealTwins? Of(ConicData data)
    {
        var pairings = Array.ConvertAll(data.Blocks, PairingOf);
        return Array.Exists(pairings, pairing => pairing is not null) ? new RealTwins(data, pairings) : null;
    }

    /// <summary>The inner product of two twins is twice that of the Hermitian matrices, so the multiplier is halved.</summary>
    public ConicPoint Restore(ConicPoint point, Workspace scratch) => point with
    {
        S = [.. point.S.Zip(pairings, (slack, pairing) => pairing?.Unfold(slack, 1) ?? slack)],
        Z = [.. point.Z.Zip(pairings, (multiplier, pairing) => pairing?.Unfold(multiplier, 0.5) ?? multiplier)],
    };

    private static Pairing? PairingOf(ConeBlock block)
    {
        if (block.Cone.Kind != ConeKind.Symmetric || block.Cone.Size % 2 != 0 || block.Basis.Length > 0)
        {
            return null;
        }

        int order = block.Cone.Size / 2;
        Pairing[] usual = [new(order, Step: 1, Offset: order), new(order, Step: 2, Offset: 1)];
        return Array.Find(usual, pairing => pairing.Fits(block.Constant) && pairing.Fits(block.Terms));
    }

    /// <summary>Row i of a Hermitian matrix has its real part in row i · Step, and its imaginary part Offset further.</summary>
    private sealed record Pairing(int Order, int Step, int Offset)
    {
        /// <summary>Whether every entry has its exact partner: the same in the other copy of A, or its negative in B.</summary>
        public bool Fits(Entry[] entries)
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

        public ConeBlock Fold(ConeBlock twin) =>
            ConeBlock.From(new Cone(ConeKind.Hermitian, Order), Fold(twin.Constant), Fold(twin.Terms));

        /// <summary>The twin of a multiple of a Hermitian value.</summary>
        public ConeValue Unfold(ConeValue value, double factor)
        {
            var twin = new ConeValue(new Cone(ConeKind.Symmetric, 2 * Order));
            for (int j = 0; j < Order; j++)
            {
                ReadOnlySpan<double> a = value.Re.AsSpan(j * Order, Order), b = value.Im.AsSpan(j * Order, Order);
                Span<double> left = twin.Re.AsSpan(j * Step * 2 * Order), right = left[(Offset * 2 * Order)..];
                for (int i = 0; i < Order; i++)
                {
                    left[i * Step] = right[i * Step + Offset] = factor * a[i];
                    left[i * Step + Offset] = factor * b[i];
                    right[i * Step] = -factor * b[i];
                }
            }

            return twin;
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
    }

    private readonly struct PlaceOf(Entry sought) : IComparable<Entry>
    {
        public int CompareTo(Entry other) => sought.Precedes(other) ? -1 : other.Precedes(sought) ? 1 : 0;
    }
}
