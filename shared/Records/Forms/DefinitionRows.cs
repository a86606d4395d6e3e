using System.Buffers.Text;
using Calibration.Contracts.V1;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Google.Protobuf;

namespace Calibration.Records.Forms;

/// <summary>
/// A record's pinned definition, below its form. It is in base64, since a spreadsheet would change the spaces that its
/// hash covers.
/// </summary>
internal static class DefinitionRows
{
    private const string Mark = "definition=";
    private const int RowLength = 1000;

    public static IEnumerable<string> Write(PinnedDefinition? definition) =>
        definition is null
            ? []
            : Base64Url
                .EncodeToString(definition.ToByteArray())
                .Chunk(RowLength)
                .Select(piece => Mark + new string(piece));

    /// <summary>The definition that a sheet carries; null if it carries none.</summary>
    public static PinnedDefinition? Read(GridSheet sheet)
    {
        var cells = sheet.Rows.SelectMany(row => row.Cells).Where(IsPiece).ToList();
        try
        {
            var text = string.Concat(cells.Select(cell => cell.Text[Mark.Length..]));
            return cells.Count == 0 ? null : PinnedDefinition.Parser.ParseFrom(Base64Url.DecodeFromChars(text));
        }
        catch (Exception error) when (error is FormatException or InvalidProtocolBufferException)
        {
            throw Faults.Refusal("definition", "cell.at", cells[0].Address, Faults.Texts.Get("form.definition"));
        }
    }

    public static GridSheet Without(GridSheet sheet) =>
        sheet with
        {
            Rows = [.. sheet.Rows.Where(row => !row.Cells.Any(IsPiece))],
        };

    public static bool IsPiece(GridCell cell) =>
        cell.Kind == CellKind.Text && cell.Text.StartsWith(Mark, StringComparison.Ordinal);
}
