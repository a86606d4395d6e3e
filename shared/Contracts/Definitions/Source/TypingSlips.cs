namespace Calibration.Contracts.Definitions.Source;

/// <summary>Guesses what was meant.</summary>
internal static class TypingSlips
{
    private const int LongestWord = 60;

    /// <summary>The choice that is fewest slips from a word, if that is at most one slip in three letters.</summary>
    public static string? Nearest(string word, IEnumerable<string> choices) =>
        choices
            .Where(choice => word.Length <= LongestWord && choice.Length <= LongestWord)
            .Select(choice => (Choice: choice, Slips: Slips(word.ToUpperInvariant(), choice.ToUpperInvariant())))
            .Where(match => match.Slips <= Math.Max(word.Length, match.Choice.Length) / 3)
            .OrderBy(match => match.Slips)
            .Select(match => match.Choice)
            .FirstOrDefault();

    /// <summary>What a keyboard in English would have typed; the character itself if there is no such twin.</summary>
    public static string Plain(char typed) =>
        typed switch
        {
            >= '！' and <= '～' => ((char)(typed - '！' + '!')).ToString(),
            '\u3000' or '\u00A0' => " ",
            '。' => ".",
            '、' => ",",
            '【' => "[",
            '】' => "]",
            '×' or '·' => "*",
            '÷' => "/",
            '−' or '–' or '—' => "-",
            '≤' => "<=",
            '≥' => ">=",
            '≠' => "<>",
            '℃' => "°C",
            '“' or '”' => "\"",
            _ => typed.ToString(),
        };

    /// <summary>Letters added, dropped, changed or swapped with a neighbour.</summary>
    private static int Slips(string from, string to)
    {
        var slips = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    slips[i, j] = i + j;
                    continue;
                }

                var changed = slips[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
                slips[i, j] = Math.Min(changed, Math.Min(slips[i - 1, j], slips[i, j - 1]) + 1);
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    slips[i, j] = Math.Min(slips[i, j], slips[i - 2, j - 2] + 1);
                }
            }
        }

        return slips[from.Length, to.Length];
    }
}
