using System.Runtime.CompilerServices;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Forms;

/// <summary>
/// A column that a workbook works out, to show a bad reading while it can be taken again. It is never read, and judges nothing.
/// Its formulas are a spreadsheet's. A hole holds a <see cref="FieldPath"/>, a number or another formula; a blank field is an error.
/// </summary>
/// <param name="Label">Its heading, without a unit.</param>
/// <param name="UnitOf">The field whose unit it has; null if it has none.</param>
/// <param name="Value">In a table by stroke, the error of one reading: the difference of the two strokes follows from it.</param>
internal sealed record FormGuide(Text Label, FieldPath? UnitOf, FormattableString Value)
{
    /// <summary>What the reading should be, where that is not its pressure.</summary>
    public FormattableString? Ideal { get; init; }

    /// <summary>The magnitude beyond which the value is shown in red.</summary>
    public FormattableString? Limit { get; init; }

    /// <summary>The error of an instrument that shows a pressure, against the plan's limit at each of its points.</summary>
    public static FormGuide OfIndication(FieldPath indication, FieldPath pressure, FieldPath actualPressure, Plan? plan)
    {
        var points = plan?.Points.Select(point => point.Values).Where(values => values.ContainsKey("mpe")).ToList()
            ?? [];
        return new(
            FormTexts.First("form.guide.error"),
            indication,
            $"{indication}-IFERROR({actualPressure},{pressure})"
        )
        {
            Limit = points.Count == 0 ? null : Lookup(),
        };

        FormattableString Lookup() => $"INDEX({Constants("mpe")},MATCH({pressure},{Constants("pressure")},0))";

        FormattableString Constants(string name) =>
            FormattableStringFactory.Create(
                "{{" + string.Join(',', points.Select((_, index) => $"{{{index}}}")) + "}}",
                [.. points.Select(values => (object)values[name])]
            );
    }
}
