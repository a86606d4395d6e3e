using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Forms;

/// <summary>
/// A procedure's record form, which the workbook, CSV, the portal and the original record all render. Every field of a record has
/// one box on it, but for the pinned definition. Sections and labels are the same for any record: only what is needed differs.
/// </summary>
internal sealed record RecordForm(ProcedureInfo Procedure, Text Title, IReadOnlyList<FormSection> Sections)
{
    /// <summary>The plan by which its parts are needed; null if the record cannot be planned yet.</summary>
    public Plan? Plan { get; init; }

    /// <summary>The sections, with the tables of each group after it.</summary>
    public IEnumerable<FormSection> AllSections =>
        Sections.SelectMany(section => section is FormGroup group ? [section, .. group.Tables] : new[] { section });

    public IEnumerable<FormBox> Boxes => AllSections.SelectMany(section => section.Boxes);
}
