namespace SparrowSdp.Sparrow.Numerics;

/// <summary>
/// A scope whose matrices end with it. Each <see cref="ComplexMatrix"/> that this thread makes inside borrows its memory, and
/// throws if it is used afterwards. A search makes hundreds of small temporaries, and in a batch the collection of such garbage
/// stops every thread.
/// </summary>
internal readonly ref struct Temporaries
{
    // In doubles. The work on a longer matrix dwarfs its allocation, and a thread keeps a megabyte at most.
    private const int LongestBorrowed = 1 << 12, MostKept = 1 << 17;

    [ThreadStatic]
    private static Lender? lender;

    private readonly int firstLoan;

    private Temporaries(int firstLoan) => this.firstLoan = firstLoan;

    public static Temporaries Begin() => new((lender ??= new Lender()).Open());

    /// <summary>Zeros for a new matrix.</summary>
    public static double[] Zeros(ComplexMatrix owner, int length) =>
        lender is { IsOpen: true } open ? open.Lend(owner, length) : new double[length];

    public void Dispose() => lender!.Close(firstLoan);

    private sealed class Lender
    {
        private readonly Stack<double[]>?[] spares = new Stack<double[]>?[(LongestBorrowed / (2 * Simd.Width)) + 1];
        private readonly List<ComplexMatrix> borrowers = [];
        private int depth, kept;

        public bool IsOpen => depth > 0;

        public int Open()
        {
            depth++;
            return borrowers.Count;
        }

        public double[] Lend(ComplexMatrix owner, int length)
        {
            // Long matrices are listed too, so that one which outlives its scope fails at every size.
            borrowers.Add(owner);
            if (length > LongestBorrowed || !SparesOf(length).TryPop(out var spare))
            {
                return new double[length];
            }

            kept -= length;
            Array.Clear(spare);
            return spare;
        }

        public void Close(int firstLoan)
        {
            for (int i = firstLoan; i < borrowers.Count; i++)
            {
                if (borrowers[i].Surrender() is { Length: <= LongestBorrowed } memory)
                {
                    Keep(memory);
                }
            }

            borrowers.RemoveRange(firstLoan, borrowers.Count - firstLoan);
            depth--;
        }

        private void Keep(double[] memory)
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
        private Stack<double[]> SparesOf(int length) => spares[length / (2 * Simd.Width)] ??= new Stack<double[]>();
    }
}
