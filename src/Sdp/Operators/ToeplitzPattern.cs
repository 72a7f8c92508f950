using SparrowSdp.Sdp.Conic;

namespace SparrowSdp.Sdp.Operators;

/// <summary>
/// Rows of a cone that sit at whole-number positions, so that some variables each fill one lag: every pair of rows at that
/// distance, with one value. That is a Toeplitz matrix, or one with rows and columns left out. A two-level Toeplitz matrix
/// with blocks of order m is of the second kind: row i + mj sits at i + (2m − 1)j, so that no two steps (di, dj) share a lag.
/// </summary>
internal sealed record ToeplitzPattern
{
    public const int Absent = int.MinValue;

    /// <summary>Fewer rows than this are Toeplitz by chance, and so many sweeps place the rows of any usual model.</summary>
    private const int FewestRows = 3, MostSweeps = 3;

    // The number of pairs of rows at each lag.
    private readonly int[] pairs;

    private ToeplitzPattern(int[] positions, List<int> rows, ArraySegment<Entry> terms)
    {
        Positions = positions;
        Rows = [.. rows];
        Aperture = positions[rows[^1]] + 1;
        pairs = new int[Aperture];
        for (int j = 0; j < Rows.Length; j++)
        {
            for (int i = 0; i <= j; i++)
            {
                pairs[positions[Rows[j]] - positions[Rows[i]]]++;
            }
        }

        foreach (var run in ConeBlock.Runs(terms))
        {
            (FillsOneLag(run) ? Lagged : Others).Add(run);
        }

        EntryCount = Lagged.Sum(run => (long)run.Count);
    }

    /// <summary>The entries of each variable that fills one lag.</summary>
    public List<ArraySegment<Entry>> Lagged { get; } = [];

    /// <summary>The entries of each other variable.</summary>
    public List<ArraySegment<Entry>> Others { get; } = [];

    /// <summary>The number of entries in <see cref="Lagged"/>.</summary>
    public long EntryCount { get; }

    /// <summary>The position of each row, from 0, or <see cref="Absent"/>.</summary>
    public int[] Positions { get; }

    /// <summary>The rows that have a position.</summary>
    public int[] Rows { get; }

    /// <summary>
    /// Whether the block holds Re T + Im T · Π in place of the Hermitian T that <see cref="Lagged"/> describes, with Π the
    /// reversal.
    /// </summary>
    public bool IsRealForm { get; private init; }

    /// <summary>How much further down the rows lie in the block than in <see cref="Lagged"/>.</summary>
    public int Shift { get; private init; }

    /// <summary>Whether the positions are the same when counted from the other end.</summary>
    public bool IsMirrored =>
        Enumerable.Range(0, Rows.Length).All(i => Positions[Rows[i]] + Positions[Rows[^(i + 1)]] == Aperture - 1);

    /// <summary>The order of the whole Toeplitz matrix.</summary>
    public int Aperture { get; }

    /// <summary>
    /// For each unknown, the diagonal that it fills in the cone where it fills most of one, or 0. Where rows are left out,
    /// another cone that holds the whole matrix shows the lags.
    /// </summary>
    public static int[] GuessLags(IEnumerable<ConeBlock> blocks, int unknowns)
    {
        int[] lags = new int[unknowns], lengths = new int[lags.Length];
        List<(Entry[] Terms, ArraySegment<Entry> Run, int BlockOrder)> levelled = [];
        foreach (var block in blocks)
        {
            var widest = (block.Terms, Run: ArraySegment<Entry>.Empty, BlockOrder: 0);
            for (int start = 0, end; start < block.Terms.Length && block.Cone.IsMatrix; start = end)
            {
                end = ConeBlock.RunEnd(block.Terms, start);
                var (first, last) = (block.Terms[start], block.Terms[end - 1]);
                bool unbroken = last.Row - first.Row == end - start - 1 && last.Column - first.Column == end - start - 1;
                if (unbroken && end - start > Math.Max(1, lengths[first.Variable]))
                {
                    lags[first.Variable] = first.Column - first.Row;
                    lengths[first.Variable] = end - start;
                }

                var run = new ArraySegment<Entry>(block.Terms, start, end - start);
                widest = !unbroken && run.Count > widest.Run.Count && BlockOrder(run) is > 0 and var m
                    ? (block.Terms, run, m)
                    : widest;
            }

            if (widest.BlockOrder > 0)
            {
                levelled.Add(widest);
            }
        }

        foreach (var (terms, run, m) in levelled)
        {
            if (run.Count > lengths[run[0].Variable])
            {
                lengths[run[0].Variable] = run.Count;
                GuessTwoLevels(terms, run[0].Row, run[^1].Column, m, lags);
            }
        }

        return lags;
    }

