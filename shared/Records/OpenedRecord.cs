using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records.Files;

namespace Calibration.Records;

/// <summary>A record that was read from a file, and where on its sheet each field was.</summary>
/// <param name="Record">The record.</param>
/// <param name="Cells">A cell's address by its field's JSON path, for empty boxes too. It is empty for JSON.</param>
public sealed record OpenedRecord(Record Record, IReadOnlyDictionary<string, string> Cells)
{
    /// <summary>The cell of a field, such as <c>redOil.readings[3].indication</c>, or the first cell of a message or list; null if it has none.</summary>
    public string? CellOf(string field) =>
        Cells.GetValueOrDefault(field)
        ?? Cells
            .Where(cell =>
                cell.Key.StartsWith(field, StringComparison.Ordinal)
                && cell.Key.AsSpan(field.Length) is ['.' or '[', ..]
            )
            .Select(cell => cell.Value)
            .MinBy(address => (RowOf(address).Length, RowOf(address), address.Length, address));

    /// <summary>The same refusal, with the cell before each cause.</summary>
    public RecordException Locate(RecordException refusal) =>
        new([
            .. refusal.Faults.Select(fault =>
                CellOf(fault.Field) is { } cell
                    ? fault with
                    {
                        Cause = Faults.Texts.Get("cell.at", cell, fault.Cause),
                    }
                    : fault
            ),
        ]);

    /// <summary>Does something with the record, such as evaluating it. If that refuses fields, the refusal names their cells.</summary>
    public T Use<T>(Func<Record, T> use)
    {
        try
        {
            return use(Record);
        }
        catch (RecordException refusal)
        {
            throw Locate(refusal);
        }
    }

    private static string RowOf(string address) => string.Concat(address.Where(char.IsAsciiDigit));
}
