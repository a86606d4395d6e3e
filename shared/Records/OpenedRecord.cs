using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Records.Files;

namespace Calibration.Records;

/// <summary>A record that was read from a file, and where on its sheet each field was.</summary>
/// <param name="Record">The record.</param>
/// <param name="Cells">A cell's address by its field's JSON path, for empty boxes too. It is empty for JSON.</param>
public sealed record OpenedRecord(Record Record, IReadOnlyDictionary<string, string> Cells)
{
    /// <summary>Hidden rows that were read, cells of a lab's own layout that were not, and what was assumed. Show these to whoever gave the file.</summary>
    public IReadOnlyList<Finding> Notices { get; init; } = [];

    /// <summary>The form by whose labels it was read; null for JSON.</summary>
    internal RecordForm? Form { get; init; }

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

    /// <summary>The same refusal, with the cell before each cause, or the label that the sheet lacks.</summary>
    public RecordException Locate(RecordException refusal) => new([.. refusal.Faults.Select(Locate)]);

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

    private RecordFault Locate(RecordFault fault)
    {
        if (CellOf(fault.Field) is { } cell)
        {
            return fault with { Cause = Faults.Texts.Get("cell.at", cell, fault.Cause) };
        }

        var path = PathParser.JsonPath(Record.Descriptor, fault.Field);
        var labels =
            from section in Form?.AllSections ?? []
            from box in section.Boxes
            where fault.Missing && !path.Steps.IsEmpty && box.Path.IsWithin(path)
            select fault with
            {
                Cause = Faults.Texts.Get("form.lacks", fault.Cause, box.Label, section.Title),
            };
        return labels.FirstOrDefault(fault);
    }

    private static string RowOf(string address) => string.Concat(address.Where(char.IsAsciiDigit));
}
