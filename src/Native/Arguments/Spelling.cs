using System.Text;

namespace SparrowSdp.Native.Arguments;

/// <summary>Options as a program spells them, <c>noise_power</c>, against the tool's <c>--noise-power</c>.</summary>
internal static class Spelling
{
    public static string Keyword(string option) => option.TrimStart('-').Replace('-', '_');

    /// <summary>Whether two names differ only in letter case, hyphens and underscores, as <c>NoisePower</c> does.</summary>
    public static bool AreSame(ReadOnlySpan<char> first, ReadOnlySpan<char> second)
    {
        while (true)
        {
            first = first.TrimStart("-_");
            second = second.TrimStart("-_");
            if (first.IsEmpty || second.IsEmpty || char.ToLowerInvariant(first[0]) != char.ToLowerInvariant(second[0]))
            {
                return first.IsEmpty && second.IsEmpty;
            }

            first = first[1..];
            second = second[1..];
        }
    }

    /// <summary>Respells the options that a message of the tool names: <c>--noise-power</c> as <c>'noise_power'</c>.</summary>
    public static string Respell(string message)
    {
        var result = new StringBuilder(message.Length);
        for (int k = 0; k < message.Length; k++)
        {
            bool startsWord = k == 0 || message[k - 1] is ' ' or '\n' or '"' or '(';
            if (!startsWord || message.AsSpan(k) is not ['-', '-', >= 'a' and <= 'z', ..])
            {
                result.Append(message[k]);
                continue;
            }

            int start = k;
            while (k + 1 < message.Length && message[k + 1] is '-' or (>= 'a' and <= 'z'))
            {
                k++;
            }

            result.Append('\'').Append(Keyword(message[start..(k + 1)])).Append('\'');
        }

        return result.ToString();
    }
}