    /// <summary>Places the rows by following entries of guessed lag from the first, and then checks each variable.</summary>
    public static ToeplitzPattern? Find(ArraySegment<Entry> terms, int order, int[] lags)
    {
        var positions = new int[order];
        positions.AsSpan().Fill(Absent);
        int placed = 0;
        for (int before = -1, sweep = 0; placed > before && sweep < MostSweeps; sweep++)
        {
            before = placed;
            foreach (ref readonly var term in terms.AsSpan())
            {
                int lag = lags[term.Variable];
                ref int row = ref positions[term.Row], column = ref positions[term.Column];
                if (lag > 0 && term.Row < term.Column && (placed == 0 || (row == Absent) != (column == Absent)))
                {
                    row = row != Absent ? row : column != Absent ? column - lag : 0;
                    column = row + lag;
                    placed++;
                }
            }
        }

        List<int> rows = [];
        for (int row = 0, origin = 0; row < order; row++)
        {
            if (positions[row] != Absent)
            {
                origin = rows.Count == 0 ? positions[row] : origin;
                positions[row] -= origin;
                if (rows.Count > 0 && positions[row] <= positions[rows[^1]])
                {
                    return null;
                }

                rows.Add(row);
            }
        }

        return rows.Count < FewestRows ? null : new ToeplitzPattern(positions, rows, terms);
    }

    /// <summary>The pattern of the real form, in which the rows have moved down by so many.</summary>
    public ToeplitzPattern InRealForm(int shift) => this with { IsRealForm = true, Shift = shift };

    /// <summary>
    /// The step (1, 0) of a two-level matrix fills the first superdiagonal but for every m-th place. This is that m, or 0 if the
    /// entries are not of that kind.
    /// </summary>
    private static int BlockOrder(ReadOnlySpan<Entry> run)
    {
        int unbroken = 1;
        while (unbroken < run.Length && run[unbroken].Row == run[0].Row + unbroken)
        {
            unbroken++;
        }

        for (int k = 0; k < run.Length; k++)
        {
            if (run[k].Row != run[0].Row + k + (k / unbroken) || run[k].Column != run[k].Row + 1)
            {
                return 0;
            }
        }

        return run.Length % unbroken == 0 ? unbroken + 1 : 0;
    }

    /// <summary>Sets the lags of the unknowns in a two-level matrix that spans the rows from the first to the last.</summary>
    private static void GuessTwoLevels(Entry[] terms, int first, int last, int m, int[] lags)
    {
        int Position(int row) => ((row - first) % m) + ((2 * m - 1) * ((row - first) / m));
        foreach (var run in ConeBlock.Runs(terms))
        {
            if (run[0].Row >= first && run[^1].Column <= last)
            {
                lags[run[0].Variable] = Position(run[0].Column) - Position(run[0].Row);
            }
        }
    }

    private bool FillsOneLag(ReadOnlySpan<Entry> run)
    {
        var first = run[0];
        int lag = Positions[first.Column] - Positions[first.Row];
        foreach (ref readonly var entry in run)
        {
            int row = Positions[entry.Row], column = Positions[entry.Column];
            if (row == Absent || column == Absent || column - row != lag || entry.Re != first.Re || entry.Im != first.Im)
            {
                return false;
            }
        }

        return run.Length == pairs[lag];
    }
}
