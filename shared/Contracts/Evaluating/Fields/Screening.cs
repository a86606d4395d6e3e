using Calibration.Contracts.V1;
using Calibration.Metrology;

namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>Refuses the values that are bad in any record, finished or not, and whatever its procedure makes of them.</summary>
internal static class Screening
{
    /// <summary>Notes every bad value, and gives the record's procedure; null if it names none.</summary>
    public static ProcedureInfo? Screen(Record record, Part root)
    {
        var procedure = Procedure(root);
        root.Screen();
        root.RefuseIf(root.Date("date")?.Year is < 1900 or > 2999, "date", "date", record.Date);
        foreach (var role in (ReadOnlySpan<string>)["instrument", "standard", "meter"])
        {
            root[role].Date("validUntil");
            Range(
                root[role]["range"],
                rising: true,
                role == "meter" ? ["mA", "V"] : [.. PressureUnit.All.Select(unit => unit.Symbol)]
            );
        }

        Gravity(root["environment"]["gravity"]);
        if (procedure is not null)
        {
            var body = Record.Descriptor.FindFieldByNumber((int)record.BodyCase) ?? procedure.Body;
            root.RefuseIf(body != procedure.Body, body.JsonName, "body", procedure.Id, procedure.Body.JsonName);
            root.RefuseIf(procedure.IsCalibration && record.Kind != Record.Types.Kind.Unspecified, "kind", "kind");
        }

        return procedure;
    }

    public static ProcedureInfo? Procedure(Part root) =>
        root.Text("procedure") switch
        {
            "" => root.Lack<ProcedureInfo?>("procedure", null),
            var id => Procedures.Find(id)
                ?? root.Refuse<ProcedureInfo?>(
                    "procedure",
                    null,
                    "one_of",
                    id,
                    string.Join(", ", Procedures.All.Select(known => known.Id))
                ),
        };

    public static void Range(Part range, bool rising, string[] units)
    {
        var unit = range.Text("unit");
        range.RefuseIf(unit.Length > 0 && !units.Contains(unit), "unit", "one_of", unit, string.Join(", ", units));
        Ends(range, rising);
    }

    public static void Ends(Part range, bool rising)
    {
        var span = range.Number("upper") - range.Number("lower");
        range.RefuseIf(rising ? span <= 0 : span == 0, "upper", rising ? "above" : "differs", "lower");
    }

    /// <summary>A city that the table lacks is refused unless another way gives the value.</summary>
    public static void Gravity(Part gravity)
    {
        var city = gravity.Text("city");
        gravity.RefuseIf(
            city.Length > 0
                && !gravity.Has("measuredMS2")
                && !gravity.Has("latitudeDeg")
                && LocalGravity.OfCity(city) is null,
            "city",
            "city",
            city
        );
    }
}
