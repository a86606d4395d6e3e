using System.Text.Json;
using Calibration.Contracts.Client;
using Calibration.Metrology;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Calibration.Registry.Entries;
using Calibration.Registry.Preparation;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Instruments;

/// <summary>An instrument may be of any kind, whether or not the lab can verify it.</summary>
internal sealed class InstrumentValidator : AbstractValidator<InstrumentDetails>
{
    public static InstrumentValidator Instance { get; } = new();

    public InstrumentValidator()
    {
        RuleFor(instrument => instrument.Device).Required().IsNameplate(anyUnit: true, needsSerial: false);
        RuleFor(instrument => instrument.Device.Serial)
            .Required()
            .When(instrument => instrument.Device is not null && string.IsNullOrWhiteSpace(instrument.AssetNumber));
        RuleFor(instrument => instrument.Device.Range.Unit)
            .Must(IsSpeltRightly)
            .Because(Texts.Get("import.unit_spelling", Devices.PressureUnits))
            .When(instrument => instrument.Device?.Range is not null);
        RuleFor(instrument => instrument.AssetNumber).AtMost(100);
        RuleFor(instrument => instrument.Location).AtMost(200);
        RuleFor(instrument => instrument.IntervalMonths).Months().When(instrument => instrument.HasIntervalMonths);
    }

    /// <summary>Refuses a request's details with all their faults, those that depend on the lab's procedures too.</summary>
    public static void Check(InstrumentDetails details, KnownProcedures procedures)
    {
        var faults = Instance
            .Validate(details)
            .Errors.ConvertAll(failure => new FieldError(PathOf(failure.PropertyName), (Text)failure.CustomState));
        faults.AddRange(procedures.Faults(details.Procedure, "details.procedure"));
        if (details.Settings is { } settings && !DefaultSettings.AreFor(settings, procedures.Find(details.Procedure)))
        {
            faults.Add(new("details.settings", Texts.Get("fault.settings")));
        }

        RefuseIfAny(faults);
    }

    public static void RefuseIfAny(IEnumerable<FieldError> faults)
    {
        if (faults.Any())
        {
            throw RefusalException.Of(
                StatusCode.InvalidArgument,
                "INVALID_REQUEST",
                [.. faults.DistinctBy(fault => fault.Field)]
            );
        }
    }

    private static string PathOf(string property) =>
        string.Join('.', property.Split('.').Select(JsonNamingPolicy.CamelCase.ConvertName).Prepend("details"));

    // Under mpa or 兆帕 an instrument would measure some unknown quantity, and could not be verified.
    private static bool IsSpeltRightly(string unit)
    {
        if (PressureUnit.Find(unit) is not null)
        {
            return true;
        }

        var meant = Cells.Parse(unit, MeasuringRange.Descriptor.Fields[MeasuringRange.UnitFieldNumber]).Value as string;
        return PressureUnit.Find(meant) is null
            && !unit.Equals(PressureUnit.MPa.Symbol, StringComparison.OrdinalIgnoreCase);
    }
}
