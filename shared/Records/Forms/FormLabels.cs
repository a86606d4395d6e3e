using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Forms;

/// <summary>The titles and labels by which one procedure's sheets are read.</summary>
internal sealed class FormLabels(RecordForm form)
{
    private static readonly ConditionalWeakTable<ProcedureInfo, FormLabels> Known = [];
    private readonly ConcurrentDictionary<string, SectionLabels> bySection = new();
    private readonly ILookup<string, FormSection> byTitle = form
        .AllSections.SelectMany(section => section.Titles.Select(title => (Key: Typing.Key(title), Section: section)))
        .ToLookup(entry => entry.Key, entry => entry.Section);

    public RecordForm Form => form;

    public SectionLabels this[FormSection section] => bySection.GetOrAdd(section.Id, id => new(form, id));

    /// <summary>Labels are the same for any record, so those of a blank form serve for all.</summary>
    public static FormLabels Of(ProcedureInfo procedure) =>
        Known.GetValue(procedure, static procedure => new(procedure.Form(new Record { Procedure = procedure.Id })));

    /// <summary>Whether a cell is in brackets, as a section's title is.</summary>
    public static bool LooksLikeTitle(GridCell cell) =>
        cell is { Kind: CellKind.Text, Text: ['[' or '【' or '［', .., ']' or '】' or '］'] };

    /// <summary>Whether a cell is a note for people, such as a hint.</summary>
    public static bool IsNote(GridCell cell)
    {
        var colon = cell.Text.IndexOfAny([':', '：']);
        return cell.Kind == CellKind.Text
            && (
                cell.Text.StartsWith("# ", StringComparison.Ordinal)
                || colon > 0 && Synonyms.Match("words.note", cell.Text[..colon])
            );
    }

    /// <summary>The section that a text is the title of, with or without brackets.</summary>
    public FormSection? Titled(string text) => byTitle[Typing.Key(text)].FirstOrDefault();

    /// <summary>Whether a text would be taken for something else than a value of its section.</summary>
    public bool IsMistakable(string text, FormSection section)
    {
        var cell = new GridCell(1, 1, text);
        return LooksLikeTitle(cell)
            || IsNote(cell)
            || this[section].Find(cell).Known
            || section is not FormTable && this[section].IsMisspelt(cell)
            || Synonyms.Match("words.total", text)
            || Synonyms.Match("words.unmeasured", text);
    }
}
