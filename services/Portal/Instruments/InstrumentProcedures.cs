using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Procedures.Defined;
using Calibration.Metrology.Texts;
using Calibration.Portal.Shell;

namespace Calibration.Portal.Instruments;

/// <summary>A procedure that an instrument may have, with the words by which a list offers it.</summary>
internal sealed record InstrumentProcedure(ProcedureInfo Info, Text Label);

internal static class InstrumentProcedures
{
    /// <summary>The built-in procedures, the lab's own that are in force, and then the templates that it has not adopted.</summary>
    public static async Task<IReadOnlyList<InstrumentProcedure>> InstrumentProceduresAsync(this CalibrationClient api)
    {
        var listed = await api.LabProcedures.ListLabProceduresAsync(new());
        var usable = listed.Procedures.Select(procedure =>
            Procedures.Of(new() { Procedure = procedure.Id, Definition = procedure.Definition })
        );
        var templates = DefinitionTemplates
            .Ids.Except(listed.Procedures.Select(procedure => procedure.Id))
            .Select(id => DefinedProcedure.Template(id)!);
        return
        [
            .. usable.Select(info => new InstrumentProcedure(info, LabelOf(info))),
            .. templates.Select(info => new InstrumentProcedure(
                info,
                PortalComponent.Texts.Get("import.template", LabelOf(info))
            )),
        ];
    }

    public static InstrumentProcedure? Find(this IEnumerable<InstrumentProcedure> procedures, string id) =>
        procedures.FirstOrDefault(procedure => procedure.Info.Id == id);

    // A regulation goes by its number. A method's id is only ours.
    private static Text LabelOf(ProcedureInfo info) =>
        info.Id.Any(char.IsDigit) ? new($"{info.Id} {info.Name.English}", $"{info.Id} {info.Name.Chinese}") : info.Name;
}
