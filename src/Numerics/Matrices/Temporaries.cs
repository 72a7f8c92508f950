using System.Runtime.CompilerServices;

namespace SparrowSdp.Numerics;

/// <summary>
/// A scope whose matrices end with it. Each <see cref="ComplexMatrix"/> that this thread makes inside borrows its memory, and
/// throws if it is used afterwards. A small solve makes hundreds of temporaries, whose allocation would take a quarter of its
/// time, and in a batch the collection of such garbage stops every thread.
/// </summary>
internal readonly ref struct Temporaries
{
    // In doubles. The work on a longer matrix dwarfs its allocation, and a thread keeps a megabyte at most.
    private const int LongestBorrowed = 1 << 12, MostKept = 1 << 17;

    // In doubles. A scope keeps its matrices alive, so once it holds this much, further ones are left to the garbage collector.
    private const int MostHeld = MostKept / 2;

    [ThreadStatic]
    private static Lender? lender;

    private readonly int firstLoan, outerRoom;

    private Temporaries(Lender lender)
    {
        firstLoan = lender.Borrowers.Count;
        outerRoom = lender.Room;
        lender.Room = MostHeld;
    }

    public static Temporaries Begin() => new(lender ??= new Lender());

    /// <summary>Zeros for a new matrix.</summary>
    public static double[] Zeros(ComplexMatrix owner, int length) =>
        lender is { Room: > 0 } open ? open.Lend(owner, length) : new double[length];

    /// <summary>Lets a matrix outlive the scope.</summary>
    public void Keep(ComplexMatrix? matrix)
    {
        if (lender!.Borrowers.IndexOf(matrix!, firstLoan) is >= 0 and var loan)
        {
            lender.Borrowers.RemoveAt(loan);
        }
    }

    public void Dispose()
    {
        lender!.Recall(firstLoan);
        lender.Room = outerRoom;
    }

    private sealed class Lender
    {
        private readonly Stack<double[]>?[] spares = new Stack<double[]>?[(LongestBorrowed / (2 * VectorLoops.Width)) + 1];
        private int kept;

        public List<ComplexMatrix> Borrowers { get; } = [];

        /// <summary>The doubles that the innermost scope may still take; zero outside any.</summary>
        public int Room { get; set; }

        public double[] Lend(ComplexMatrix owner, int length)
        {
            // Long matrices are listed too, so that one which outlives its scope fails at every size.
            Borrowers.Add(owner);
            Room -= length + 1;
            if (length > LongestBorrowed || !SparesOf(length).TryPop(out var spare))
            {
                return new double[length];
            }

            kept -= length;
            Clear(spare);
            return spare;
        }

        public void Recall(int firstLoan)
        {
            for (int i = firstLoan; i < Borrowers.Count; i++)
            {
                if (Borrowers[i].Surrender() is { Length: <= LongestBorrowed } memory)
                {
                    Store(memory);
                }
            }

            Borrowers.RemoveRange(firstLoan, Borrowers.Count - firstLoan);
        }

        /// <summary>Most loans are so short that the runtime's call would take longer than the clearing.</summary>
        [MethodImpl(VectorLoops.Kernel)]
        private static void Clear(double[] memory)
        {
            for (int i = 0; i < memory.Length; i += 2 * VectorLoops.Width)
            {
                VectorLoops.Store(memory, i, default);
                VectorLoops.Store(memory, i + VectorLoops.Width, default);
            }
        }

        private void Store(double[] memory)
        {
            // When the store is full, it holds sizes that earlier problems needed.
            if (kept + memory.Length > MostKept)
            {
                Array.Clear(spares);
                kept = 0;
            }

            SparesOf(memory.Length).Push(memory);
            kept += memory.Length;
        }

        /// <summary>A matrix's length is a whole number of pairs of vectors.</summary>
        private Stack<double[]> SparesOf(int length) => spares[length / (2 * VectorLoops.Width)] ??= new Stack<double[]>();
    }
}
