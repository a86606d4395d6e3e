using System.Text;
using Calibration.Records.Files;

namespace Calibration.Records.Grids;

/// <summary>Reads separated text, with any line ends. Rows are numbered as a spreadsheet would show them.</summary>
internal sealed class CsvReader(string text, char separator)
{
    private int position;

    public static Sheet Read(string text, char? separator, int maximumRows)
    {
        if (text.Length > Limits.FileBytes)
        {
            throw Faults.Refusal("", "file.size", Limits.FileBytes >> 20);
        }

        // Excel obeys a first line such as sep=; and does not show it.
        return separator is null && text is ['s', 'e', 'p', '=', var named, '\r' or '\n', .. var rest]
            ? new CsvReader(rest is ['\n', ..] && text[5] == '\r' ? rest[1..] : rest, named).ReadAll(maximumRows)
            : new CsvReader(text, separator ?? Detect(text)).ReadAll(maximumRows);
    }

    // The separator is the one on the most lines. A comma between digits may be a decimal mark, and proves nothing.
    private static char Detect(string text)
    {
        const string Candidates = "\t;,，";
        var (lines, counts, lastLine) = (new int[4], new int[4], new int[4]);
        var (line, quoted) = (1, false);
        for (var i = 0; i < Math.Min(text.Length, 1 << 16); i++)
        {
            quoted = text[i] == '"' ? !quoted && (i == 0 || !char.IsLetterOrDigit(text[i - 1])) : quoted;
            line += !quoted && text[i] is '\r' or '\n' ? 1 : 0;
            var found = quoted ? -1 : Candidates.IndexOf(text[i], StringComparison.Ordinal);
            if (
                found >= 0
                && !(
                    found >= 2 && i > 0 && i + 1 < text.Length && char.IsDigit(text[i - 1]) && char.IsDigit(text[i + 1])
                )
            )
            {
                lines[found] += lastLine[found] == line ? 0 : 1;
                lastLine[found] = line;
                counts[found]++;
            }
        }

        var best = Enumerable.Range(0, 3).MaxBy(index => (lines[index], counts[index]));
        return lines[best] == 0 && lines[3] > line / 2 ? '，'
            : lines[best] == 0 ? ','
            : Candidates[best];
    }

    private Sheet ReadAll(int maximumRows)
    {
        var sheet = new SheetBuilder(maximumRows);
        for (var (row, column) = (1, 1); position < text.Length; position++)
        {
            sheet.Add(Cell.Typed(row, column, ReadField(new(row, column, ""))));
            if (position < text.Length && text[position] == separator)
            {
                column++;
                continue;
            }

            position += text.AsSpan(position).StartsWith("\r\n") ? 1 : 0;
            (row, column) = (row + 1, 1);
        }

        return sheet.Finish("");
    }

    private string ReadField(Cell place)
    {
        var start = position + Math.Max(0, text.AsSpan(position).IndexOfAnyExcept(' '));
        if (text[start] != '"')
        {
            return ReadBare();
        }

        var field = new StringBuilder();
        for (position = start; position < text.Length && text[position] == '"'; )
        {
            var close = text.IndexOf('"', position + 1);
            if (close < 0)
            {
                throw Faults.Refusal("", "cell.at", place.Address, Faults.Texts.Get("file.quote"));
            }

            // A doubled quote closes one piece and opens the next, whose opening quote is kept.
            var from = position == start ? position + 1 : position;
            field.Append(text, from, close - from);
            position = close + 1;
        }

        // A lost closing quote would otherwise swallow the rows down to the next quote.
        var after = ReadBare().TrimEnd();
        return after.Length > 0 && field.ToString().AsSpan().ContainsAny('\r', '\n')
            ? throw Faults.Refusal("", "cell.at", place.Address, Faults.Texts.Get("file.quote"))
            : field.Append(after).ToString();
    }

    private string ReadBare()
    {
        var length = text.AsSpan(position).IndexOfAny(separator, '\r', '\n');
        var start = position;
        position = length < 0 ? text.Length : start + length;
        return text[start..position];
    }
}
