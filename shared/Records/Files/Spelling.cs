namespace Calibration.Records.Files;

/// <summary>Finds what a misspelt name may have meant. It only ever words a message: nothing is read by a guess.</summary>
internal static class Spelling
{
    public static string? Nearest(string word, IEnumerable<string> names) =>
        word.Length > 60
            ? null
            : names
                .Select(name => (Name: name, Distance: Distance(word.ToUpperInvariant(), name.ToUpperInvariant())))
                .Where(candidate => candidate.Distance <= Math.Max(1, word.Length / 3))
                .OrderBy(candidate => candidate.Distance)
                .FirstOrDefault()
                .Name;

    private static int Distance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1))
                );
            }
        }

        return row[^1];
    }
}
