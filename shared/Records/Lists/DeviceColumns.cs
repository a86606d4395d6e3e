using System.Globalization;
using Calibration.Contracts.V1;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Lists;

/// <summary>The columns of a ledger of instruments or standards.</summary>
internal static class DeviceColumns
{
    /// <summary>Each column, with what an export writes in it; null for one that is only ever read.</summary>
    public static IReadOnlyList<(Column Column, Func<DeviceRow, object?>? Value)> All { get; } =
    [
        (Column.Text("name", required: true), row => row.Device.Name),
        (Column.Of("serial", Scalars.Identifier, required: true), row => row.Device.Serial),
        (Column.Of("assetNumber", Scalars.Identifier), row => row.AssetNumber),
        (Column.Text("model"), row => row.Device.Model),
        (Column.Text("manufacturer"), row => row.Device.Manufacturer),
        (new("range", Ranges.Read), row => row.Device.Range),
        (new("lower", ReadInRangeUnit), null),
        (new("upper", ReadInRangeUnit), null),
        (Column.Of("unit", Ranges.ReadUnit), null),
        (Column.Of("class", Scalars.AccuracyClass), row =>
            row.Device.HasAccuracyClass ? row.Device.AccuracyClass : null
        ),
        (Column.Text("customer"), row => row.Customer),
        (Column.Text("location"), row => row.Location),
        (Column.Of("procedure", ProcedureNames.Read), row => row.Procedure),
        (Column.Of("mandatory", Scalars.Flag), row => row.Mandatory),
        (new("interval", ReadInterval, "month"), row => row.IntervalMonths),
        (Column.Of("verifiedOn", Dates.Read), row => row.VerifiedOn),
        (Column.Of("validUntil", Dates.Read), row =>
            DateOnly.TryParseExact(row.Device.ValidUntil, "O", out var day) ? day : null
        ),
        (Column.Of("certificate", Scalars.Identifier), row => row.Device.Certificate),
        (Column.Text("verifiedBy"), row => row.VerifiedBy),
        (Column.Of("passed", Scalars.Conformity), row =>
            row.Passed is { } passed ? Synonyms.First(passed ? "words.pass" : "words.fail") : null
        ),
        (Column.Of("status", ReadStatus), row => row.Status is { } status ? Synonyms.First($"words.{status}") : null),
        (Column.Of("primary", Scalars.Flag), row => row.Device.Primary ? true : null),
        (new("mpe", PermissibleErrors.Read), null),
        (Column.Number("ofReading", "%"), row =>
            row.Device.Mpe is { HasPercentOfReading: true } mpe ? mpe.PercentOfReading : null
        ),
        (Column.Number("ofSpan", "%"), row =>
            row.Device.Mpe is { HasPercentOfSpan: true } mpe ? mpe.PercentOfSpan : null
        ),
        (new("absolute", ReadInRangeUnit), row => row.Device.Mpe is { HasAbsolute: true } mpe ? mpe.Absolute : null),
        (Column.Number("a0", "cm²"), row => row.Device.Piston is { HasA0Cm2: true } piston ? piston.A0Cm2 : null),
        (Column.Number("apMax", "cm²"), row => row.ApMaxCm2),
        (Column.Number("lambda", "MPa⁻¹"), row =>
            row.Device.Piston is { HasLambdaPerMpa: true } piston ? piston.LambdaPerMpa : null
        ),
        (Column.Number("expansion", "℃⁻¹"), row =>
            row.Device.Piston is { HasExpansionPerC: true } piston ? piston.ExpansionPerC : null
        ),
        (Column.Number("areaMpe", "%"), row =>
            row.Device.Piston is { HasAreaMpePercent: true } piston ? piston.AreaMpePercent : null
        ),
        (Column.Text("remarks"), row => row.Remarks),
    ];

