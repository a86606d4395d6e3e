using Calibration.Contracts.Api;
using Calibration.Contracts.Evaluating;
using Calibration.Records.Imports;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Registry.Imports;

// An instrument as a ledger's row, and what a row says of an instrument.
internal sealed partial class InstrumentImport
{
    public static DeviceRow RowOf(
        InstrumentState instrument,
        InstrumentResult? result,
        string owner,
        ProcedureInfo? procedure
    )
    {
        var details = instrument.Details;
        result ??= new();
        var device = new Device(details.Device) { Certificate = result.Number, ValidUntil = result.ValidUntil };
        if (result.Values.TryGetValue(AreaName(procedure), out var area))
        {
            (device.Piston ??= new()).A0Cm2 = area;
        }

        if (result.Values.TryGetValue(PistonResultNames.Lambda, out var lambda))
        {
            (device.Piston ??= new()).LambdaPerMpa = lambda;
        }

        return new(device)
        {
            AssetNumber = details.AssetNumber,
            Customer = owner,
            Location = details.Location,
            Procedure = details.Procedure,
            Output = procedure?.Output(details.Settings),
            Mandatory = details.Mandatory,
            IntervalMonths = details.HasIntervalMonths ? details.IntervalMonths : null,
            VerifiedOn = result.Date.Day(),
            VerifiedBy = result.Issuer,
            Verdict = result.Verdict,
            AreaAtLimit = result.Values.TryGetValue(PistonResultNames.ApMax, out var atLimit) ? atLimit : null,
            Status = instrument.Status,
            Remarks = details.Remarks,
        };
    }

    private static InstrumentDetails Merge(InstrumentDetails? old, DeviceRow row)
    {
        var details = old?.Clone() ?? new();
        details.MergeFrom(new InstrumentDetails { AssetNumber = row.AssetNumber, Location = row.Location });
        details.Device = row.Device.Nameplate().Into(details.Device);
        details.Device.Serial = details.Device.Serial.Or(row.Device.Serial);
        details.Mandatory = row.Mandatory ?? details.Mandatory;
        if (row.IntervalMonths is { } months)
        {
            details.IntervalMonths = months;
        }

        return details;
    }

    /// <summary>The paper result that a row gives, and the one that it corrects. Null if it says nothing new.</summary>
    private static (InstrumentResult? Twin, InstrumentResult? Result) ResultOf(
        InstrumentState? old,
        DeviceRow row,
        ProcedureInfo? procedure,
        RowRemarks remarks
    )
    {
        var given = new InstrumentResult
        {
            Number = row.Device.Certificate,
            Date = row.VerifiedOn.Iso(),
            ValidUntil = row.Device.ValidUntil,
            Issuer = row.VerifiedBy,
            Verdict = row.Verdict,
        };
        var piston = row.Device.Piston ?? new();
        (string Name, double? Value)[] values =
        [
            (AreaName(procedure), piston.HasA0Cm2 ? piston.A0Cm2 : null),
            (PistonResultNames.Lambda, piston.HasLambdaPerMpa ? piston.LambdaPerMpa : null),
            (PistonResultNames.ApMax, row.AreaAtLimit),
        ];
        given.Values.Add(
            values
                .Where(entry => entry.Value is not null)
                .ToDictionary(entry => entry.Name, entry => entry.Value!.Value)
        );
        var twin = old?.Twin(given);
        if (twin is { Paper: false })
        {
            return default;
        }

        var result = twin?.Clone()
            ?? new() { Verdict = procedure?.IsCalibration == true ? Verdict.Calibrated : Verdict.Unspecified };
        result.MergeFrom(given);
        if (
            row.ComputedValidity is { } lastDay
            && result.Verdict != Verdict.Fail
            && (result.ValidUntil.Length == 0 || result.Date != twin?.Date)
        )
        {
            result.ValidUntil = lastDay.Iso();
        }

        if (result is { Date: "", ValidUntil: "" } || result.ValidUntil.Day() < result.Date.Day())
        {
            remarks.Keep(
                "import.result_undated",
                Meaning.Certificate,
                Meaning.Verdict,
                Meaning.Issuer,
                Meaning.Date,
                Meaning.ValidUntil,
                Meaning.Area,
                Meaning.AreaAtLimit,
                Meaning.Distortion
            );
            return default;
        }

        return result.Equals(twin) ? default : (twin, result);
    }

    private static string AreaName(ProcedureInfo? procedure) =>
        procedure?.CertifiedValues.Contains(PistonResultNames.Area) == true
            ? PistonResultNames.Area
            : PistonResultNames.A0;
}
