namespace Calibration.Contracts.Definitions.Source;

/// <summary>A table that is typed as it is printed: a line of headings, then rows, with bars between the cells.</summary>
internal sealed record SourceTable(IReadOnlyList<SourceText> Headings, IReadOnlyList<IReadOnlyList<SourceText>> Rows)
{
    public static bool IsDash(SourceText cell) => cell.Text is "-" or "—" or "–" or "/";

    /// <summary>The table in a node; null if there is none. A row of the wrong length is noted and left out.</summary>
    public static SourceTable? Read(SourceNode? node, MistakeLog log)
    {
        if (node.AsText(log) is not { } block)
        {
            return null;
        }

        var lines = block
            .Text.Split('\n')
            .Select((line, index) => new SourceText(block.Line + index, line.Split('#')[0].Trim()))
            .Where(line => !IsRule(line.Text))
            .Select(line => Cells(line, log))
            .ToList();
        if (lines is not [{ Count: >= 2 } headings, _, ..])
        {
            log.Add(block.Line, "table.shape");
            return null;
        }

        foreach (var row in lines.Where(row => row.Count != headings.Count))
        {
            log.Add(row[0].Line, "table.cells", row.Count, headings.Count);
        }

        return new(headings, [.. lines.Skip(1).Where(row => row.Count == headings.Count)]);
    }

    private static bool IsRule(string line) => line.All(character => character is '-' or '|' or ' ' or ':');

    private static List<SourceText> Cells(SourceText line, MistakeLog log)
    {
        if (line.Text.Contains('｜', StringComparison.Ordinal))
        {
            log.Add(line.Line, "wide_sign", "｜", "|");
        }

        var cells = line.Text.Trim('|', '｜').Split('|', '｜');
        return [.. cells.Select(cell => new SourceText(line.Line, cell.Trim()))];
    }
}
