using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.Procedures.FullPressureArea;
using Calibration.Contracts.Procedures.Jjg159;
using Calibration.Contracts.Procedures.Jjg59;
using Calibration.Contracts.Procedures.Jjg882;
using Calibration.Contracts.Procedures.RedOilManometer;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Evaluating;

/// <summary>The procedures. Services know them only through this list, so a new one changes no service.</summary>
public static class Procedures
{
    /// <summary>Every procedure.</summary>
    public static IReadOnlyList<ProcedureInfo> All { get; } =
    [
        new PistonGaugeProcedure(),
        new DualPistonProcedure(),
        new TransmitterProcedure(calibrates: false),
        new RedOilProcedure(),
        new FullPressureProcedure(),
        new TransmitterProcedure(calibrates: true),
    ];

    /// <summary>The procedure with an id, such as <c>JJG 59-2022</c>, or null if there is none.</summary>
    public static ProcedureInfo? Find(string id) => All.FirstOrDefault(procedure => procedure.Id == id);

    /// <summary>The procedure that a record names.</summary>
    /// <exception cref="RecordException">It names none.</exception>
    public static ProcedureInfo Of(Record record)
    {
        var root = Part.Root(record);
        return Screening.Procedure(root) ?? throw new RecordException(root.Faults);
    }
}
