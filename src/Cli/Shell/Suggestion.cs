namespace SparrowSdp.Cli.Shell;

/// <summary>Guesses what a mistyped word was meant to be.</summary>
internal static class Suggestion
{
    /// <summary>" Did you mean 'x'?", with its leading space, or nothing when no known word is close.</summary>
    public static string For(string word, IEnumerable<string> known)
    {
        var typed = Essence(word);
        var closest = known
            .Select(candidate => (Word: candidate, Essence: Essence(candidate)))
            .Select(candidate => (candidate.Word, candidate.Essence, Edits: Edits(typed, candidate.Essence)))
            .Where(candidate => candidate.Edits <= Math.Max(1, typed.Length / 3) || Overlap(typed, candidate.Essence))
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => candidate.Word)
            .FirstOrDefault();
        return closest is null ? "" : $" Did you mean '{closest}'?";
    }

    /// <summary>Says that a word is none of the known ones, and lists them.</summary>
    public static string Unknown(string word, IReadOnlyList<string> known) =>
        $"'{word}' is unknown.{For(word, known)} Choose from {string.Join(", ", known)}.";

    private static string Essence(string word) => string.Concat(word.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static bool Overlap(string typed, string known) =>
        typed.Length >= 3
        && (known.Contains(typed, StringComparison.Ordinal) || typed.StartsWith(known, StringComparison.Ordinal));

    // Levenshtein's distance, with a swap of neighbours as one edit.
    private static int Edits(string a, string b)
    {
        var d = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                d[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(d[i - 1, j], d[i, j - 1]) + 1, d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
                }
            }
        }

        return d[a.Length, b.Length];
    }
}