    public static DeviceRow Build(RowValues row)
    {
        var device = new Device
        {
            Name = row.Text("name"),
            Serial = row.Text("serial"),
            Model = row.Text("model"),
            Manufacturer = row.Text("manufacturer"),
            Range = ReadRange(row),
            Certificate = row.Text("certificate"),
            ValidUntil = ((DateOnly?)row.Read("validUntil"))?.ToString("O", CultureInfo.InvariantCulture) ?? "",
            Primary = row.Read("primary") is true,
        };
        device.Mpe = (Mpe?)row.Read("mpe", device.Range?.Unit ?? "");
        Set("class", value => device.AccuracyClass = value);
        Set("ofReading", value => (device.Mpe ??= new()).PercentOfReading = value);
        Set("ofSpan", value => (device.Mpe ??= new()).PercentOfSpan = value);
        Set("absolute", value => (device.Mpe ??= new()).Absolute = value, device.Range?.Unit ?? "");
        Set("a0", value => (device.Piston ??= new()).A0Cm2 = value);
        Set("lambda", value => (device.Piston ??= new()).LambdaPerMpa = value);
        Set("expansion", value => (device.Piston ??= new()).ExpansionPerC = value);
        Set("areaMpe", value => (device.Piston ??= new()).AreaMpePercent = value);
        if (
            device.Mpe is { HasAbsolute: true }
            && row.HeadingUnit(row.Has("absolute") ? "absolute" : "mpe") is [_, ..] unit
            && CellUnits.Find(unit)?.Symbol != device.Range?.Unit
        )
        {
            row.Refuse(row.Has("absolute") ? "absolute" : "mpe", Faults.Texts.Get("ledger.rangeUnit"));
        }

        return new(device)
        {
            AssetNumber = row.Text("assetNumber"),
            Customer = row.Text("customer"),
            Location = row.Text("location"),
            Procedure = row.Text("procedure"),
            Mandatory = (bool?)row.Read("mandatory"),
            IntervalMonths = (int?)row.Read("interval"),
            VerifiedOn = (DateOnly?)row.Read("verifiedOn"),
            VerifiedBy = row.Text("verifiedBy"),
            Passed = (bool?)row.Read("passed"),
            ApMaxCm2 = (double?)row.Read("apMax"),
            Status = (LedgerStatus?)row.Read("status"),
            Remarks = row.Text("remarks"),
        };

        void Set(string id, Action<double> set, string rangeUnit = "")
        {
            if (row.Read(id, rangeUnit) is double value)
            {
                set(value);
            }
        }
    }

    private static MeasuringRange? ReadRange(RowValues row)
    {
        var faults = row.Faults.Count;
        var unit = row.Text("unit");
        if (row.Has("range") || !row.Has("lower") && !row.Has("upper"))
        {
            return (MeasuringRange?)row.Read("range", unit);
        }

        var headed = new[] { row.HeadingUnit("lower"), row.HeadingUnit("upper"), unit }
            .Where(text => text.Length > 0)
            .Select(text => Ranges.ReadUnit(new(1, 1, text)).Value as string)
            .Distinct()
            .ToList();
        if (
            headed is [{ } symbol]
            && (row.Read("lower", symbol), row.Read("upper", symbol)) is (double lower, double upper)
            && lower < upper
        )
        {
            return new()
            {
                Lower = lower,
                Upper = upper,
                Unit = symbol,
            };
        }

        if (row.Faults.Count == faults)
        {
            row.Refuse(row.Has("upper") ? "upper" : "lower", Faults.Texts.Get("ledger.ends"));
        }

        return null;
    }

    private static CellValue ReadInRangeUnit(GridCell cell, DecimalMarks marks, string unit) =>
        Quantities.Read(cell, CellUnits.Find(unit), marks);

    // Ledgers count in months or in years, and a bare 1 or 2 is as likely the one as the other.
    private static CellValue ReadInterval(GridCell cell, DecimalMarks marks, string unit) =>
        Scalars.Months(cell, marks, CellUnits.Find(unit)) switch
        {
            { Value: <= 5 } when unit.Length == 0 && Numeral.Of(Typing.Fold(cell.Text))?.Unit == "" =>
                CellValue.Refused("ledger.interval", cell),
            { Value: <= 0 } => CellValue.Refused("ledger.interval", cell),
            var months => months,
        };

    private static CellValue ReadStatus(GridCell cell) =>
        Enum.GetValues<LedgerStatus>().Where(status => Synonyms.Match($"words.{status}", cell.Text)).ToList()
            is [var found]
            ? new(found, null)
            : CellValue.Refused("ledger.status", cell);
}
