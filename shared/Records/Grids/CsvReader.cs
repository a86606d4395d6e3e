using System.Text;
using Calibration.Records.Files;

namespace Calibration.Records.Grids;

/// <summary>Reads separated text, with any line ends. Rows are numbered as a spreadsheet would show them.</summary>
internal sealed class CsvReader(string text, char separator)
{
    private int position;

    public static GridSheet Read(string text, char? separator, int maximumRows) =>
        Read(text, separator, new SheetBuilder(GridLimits.Record(maximumRows)));

    public static GridSheet Read(string text, char? separator, SheetBuilder sheet)
    {
        if (text.Length > sheet.GridLimits.Bytes)
        {
            throw Faults.Refusal("", "file.size", sheet.GridLimits.Bytes >> 20);
        }

        // Excel obeys a first line such as sep=; and does not show it.
        if (separator is null && text is ['s', 'e', 'p', '=', var named, '\r' or '\n', ..])
        {
            var firstLine = text.AsSpan(5).StartsWith("\r\n") ? 7 : 6;
            return new CsvReader(text[firstLine..], named).ReadAll(sheet);
        }

        return new CsvReader(text, separator ?? Detect(text)).ReadAll(sheet);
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
            var betweenDigits = i > 0 && i + 1 < text.Length && char.IsDigit(text[i - 1]) && char.IsDigit(text[i + 1]);
            if (found >= 0 && !(betweenDigits && text[i] is ',' or '，'))
            {
                lines[found] += lastLine[found] == line ? 0 : 1;
                lastLine[found] = line;
                counts[found]++;
            }
        }

        var best = Enumerable.Range(0, 3).MaxBy(index => (lines[index], counts[index]));
        if (lines[best] > 0)
        {
            return Candidates[best];
        }

        return lines[3] > line / 2 ? '，' : ',';
    }

    private GridSheet ReadAll(SheetBuilder sheet)
    {
        for (var (row, column) = (1, 1); position < text.Length; position++)
        {
            sheet.Add(GridCell.Typed(row, column, ReadField(new(row, column, ""))));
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

    private string ReadField(GridCell place)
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
        if (after.Length > 0 && field.ToString().AsSpan().ContainsAny('\r', '\n'))
        {
            throw Faults.Refusal("", "cell.at", place.Address, Faults.Texts.Get("file.quote"));
        }

        return field.Append(after).ToString();
    }

    private string ReadBare()
    {
        var length = text.AsSpan(position).IndexOfAny(separator, '\r', '\n');
        var start = position;
        position = length < 0 ? text.Length : start + length;
        return text[start..position];
    }
}
